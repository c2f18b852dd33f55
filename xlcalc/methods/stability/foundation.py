"""The bearing of each stratum under the block, on level ground and near a slope [kN, m, degrees]."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from xlcalc.methods.bearing import estimated_factors
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.forces import tan
from xlcalc.methods.stability.section import GAMMA_WATER, Soil
from xlcalc.methods.stability.site import TOUCHING, Site

SPREAD = 30.0  # from the vertical (道路土工 擁壁工指針, p. 136)
DRY = 999.0  # m, as the depth of water that is not there


class Bed(NamedTuple):
    """A stratum at its shallowest under the base: its depth, the effective soil pressure on it, the water below it."""

    number: int
    soil: Soil
    z: float
    p0: float
    water: float


class Slope(NamedTuple):
    """The ground falls away at β from a distance b before the toe."""

    beta: float
    b: float


class Bearing(NamedTuple):
    """The pressure spread to a bed, and what that bed can take beyond the soil already on it."""

    q: float
    qu: float
    slope: Slope


@lru_cache(maxsize=256)
def beds_under(site: Site, width: float) -> tuple[Bed, ...]:
    """A stratum that the excavation has taken from under the base is left out."""
    water = max(-lines.highest(site.water_line, 0.0, width), 0.0) if site.water_line else DRY
    depths = [printed(max(-lines.highest(top, 0.0, width), 0.0)) for top in site.ground_tops]
    beds, weight = [], 0.0
    for k, ((_, soil), (top, bottom)) in enumerate(zip(site.strata, pairwise(site.ground_tops), strict=True)):
        if lines.highest(lines.excess(top, bottom), 0.0, width) > TOUCHING:
            p0 = max(weight - GAMMA_WATER * max(depths[k] - water, 0.0), 0.0)
            beds.append(
                Bed(k + 1, soil, depths[k], printed(p0), printed(min(max(water - depths[k], 0.0), DRY)))
            )
        weight += soil.gamma * (depths[k + 1] - depths[k])
    # On the firm base itself, which has no constants, the lowest stratum stands in.
    return tuple(beds) or (Bed(len(site.strata), site.strata[-1][1], 0.0, 0.0, printed(water)),)


def base_soil(beds: tuple[Bed, ...]) -> Soil:
    """The soil of least friction that the base touches."""
    return min((bed.soil for bed in beds if bed.z <= beds[0].z + TOUCHING), key=lambda soil: soil.phi)


def bearing(site: Site, bed: Bed, cover: float, V: float, width: float, lean: float, kh: float) -> Bearing:
    """qu = ic·[c·Nc·gc + (γ1·Df·Nq + p0·(Nq − 1))·gq] + ½·iγ·γ'·Bz·Nγ·gq, with Bz = B' + 2z·tan30°.

    Meyerhof's ic = (1 − θ/90°)² and iγ = (1 − θ/φ)². Between a slope's edge and the reach R·Bz, qu is linear in b.
    """
    _, phi, c = bed.soil
    Nc, Nq, Ngamma = estimated_factors(phi)
    Bz = printed(width + 2 * bed.z * tan(SPREAD))
    if Bz <= 0:
        return Bearing(0.0, 0.0, Slope(0.0, 0.0))
    gamma = printed(max(bed.soil.gamma - GAMMA_WATER * max(1 - bed.water / Bz, 0.0), 0.0), 2)
    ic = printed(max(1 - lean / 90, 0.0) ** 2)
    i_gamma = printed((1 - lean / phi) ** 2 if lean < phi else 0.0)
    cohesive = printed(ic * c * Nc)
    frictional = printed(ic * (cover * Nq + bed.p0 * (Nq - 1)) + 0.5 * i_gamma * gamma * Bz * Ngamma)
    on_level, reach = printed(cohesive + frictional), printed(prandtl_reach(phi) * Bz)

    def near(slope: Slope) -> float:
        gc, gq = ground_factors(shaken(slope.beta, kh), phi)
        at_edge = printed(cohesive * gc + frictional * gq)
        return printed(at_edge + (on_level - at_edge) * min(slope.b / reach, 1.0))

    slope = min(_slopes(site, Bz / 2, reach), key=near, default=Slope(0.0, 0.0))
    return Bearing(printed(V / Bz), near(slope), slope)


def prandtl_reach(phi: float) -> float:
    """R = tan(45° + φ/2)·exp(π/2·tanφ): how far the failing zone reaches, in widths."""
    return tan(45 + phi / 2) * math.exp(math.pi / 2 * tan(phi))


def shaken(beta: float, kh: float) -> float:
    """β + atan kh, but at most 2β, so that ground which is all but level bears as level ground does."""
    return printed(beta + min(beta, math.degrees(math.atan(kh))), 2)


def ground_factors(beta: float, phi: float) -> tuple[float, float]:
    """Vesić's gc = gq − (1 − gq)/(Nc·tanφ) and gq = gγ = (1 − tanβ)².

    That gc collapses as φ nears 0, so c·Nc·gc is kept at or above a clay's c·(π + 2 − 2β).
    """
    Nc, gq = estimated_factors(phi).Nc, printed((1 - tan(min(beta, 45.0))) ** 2)
    clay = max(estimated_factors(0.0).Nc - 2 * math.radians(beta), 0.0) / Nc
    return printed(max(gq - (1 - gq) / (Nc * tan(max(phi, 1e-3))), clay)), gq


def _slopes(site: Site, run: float, reach: float) -> list[Slope]:
    """The fall over one `run`, from every edge within reach: a kerb is no slope, and a cliff is one."""
    corners = [-x for x, _ in site.natural if x <= 0]
    found = []
    for b in sorted({0.0, *corners, *(b - run for b in corners)}):
        fall = min(lines.height(site.natural, -b), 0.0) - lines.height(site.natural, -b - run, from_left=True)
        if 0 <= b < reach and fall > 0:
            found.append(Slope(printed(math.degrees(math.atan2(fall, run)), 2), printed(b)))
    return found
