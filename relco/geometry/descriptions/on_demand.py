"""An attribute `points` that may be set to a description, which is listed when it is first read."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

from relco.geometry.descriptions.description import Description
from relco.geometry.points import PointSet


class ListedOnDemand:
    """The field `points` of a dataclass that extends `HasPoints`."""

    def __get__(self, holder: HasPoints | None, owner: type) -> PointSet:
        if holder is None:
            raise AttributeError("the points have no default")
        X = holder.given
        return X.listed() if isinstance(X, Description) else X

    def __set__(self, holder: HasPoints, X: PointSet | Description) -> None:
        vars(holder)["_given"] = X


LISTED_ON_DEMAND = ListedOnDemand()


class HasPoints:
    """A dataclass with such a field. Comparing or printing it lists nothing, but `replace` does."""

    @property
    def given(self) -> PointSet | Description:
        """X as it was given: its points, or its description."""
        X: PointSet | Description = vars(self)["_given"]
        return X

    def _values(self: Any) -> dict[str, Any]:
        return {"points": self.given} | {f.name: getattr(self, f.name) for f in fields(self)[1:]}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(tuple(self._values().values()))

    def __repr__(self) -> str:
        values = ", ".join(f"{key}={value!r}" for key, value in self._values().items())
        return f"{type(self).__name__}({values})"
