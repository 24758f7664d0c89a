"""What the questions return. The fields are the keys of the command's JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["solved", "timeout", "memout"]
Vector = list[int]

# A repr lists no more vectors than this.
SHOWN_VECTORS = 8


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer:
    """A space of periods or of linear structures, or as much of it as was proven at a limit.

    A vector is the sorted list of the positions of the inputs that it flips.
    """

    status: Status
    """Why the work ended. Out of reach is "memout" with a `detail`."""
    dimension: int | None
    """The dimension, or None if it is not known."""
    basis: list[Vector]
    """The canonical basis. If `dimension` is None, that of the vectors proven so far."""
    dimension_at_most: int
    """A proven bound on the dimension."""
    inputs: list[str]
    """The names of the inputs."""
    flips: list[Vector] | None = None
    """For linear structures: the positions of the outputs that each vector negates."""
    candidates: list[Vector] | None = None
    """At a limit: a basis of a proven space that holds the whole one, if anything is ruled out."""
    build_seconds: float | None = None
    solve_seconds: float | None = None
    stats: dict[str, int] = field(default_factory=dict)
    """What the engine counted."""
    steps: list[dict[str, Any]] | None = None
    """With `explain`: which rule moved which bound, and when."""
    detail: str | None = None
    """More on the status, in words."""

    @property
    def exists(self) -> bool | None:
        """Whether there is a nonzero vector, or None if that is not known."""
        return bool(self.basis) if self.basis or self.dimension_at_most == 0 else None

    def __repr__(self) -> str:
        return f"<simcirc.Answer: {self._space()}>"

    def _space(self) -> str:
        size = f"{len(self.basis)} to {self.dimension_at_most}"
        text = f"{self.status}, dimension {size if self.dimension is None else self.dimension}"
        shown = [self._flipped(vector) for vector in self.basis[:SHOWN_VECTORS]]
        more = ["..."] if len(self.basis) > SHOWN_VECTORS else []
        return "; ".join([text, *shown, *more])

    def _flipped(self, vector: Vector) -> str:
        return "flip " + (" ".join(self.inputs[one] for one in vector) or "nothing")


@dataclass(frozen=True, kw_only=True, repr=False)
class Shifts(Answer):
    """Every s with f(x) = g(x + s) for all x: `shift` plus the space V(f) in the other fields."""

    shift: Vector | None
    """One shift. None proves that there is none only if the status is "solved"."""

    def __repr__(self) -> str:
        if self.shift is None:
            return f"<simcirc.Shifts: {self.status}, none found>"
        return f"<simcirc.Shifts: {self._flipped(self.shift)}, plus V(f): {self._space()}>"


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Whether a shift s is a period, or a linear structure."""

    status: Status
    holds: bool | None
    """The proven verdict, or None at a limit."""
    witness: Vector | None
    """If it does not hold: the inputs that are 1 at a point that shows it."""
    flips: Vector | None = None
    """For a linear structure: the outputs that s must negate everywhere."""
    detail: str | None = None

    def __bool__(self) -> bool:
        if self.holds is None:
            raise ValueError(f"the check ended in a {self.status}, so it is neither true nor false")
        return self.holds
