"""Sliding, overturning and bearing of the reinforced block, and sliding along each sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xlcalc.errors import MethodError
from xlcalc.methods.rounding import GREATEST, cut, printed, ratio
from xlcalc.methods.stability.block import Shape, shape_of
from xlcalc.methods.stability.forces import Force, Loading, loading, tan
from xlcalc.methods.stability.foundation import Bearing, base_soil, bearing, beds_under
from xlcalc.methods.stability.section import Reinforcement
from xlcalc.methods.stability.site import TOUCHING, Criteria, Site

Friction = list[tuple[float, float]]  # (μ, adhesion) of each surface; the weakest slides


@dataclass(frozen=True)
class Totals:
    """One combination of loads. `q` and `qu` are those of the bed that governs; neither is factored."""

    V: float
    H: float
    e: float
    Fs_sliding: float
    q: float
    qu: float
    Fs_bearing: float
    beds: tuple[Bearing, ...] = ()


@dataclass(frozen=True)
class ExternalCheck:
    """Each figure is the worse of the block with and without its variable loads. Ratios above 1 fail."""

    P: float
    Fs_sliding: float
    e: float
    Fs_bearing: float
    ratios: dict[str, float]
    totals: tuple[Totals, ...] = ()

    @property
    def ok(self) -> bool:
        return max(self.ratios.values()) <= 1


class SheetCheck(NamedTuple):
    """The part of the block above one layer, under the worse combination of loads."""

    y: float
    L: float
    V: float
    H: float
    Fs: float


def external_of(site: Site, case: Criteria, layers: Sequence[Reinforcement]) -> ExternalCheck:
    return check_external(site, case, shape_of(layers, site.H), lies_on_sheet(site, layers))


def lies_on_sheet(site: Site, layers: Sequence[Reinforcement]) -> bool:
    return site.sheet is not None and min(layer.y for layer in layers) <= TOUCHING


@lru_cache(maxsize=1024)
def check_external(site: Site, case: Criteria, L: float | Shape, on_sheet: bool = False) -> ExternalCheck:
    """`L` is the block's shape, or the width of one whose back is parallel to its face."""
    shape = L if isinstance(L, Shape) else Shape(L, L)
    loads = loading(site, case, shape)
    friction = base_friction(site, shape.base) + ([site.sheet] if on_sheet and site.sheet else [])
    both = tuple(_totals(site, case, shape.base, loads, forces, friction) for forces in loads.combinations)
    Fs_sliding, Fs_bearing = min(t.Fs_sliding for t in both), min(t.Fs_bearing for t in both)
    e = max(t.e for t in both)
    ratios = {
        "sliding": ratio(case.Fs_sliding, Fs_sliding),
        "overturning": ratio(max(e, 0.0), printed(shape.base / case.e_divisor)),
        "bearing": ratio(case.Fs_bearing, Fs_bearing),
    }
    return ExternalCheck(loads.thrust.P, Fs_sliding, e, Fs_bearing, ratios, both)


def check_sheet(site: Site, case: Criteria, layers: Sequence[Reinforcement], y: float) -> SheetCheck:
    """Sliding along the sheet at the height y. Ground behind that cannot stand leaves no safety."""
    assert site.sheet is not None
    shape = shape_of(layers, site.H, round(y, 9))
    try:
        combinations = loading(site, case, shape).combinations
    except MethodError:
        return SheetCheck(printed(y), shape.base, 0.0, GREATEST, 0.0)
    friction = [site.sheet, fill_friction(site)]
    each = [(_sliding(friction, shape.base, V, H), V, H) for V, H in map(_sums, combinations)]
    Fs, V, H = min(each)
    return SheetCheck(printed(y), shape.base, V, H, Fs)


def check_sheets(site: Site, case: Criteria, layers: Sequence[Reinforcement]) -> list[SheetCheck]:
    return [check_sheet(site, case, layers, layer.y) for layer in layers]


def base_friction(site: Site, width: float = 1.0) -> Friction:
    """Just below the base, and just above it."""
    mu = printed(tan(base_soil(beds_under(site, width)).phi)) if site.mu is None else site.mu
    return [(mu, site.cB or 0.0), fill_friction(site)]


def fill_friction(site: Site) -> tuple[float, float]:
    return printed(tan(site.soil.phi)), site.soil.c


def _sums(forces: Sequence[Force]) -> tuple[float, float]:
    return printed(sum(f.V for f in forces)), printed(sum(f.H for f in forces))


def _sliding(friction: Friction, L: float, V: float, H: float) -> float:
    """Fs = (c·L + μ·ΣV)/ΣH."""
    return _factor(min(c * L + mu * V for mu, c in friction), H)


def _totals(
    site: Site, case: Criteria, L: float, loads: Loading, forces: Sequence[Force], friction: Friction
) -> Totals:
    """Uplift lessens friction and righting, but is not counted on to relieve the ground."""
    V, H = _sums(forces)
    Mr = printed(sum(printed(f.V * f.x) for f in forces))
    Mo = printed(sum(printed(f.H * f.y) for f in forces))
    e = printed(L / 2 - (Mr - Mo) / V) if V > 0 else GREATEST
    width = printed(max(L - 2 * max(e, 0.0), 0.0))
    lean = printed(math.degrees(math.atan2(H, V)), 2)
    beds = beds_under(site, L)
    cover = site.Df * beds[0].soil.gamma
    found = [bearing(site, bed, cover, V + loads.uplift, width, lean, case.kh) for bed in beds]
    if case.qu is not None:
        found[0] = found[0]._replace(qu=case.qu)
    Fs, q, qu = min((_factor(bed.qu, bed.q) if width else 0.0, bed.q, bed.qu) for bed in found)
    return Totals(V, H, e, _sliding(friction, L, V, H), q, qu, Fs, tuple(found))


def _factor(capacity: float, demand: float) -> float:
    if capacity <= 0:
        return 0.0
    return cut(min(capacity / demand, GREATEST), 3) if demand > 0 else GREATEST
