"""The forces on the reinforced block, or on its part above a layer [kN, m, degrees]. Positions are from the toe."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xlcalc.methods.rounding import printed
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.block import Shape
from xlcalc.methods.stability.layered_wedge import Back, layered_wedge, one_dry_soil
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.section import GAMMA_WATER, Soil
from xlcalc.methods.stability.site import Criteria, Load, Site
from xlcalc.methods.stability.wedge import trial_wedge


class Force(NamedTuple):
    V: float
    H: float
    x: float
    y: float


class Measures(NamedTuple):
    """What is read off the section. The back runs on, straight, from the block's top to the ground.

    `cap` is the area of fill on the block; `wetted` the area between the water table and the base.
    """

    height: float
    cap: float
    cap_x: float
    cap_y: float
    water: float
    wetted: float
    wetted_x: float


@dataclass(frozen=True)
class Thrust:
    """A plain wedge has `plane`, its (ω, W, l). Any other has `parts` and `t`, as `layered_wedge` finds them."""

    P: float
    path: Points
    plane: tuple[float, float, float] | None = None
    parts: tuple[tuple[float, ...], ...] = ()
    t: float = 0.0


@dataclass(frozen=True)
class Loading:
    """`lasting` leaves out `variable`, which counts only where it does harm. `uplift` is among the lasting."""

    measures: Measures
    thrust: Thrust
    lasting: tuple[Force, ...]
    variable: Force
    uplift: float

    @property
    def combinations(self) -> tuple[tuple[Force, ...], ...]:
        return self.lasting, (*self.lasting, self.variable)


@lru_cache(maxsize=4096)
def loading(site: Site, case: Criteria, shape: Shape) -> Loading:
    heel, end = site.back_of(shape)
    batter = (end[0] - heel[0]) / (site.H - shape.y)
    found = measures(site, shape)
    top = heel[0] + batter * found.height, shape.y + found.height
    alpha = printed(-math.degrees(math.atan(batter)), 2)
    Pw = printed(GAMMA_WATER * found.water**2 / 2)
    back = Back(heel, top, alpha, min(site.back.phi, site.soil.phi), Pw)
    thrust, uplift = thrust_on(site, case, back), printed(GAMMA_WATER * found.wetted)

    def on_back(V: float, H: float, rise: float) -> Force:
        return Force(printed(V), printed(H), printed(heel[0] + batter * rise), printed(shape.y + rise))

    def on_top(permanent: bool) -> Force:
        loads = [load for load in site.loads_in(case) if load.permanent == permanent]
        return _loads_on_top(site, case, top[0] - site.crest, loads)

    lean = alpha + back.delta
    lasting = (
        _own_weight(site, case, shape),
        _weight(site.gamma_fill * found.cap, case, found.cap_x, found.cap_y),
        on_top(True),
        on_back(thrust.P * sin(lean), thrust.P * cos(lean), found.height / 3),
        on_back(Pw * tan(alpha), Pw, found.water / 3),
        Force(-uplift, 0.0, found.wetted_x, shape.y),
    )
    return Loading(found, thrust, lasting, on_top(False), uplift)


@lru_cache(maxsize=4096)
def measures(site: Site, shape: Shape) -> Measures:
    heel, end = site.back_of(shape)
    batter = (end[0] - heel[0]) / (site.H - shape.y)
    covered = lines.upper(site.behind, lines.level(site.H))
    top = lines.comes_out(covered, *end, batter)
    cap = lines.polygon(((site.crest, site.H), end, top, *lines.between(covered, site.crest, top[0])[::-1]))
    water, wetted = 0.0, (0.0, 0.0, 0.0)
    if site.water_line:
        left, head = site.n * shape.y, lines.upper(site.water_line, lines.level(shape.y))
        water = min(lines.comes_out(head, *heel, batter)[1], top[1]) - shape.y
        wetted = lines.polygon(((left, shape.y), heel, *lines.between(head, left, heel[0])[::-1]))
    return Measures(*map(printed, (top[1] - shape.y, *cap, water, *wetted[:2])))


def thrust_on(site: Site, case: Criteria, back: Back) -> Thrust:
    soil = one_dry_soil(site, back.heel)
    if soil and not back.Pw:
        return _plain_thrust(site, case, back, soil)
    found = layered_wedge(site, case, back)
    parts, t = tuple(tuple(map(printed, part)) for part in found.parts), printed(found.t, 4)
    pushing = printed(sum(E for *_, E in parts)) - back.Pw * (1 + t * tan(back.alpha))
    lean = back.alpha + back.delta
    return Thrust(printed(max(pushing / (cos(lean) + t * sin(lean)), 0.0)), found.path, parts=parts, t=t)


def _plain_thrust(site: Site, case: Criteria, back: Back, soil: Soil) -> Thrust:
    """P = [W·sin(ω − φ + θ)/cosθ − c·l·cosφ]/cos(ω − φ − α − δ), from the printed ω, W and l."""
    (x0, y0), (gamma, phi, c) = back.top, soil
    loads = tuple((x.q, site.crest + x.start - x0, site.crest + x.end - x0) for x in site.loads_in(case))
    ground = [(x - x0, y - y0) for x, y in site.behind if x > x0 - 1e-9 and (x > x0 + 1e-9 or y > y0)]
    ground = [(max(x, 0.0), y) for x, y in ground]
    ground += [(ground[-1][0] + 1, ground[-1][1])] if ground else []
    wedge = trial_wedge(
        y0 - back.heel[1], gamma, phi, back.delta, c, back.alpha, case.kh, loads, tuple(ground)
    )
    omega, W, l = printed(wedge.omega), printed(wedge.W), printed(wedge.l)
    theta = printed(math.degrees(math.atan(case.kh)))
    pushing = W * sin(omega - phi + theta) / cos(theta) - c * l * cos(phi)
    P = printed(max(pushing / cos(omega - phi - back.alpha - back.delta), 0.0))
    return Thrust(P, (back.heel, (x0 + wedge.x, y0 + wedge.y)), plane=(omega, W, l))


def _own_weight(site: Site, case: Criteria, shape: Shape) -> Force:
    base, top, h = shape.base, shape.top, site.H - shape.y
    y = shape.y + h * (base + 2 * top) / (3 * (base + top))
    x = site.n * y + (base**2 + base * top + top**2) / (3 * (base + top))
    return _weight(site.soil.gamma * (base + top) / 2 * h, case, x, y)


def _loads_on_top(site: Site, case: Criteria, width: float, loads: list[Load]) -> Force:
    """The loads on the block as one force."""
    parts = [(x.q * max(min(x.end, width) - x.start, 0.0), (x.start + min(x.end, width)) / 2) for x in loads]
    Q = sum(weight for weight, _ in parts)
    x = sum(weight * at for weight, at in parts) / Q if Q else 0.0
    return _weight(Q, case, site.crest + x, site.H + site.fill_height(x))


def _weight(W: float, case: Criteria, x: float, y: float) -> Force:
    return Force(printed(W), printed(case.kh * printed(W)), printed(x), printed(y))


def sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def cos(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))
