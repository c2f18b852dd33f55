"""The one cross-section of a wall, which every check and drawing reads.

The origin is the toe, and x runs into the fill [kN, m, degrees].
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from xlcalc.methods.stability import lines
from xlcalc.methods.stability.block import Shape, shape_of, stepped_widths
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.section import Reinforcement, Section, Soil, Surcharge
from xlcalc.methods.stability.slip import Method

STANDARD_GRADIENT = 1.5  # 1:1.5, the steepest in the table of 道路土工 盛土工指針
SURVEYED = 0.011  # m: how far a surveyed line may miss the wall
TOUCHING = 0.005  # m: lines this near are in contact


@dataclass(frozen=True)
class Load:
    """`start` and `end` are behind the crest. Traffic is neither permanent nor there in an earthquake."""

    q: float
    start: float
    end: float
    permanent: bool
    seismic: bool


@dataclass(frozen=True)
class Criteria:
    """One load case. `kh` is already reduced; the eccentricity may be L/`e_divisor`; `qu` is as entered."""

    seismic: bool
    kh: float
    Fs_sliding: float
    e_divisor: float
    Fs_bearing: float
    Fs_overall: float
    qu: float | None = None


@dataclass(frozen=True)
class Site:
    """`strata` are (thickness, soil) from the base down to firm ground; `water_depth` is below the base.

    A surveyed line takes the place of its short form: `top` of H1, n1 and berm; `tops` (one per stratum, then the
    firm base) of the thicknesses; `water` of the depth. Read the lines below, which serve both ways.
    `sheet` is (μ, adhesion) between fill and a continuous sheet; strips have none.
    """

    H: float
    n: float
    H1: float
    n1: float
    berm: float
    soil: Soil
    gamma_fill: float
    back: Soil
    strata: tuple[tuple[float, Soil], ...]
    loads: tuple[Load, ...]
    cases: tuple[Criteria, Criteria]
    Df: float = 0.0
    water_depth: float | None = None
    mu: float | None = None
    cB: float | None = None
    method: Method = "modified_fellenius"
    external: bool = True
    overall: bool = True
    _: KW_ONLY
    phi_fill: float | None = None
    c_fill: float | None = None
    top: Points = ()
    tops: tuple[Points, ...] = ()
    water: Points = ()
    original: Points = ()
    phi_cut: float | None = None
    sheet: tuple[float, float] | None = None
    apparent_cohesion: bool = False
    gradient: float = STANDARD_GRADIENT

    @property
    def founded(self) -> bool:
        return bool(self.strata)

    @property
    def checks_overall(self) -> bool:
        return self.founded and self.overall

    @property
    def hill_above(self) -> bool:
        """Whether natural ground rises above the fill behind the wall."""
        return any(y > SURVEYED for _, y in lines.excess(self.behind, self.fill_top))

    @property
    def natural_slopes(self) -> bool:
        """Whether natural ground slopes above the wall or before it, where it could slip without the wall."""
        return self.hill_above or any(abs(y) > self.Df + SURVEYED for x, y in self.natural if x < 0)

    @property
    def falls_away(self) -> bool:
        """Whether the ground in front lies anywhere below the base."""
        return any(y < -SURVEYED for x, y in self.natural if x <= 0)

    @property
    def crest(self) -> float:
        return round(self.n * self.H, 9)

    @property
    def fill(self) -> Soil:
        """The fill above the wall: the wall's own unless it is given."""
        phi = self.soil.phi if self.phi_fill is None else self.phi_fill
        return Soil(self.gamma_fill, phi, self.soil.c if self.c_fill is None else self.c_fill)

    @cached_property
    def ground_tops(self) -> tuple[Points, ...]:
        """The top of each stratum, cut off by those above it, and last the firm base."""
        if self.tops:
            return tuple(accumulate(map(lines.tidy, self.tops), lines.lower))
        return tuple(map(lines.level, accumulate((-t for t, _ in self.strata), initial=0.0)))

    @property
    def natural(self) -> Points:
        """The ground as excavated."""
        return self.ground_tops[0]

    @property
    def floor(self) -> Points:
        """The firm base, or the wall's base level while there is no foundation."""
        return self.ground_tops[-1]

    @property
    def firm_level(self) -> float:
        return min(y for _, y in self.floor)

    @cached_property
    def fill_top(self) -> Points:
        """The top of the fill: at H up to the crest."""
        foot = self.crest + self.berm
        typed = self.top or ((foot, self.H), (foot + self.n1 * self.H1, self.H + self.H1))
        return lines.joined(lines.level(self.H), lines.tidy(typed), self.crest)

    @cached_property
    def behind(self) -> Points:
        """The surface behind the crest: the fill's, or a hillside's where that is higher."""
        return lines.joined(lines.level(self.H), lines.upper(self.fill_top, self.natural), self.crest)

    @cached_property
    def surface(self) -> Points:
        """The whole finished ground: front, face and top."""
        wall = lines.joined(((0.0, 0.0), (self.crest, self.H)), self.behind, self.crest)
        return lines.joined(self.natural, wall, 0.0)

    @cached_property
    def water_line(self) -> Points:
        """Cut off by the surface: free water is never counted on to hold a slope. Empty where it is dry."""
        if not self.water and self.water_depth is None:
            return ()
        typed = lines.tidy(self.water) if self.water else lines.level(-(self.water_depth or 0.0))
        return lines.lower(typed, self.surface)

    @property
    def free_water(self) -> bool:
        """Whether the water table was entered above the surface anywhere."""
        return bool(self.water) and any(
            y > SURVEYED for _, y in lines.excess(lines.tidy(self.water), self.surface)
        )

    @cached_property
    def steep_fill(self) -> bool:
        return any(
            abs(y2 - y1) * self.gradient > x2 - x1 + TOUCHING
            for (x1, y1), (x2, y2) in pairwise(self.fill_top)
        )

    @property
    def cover(self) -> Points:
        """The height of the surface above the wall's, by the distance behind the crest."""
        return lines.tidy((x - self.crest, y) for x, y in lines.excess(self.behind, lines.level(self.H)))

    @cached_property
    def bench(self) -> float:
        """How far from the toe the ground lies at the level of the base."""
        rises = lines.first_above(self.natural, SURVEYED, 0.0)
        falls = lines.first_above(lines.excess(lines.level(0.0), self.natural), SURVEYED, 0.0)
        return min((x for x in (rises, falls) if x is not None), default=math.inf)

    def room(self, y: float) -> float:
        """The longest layer that lies within the fill at the height y."""
        rises = lines.first_above(self.natural, y + SURVEYED, self.n * y)
        falls = lines.first_above(lines.excess(lines.level(y), self.behind), 0.0, self.crest)
        return min((x for x in (rises, falls) if x is not None), default=math.inf) - self.n * y

    def loads_in(self, case: Criteria) -> list[Load]:
        return [load for load in self.loads if load.seismic or not case.seismic]

    def fill_height(self, x: float) -> float:
        """The cover above the wall's height, x behind the crest."""
        return max(lines.height(self.behind, round(self.crest + x, 9)) - self.H, 0.0)

    def water_height(self, right: float) -> float:
        """The highest water above the base between the toe and x = `right`."""
        return max(lines.highest(self.water_line, 0.0, right), 0.0) if self.water_line else 0.0

    def back_of(self, shape: Shape) -> Points:
        """The block's heel, and the end of its top."""
        return (self.n * shape.y + shape.base, shape.y), (self.crest + shape.top, self.H)

    def zone_back(self, layers: Sequence[Reinforcement]) -> Points:
        """Where the reinforced soil ends, from the heel up. Apparent cohesion ends where the strips do."""
        if self.apparent_cohesion:
            return tuple((self.n * y + width, y) for width, y in stepped_widths(layers, self.H))
        return self.back_of(shape_of(layers, self.H))

    def cohesion_of(self, layers: Sequence[Reinforcement]) -> float:
        """c' = (strength per area of face)·√Kp/2 [kN/m²] after Schlosser and Long, from the weakest row."""
        levels = sorted(layer.y for layer in layers)
        pitch = max((b - a for a, b in pairwise(levels)), default=self.H)
        weakest = min(min(layer.strength, layer.connection) for layer in layers)
        return round(weakest / pitch * math.tan(math.radians(45 + self.soil.phi / 2)) / 2, 9)

    def holding(self, layers: tuple[Reinforcement, ...]) -> tuple[Reinforcement, ...]:
        """The layers as a slip surface counts them: for nothing, where the block has their cohesion."""
        if not self.apparent_cohesion:
            return layers
        return tuple(layer._replace(strength=0.0) for layer in layers)

    def reinforced_zone(self, layers: Sequence[Reinforcement]) -> tuple[Soil, Points]:
        """Its soil and its back: all that a section needs to know of the layers."""
        cohesion = self.cohesion_of(layers) if self.apparent_cohesion else 0.0
        return self.soil._replace(c=self.soil.c + cohesion), self.zone_back(layers)

    def section(self, case: Criteria, soil: Soil, back: Points, left: float, right: float) -> Section:
        """Every zone between two x, with the water and this case's loads. `soil` and `back` are the reinforced zone's."""
        if back[-1][0] >= back[0][0]:
            filled = [(lines.level(self.H), soil), (back, self.back)]
        else:
            drop = (back[0][0], self.firm_level)
            filled = [(lines.level(self.H), self.back), ((*back[::-1], drop), soil)]
        covered = max(y for _, y in self.fill_top) > self.H
        zones = [(lines.between(self.surface, left, right), self.fill if covered else filled[0][1])]
        strata = zip(self.ground_tops, (soil for _, soil in self.strata), strict=False)
        for top, kind in (*((lines.upper(top, self.natural), kind) for top, kind in filled), *strata):
            if kind != zones[-1][1]:
                zones.append((top, kind))
        loads = tuple(
            Surcharge(x.q, self.crest + x.start, self.crest + x.end, x.permanent)
            for x in self.loads_in(case)
            if x.q
        )
        return Section(
            tuple(top for top, _ in zones), tuple(kind for _, kind in zones), self.water_line, loads
        )
