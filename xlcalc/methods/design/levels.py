"""The levels at which a geotextile may lie, and what a layer needs there. Level 0 is the lowest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.methods.design.layouts import Restrictions, room_for
from xlcalc.methods.geotextile.internal import check_layer, load_cases
from xlcalc.methods.geotextile.wall import Layer, Wall
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.site import Site

LONGEST = 200.0
_LEAST_COVER = 0.01  # m


@dataclass(frozen=True)
class Rules:
    """Levels are multiples of `lift` above the base; lengths are multiples of `unit`, in at most `steps` bands."""

    lift: float = 0.25
    spacing: float = 1.0
    steps: int = 1
    unit: float = 0.1


class Need(NamedTuple):
    """`v` is the height carried, and `closest` says that the neighbours can come no nearer."""

    T: float
    T_eq: float
    length: float
    v: float
    closest: bool
    connected: bool


class Levels:
    """`walls[0]` is the tallest, and its layers are read only for their limits."""

    def __init__(
        self, walls: Sequence[Wall], sites: Sequence[Site], rules: Rules, restrictions: Restrictions
    ) -> None:
        wall = self.wall = walls[0]
        self._cover, self._spare = max(restrictions.cover, _LEAST_COVER), restrictions.spare
        self.sections = [(x, load_cases(x)) for x in walls]
        lifts = [j * rules.lift for j in range(math.floor(wall.H / rules.lift) + 1)]
        offered = {
            printed(y, 6)
            for y in (
                *(lifts if restrictions.levels is None else restrictions.levels),
                *restrictions.required,
            )
        }
        self.heights = sorted(y for y in offered if y >= 0 and self.holds(wall, y))
        required = {printed(y, 6) for y in restrictions.required}
        limit = min(x.spacing_max for x in walls)
        widest = min(rules.spacing, limit) + 1e-9

        def none_required(low: int, high: int) -> bool:
            return required.isdisjoint(self.heights[low + 1 : high])

        levels = range(len(self.heights))
        self.below: list[Sequence[int | None]] = [
            [b for b in range(j) if self.heights[j] - self.heights[b] <= widest and none_required(b, j)]
            for j in levels
        ]
        self.below[:1] = [[None] * (y <= limit) for y in self.heights[:1]]
        self.above = [[a for a in levels if j in self.below[a]] for j in levels]
        self.tops = [
            j for j in levels
            if printed(wall.H - self.heights[j]) <= min(widest + _LEAST_COVER, limit) and none_required(j, len(levels))
        ]  # fmt: skip
        self.limits = [self._limit(depth_of(wall, y)) for y in self.heights]
        self.rooms = [room_for(sites, y, j == 0) for j, y in enumerate(self.heights)]
        self.longest = [min(own or LONGEST, room) for own, room in zip(self.limits, self.rooms, strict=True)]
        self._needs: dict[tuple[int | None, int, int | None], Need] = {}
        self._carried: dict[tuple[int, int, float], tuple[float, float, float, bool]] = {}

    def holds(self, wall: Wall, y: float) -> bool:
        return wall.H - y >= self._cover - 1e-9

    def need(self, above: int | None, level: int, below: int | None) -> Need:
        if (above, level, below) not in self._needs:
            y = self.heights[level]
            each = [
                self._carrying(k, level, self._v(x, above, level, below))
                for k, (x, _) in enumerate(self.sections)
                if self.holds(x, y)
            ]
            T, T_eq, length, loose = map(max, zip(*each, strict=True))
            closest = (above or len(self.heights)) == level + 1 and (below is None or below == level - 1)
            v = self._v(self.wall, above, level, below)
            self._needs[above, level, below] = Need(T, T_eq, length, v, closest, not loose)
        return self._needs[above, level, below]

    def _v(self, wall: Wall, above: int | None, level: int, below: int | None) -> float:
        depth = depth_of(wall, self.heights[level])
        covered = above is not None and self.holds(wall, self.heights[above])
        upper = (depth_of(wall, self.heights[above or 0]) + depth) / 2 if covered else 0.0
        lower = wall.H if below is None else (depth + depth_of(wall, self.heights[below])) / 2
        return printed(lower - upper)

    def _carrying(self, section: int, level: int, v: float) -> tuple[float, float, float, bool]:
        if (section, level, v) not in self._carried:
            wall, cases = self.sections[section]
            layer = Layer(depth_of(wall, self.heights[level]), wall.layers[0].material, LONGEST)
            normal, seismic = (check_layer(wall, case, layer, v) for case in cases)
            Tc = wall.connection or (math.inf, math.inf)
            loose = Tc[0] < normal.T or Tc[1] < seismic.T
            length = max(max(x.L_req, printed(x.Ls + x.Le + self._spare)) for x in (normal, seismic))
            self._carried[section, level, v] = normal.T, seismic.T, length, loose
        return self._carried[section, level, v]

    def _limit(self, depth: float) -> float | None:
        """A new level takes the tighter limit of its old neighbours."""
        old = self.wall.layers
        neighbours = [x for x in old if x.depth <= depth + 1e-9][-1:] + [
            x for x in old if x.depth >= depth - 1e-9
        ][:1]
        return min((layer.limit for layer in neighbours if layer.limit), default=None)


def depth_of(wall: Wall, y: float) -> float:
    return printed(wall.H - y, 6) if y else wall.H
