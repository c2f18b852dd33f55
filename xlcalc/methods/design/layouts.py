"""What automatic design asks of each kind of wall."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from xlcalc.errors import MethodError
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.site import Site


class NoLayoutError(MethodError):
    """Nothing passes. The message says what blocks it."""


class Layout(NamedTuple):
    """`choices` has an entry per layer, of the kind's own type."""

    cost: float
    shortest: float
    choices: tuple[Any, ...]


@dataclass(frozen=True)
class Restrictions:
    """What a whole wall leaves to one of its sections. Heights are above the base; None restricts nothing.

    A section has only the sheets with `cover` [m] of fill over them, each `spare` [m] longer than its anchorage needs.
    """

    levels: Sequence[float] | None = None
    required: Sequence[float] = ()
    lengths: Sequence[float] | None = None
    cover: float = 0.0
    spare: float = 0.0


class Layouts(Protocol):
    """The layouts of one wall that pass its internal checks. `lengths` are those on offer, rising.

    `uniform` says that all the layers of a layout are equally long. Section 0 is the wall itself; the others are
    lower sections on the same base, which take the layers below their tops.
    """

    lengths: Sequence[float]
    exact: bool
    uniform: bool

    def cheapest(self, shortest: float, reserve: float) -> Layout | None: ...

    def cheaper_than(self, cost: float, shortest: float) -> Iterator[Layout]: ...

    def reinforcement(self, layout: Layout, seismic: bool, section: int = 0) -> Layers: ...

    def strong_in_total(self, layout: Layout) -> bool: ...

    def obstacle(self, shortest: float) -> NoLayoutError: ...


def room_for(sites: Sequence[Site], y: float, lowest: bool) -> float:
    """The longest layer that the ground leaves room for. The lowest one must also lie on the bench."""
    return min(
        (min(s.room(y), s.bench if lowest else s.room(y)) for s in sites if y < s.H), default=float("inf")
    )


def too_narrow(wanted: float, room: float, y: float) -> NoLayoutError:
    return NoLayoutError(
        f"no layout passes: the bench is too narrow. {y:g} m above the base a length of {wanted:g} m is needed, "
        f"and the ground leaves {room:.1f} m",
        f"成立する配置がありません。掘削幅が足りません（底面から {y:g} m の高さで必要長 {wanted:g} m、地山まで {room:.1f} m）",
    )
