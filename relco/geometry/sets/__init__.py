"""Sets that are given by their definition, and are listed only when something needs the list."""

from relco.geometry.sets.description import Description, Listed
from relco.geometry.sets.forms import Form
from relco.geometry.sets.operations import POINT as POINT
from relco.geometry.sets.operations import Image, Join, Product
from relco.geometry.sets.solutions import Solutions
from relco.geometry.sets.solutions import binary_set as binary_set
from relco.geometry.sets.storage import from_json

__all__ = ["Description", "Form", "Image", "Join", "Listed", "Product", "Solutions", "from_json"]
