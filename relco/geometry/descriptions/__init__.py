"""Sets that are given by their definition, and are listed only when something needs the list."""

from relco.geometry.descriptions.description import Description, Listed
from relco.geometry.descriptions.forms import Form
from relco.geometry.descriptions.operations import POINT as POINT
from relco.geometry.descriptions.operations import Image, Join, Product, leaves
from relco.geometry.descriptions.solutions import Solutions
from relco.geometry.descriptions.solutions import binary_set as binary_set
from relco.geometry.descriptions.storage import from_json

__all__ = [
    "Description",
    "Form",
    "Image",
    "Join",
    "Listed",
    "Product",
    "Solutions",
    "from_json",
    "leaves",
]
