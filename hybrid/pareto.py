"""The trade-off between makespan and weighted tardiness in a `dyo` instance."""

from dataclasses import asdict, dataclass, field
from typing import Any

from ..instances import Sequences
from ..instances.exact import Number

FRONT_SCHEMA = 1


@dataclass(frozen=True)
class Point:
    """A schedule that no other one found beats on both counts."""

    makespan: Number
    weighted_tardiness: Number
    bound: Number  # no schedule that ends by `makespan` has less weighted tardiness
    proven: bool  # no schedule at all is as good on both counts and better on one
    sequences: Sequences = field(repr=False)


@dataclass(frozen=True)
class Front:
    """The points by rising makespan, and so by falling weighted tardiness."""

    points: tuple[Point, ...]
    complete: bool  # every point is proven, and so is that there is no other
    instance: str | None = None
    instance_sha256: str = ""
    stopped_by: str = "proof"
    seed: int = 0
    seconds: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        points = [asdict(point) for point in self.points]
        return {"schema": FRONT_SCHEMA, "problem": "dyo", **vars(self), "points": points}
