"""The loops that numba compiles, in groups that are compiled separately."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
