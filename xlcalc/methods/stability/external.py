"""Sliding, overturning and bearing of the reinforced block.

The block is as wide as its shortest layer. Its back is parallel to its face, and runs up to the ground.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.methods.bearing import estimated_factors
from xlcalc.methods.rounding import GREATEST, cut, printed, ratio
from xlcalc.methods.stability.section import GAMMA_WATER, Soil
from xlcalc.methods.stability.site import Criteria, Load, Site
from xlcalc.methods.stability.wedge import trial_wedge


class Force(NamedTuple):
    V: float
    H: float
    x: float
    y: float


@dataclass(frozen=True)
class Totals:
    """One combination of loads. `qu` is the ultimate bearing capacity; both pressures are unfactored."""

    V: float
    H: float
    e: float
    Fs_sliding: float
    q: float
    qu: float
    Fs_bearing: float


@dataclass(frozen=True)
class ExternalCheck:
    """Each figure is the worse of the block with and without its variable loads. Ratios above 1 fail."""

    P: float
    Fs_sliding: float
    e: float
    Fs_bearing: float
    ratios: dict[str, float]

    @property
    def ok(self) -> bool:
        return max(self.ratios.values()) <= 1


def check_external(site: Site, case: Criteria, L: float) -> ExternalCheck:
    cap, cap_force = _cap(site, case, L)
    top = L + site.n * cap
    W = printed(site.soil.gamma * L * site.H)
    block = Force(W, printed(case.kh * W), printed((L + site.n * site.H) / 2), printed(site.H / 2))
    P, thrust = _thrust(site, case, L, cap)
    fixed, variable = (
        _on_top(site, case, top, [x for x in site.loads_in(case) if x.permanent == kind])
        for kind in (True, False)
    )
    bare = [block, cap_force, fixed, thrust]
    both = [_totals(site, case, L, forces) for forces in (bare, [*bare, variable])]
    Fs_sliding, e, Fs_bearing = (
        min(t.Fs_sliding for t in both),
        max(t.e for t in both),
        min(t.Fs_bearing for t in both),
    )
    ratios = {
        "sliding": ratio(case.Fs_sliding, Fs_sliding),
        "overturning": ratio(max(e, 0.0), printed(L / case.e_divisor)),
        "bearing": ratio(case.Fs_bearing, Fs_bearing),
    }
    return ExternalCheck(P, Fs_sliding, e, Fs_bearing, ratios)


def _cap(site: Site, case: Criteria, L: float) -> tuple[float, Force]:
    """The height and weight of the fill that stands on the block: a trapezoid."""
    bottom = printed(max(L - site.berm, 0.0))
    closing = site.n1 - site.n
    h = printed(0.0 if bottom == 0 else min(site.H1, bottom / closing) if closing > 1e-9 else site.H1)
    top = printed(max(bottom - closing * h, 0.0))
    W = printed(site.gamma_fill * (bottom + top) * h / 2)
    rise = h * (bottom + 2 * top) / (3 * (bottom + top)) if h else 0.0
    x = site.n * site.H + site.berm + bottom / 2 + (site.n + site.n1) / 2 * rise
    return h, Force(W, printed(case.kh * W), printed(x), printed(site.H + rise))


def _on_top(site: Site, case: Criteria, top: float, loads: list[Load]) -> Force:
    """The loads on the block as one force."""
    parts = [
        (load.q * max(min(load.end, top) - load.start, 0.0), (load.start + min(load.end, top)) / 2)
        for load in loads
    ]
    Q = sum(weight for weight, _ in parts)
    x = sum(weight * at for weight, at in parts) / Q if Q else 0.0
    return Force(
        printed(Q),
        printed(case.kh * printed(Q)),
        printed(site.n * site.H + x),
        printed(site.H + site.fill_height(x)),
    )


def _thrust(site: Site, case: Criteria, L: float, cap: float) -> tuple[float, Force]:
    height, top = printed(site.H + cap), L + site.n * cap
    gamma = max(site.back.gamma, site.gamma_fill) if site.H1 > 0 else site.back.gamma
    phi, c, delta = site.back.phi, site.back.c, min(site.back.phi, site.soil.phi)
    alpha, theta = printed(-math.degrees(math.atan(site.n)), 2), math.degrees(math.atan(case.kh))
    loads = tuple((load.q, load.start - top, load.end - top) for load in site.loads_in(case))
    foot, shoulder = max(site.berm - top, 0.0), max(site.berm + site.n1 * site.H1 - top, 0.0)
    rise = max(site.H1 - cap, 0.0)
    wedge = trial_wedge(
        height,
        gamma,
        phi,
        delta,
        c,
        alpha,
        case.kh,
        loads,
        ((foot, 0.0), (shoulder, rise), (shoulder + 1, rise)),
    )
    omega, W, l = printed(wedge.omega), printed(wedge.W), printed(wedge.l)
    pushing = W * _sin(omega - phi + printed(theta)) / _cos(printed(theta)) - c * l * _cos(phi)
    P = printed(max(pushing / _cos(omega - phi - alpha - delta), 0.0))
    return P, Force(
        printed(P * _sin(alpha + delta)),
        printed(P * _cos(alpha + delta)),
        printed(L + site.n * height / 3),
        printed(height / 3),
    )


def _totals(site: Site, case: Criteria, L: float, forces: list[Force]) -> Totals:
    V, H = printed(sum(f.V for f in forces)), printed(sum(f.H for f in forces))
    Mr, Mo = (
        printed(sum(printed(f.V * f.x) for f in forces)),
        printed(sum(printed(f.H * f.y) for f in forces)),
    )
    e = printed(L / 2 - (Mr - Mo) / V) if V > 0 else GREATEST
    width = printed(max(L - 2 * max(e, 0.0), 0.0))
    q = printed(V / width) if width > 0 else 0.0
    lean = printed(math.degrees(math.atan2(H, V)), 2)
    qu = _ultimate_bearing(site, width, lean) if case.qu is None else case.qu
    return Totals(
        V,
        H,
        e,
        min(_factor(cB * L + mu * V, H) for mu, cB in base_friction(site)),
        q,
        qu,
        _factor(qu, q) if width else 0.0,
    )


def base_friction(site: Site) -> list[tuple[float, float]]:
    """(μ, cB) just below the base, and just above it: the block slides on the weaker."""
    ground = site.strata[0][1]
    below = (printed(_tan(ground.phi)) if site.mu is None else site.mu, site.cB or 0.0)
    return [below, (printed(_tan(site.soil.phi)), site.soil.c)]


def _ultimate_bearing(site: Site, width: float, lean: float) -> float:
    """The least over the strata that begin within one width of the base, each as if it lay at the base."""
    wet = site.water_depth is not None and site.water_depth < width
    capacities, depth = [], 0.0
    for thickness, soil in site.strata:
        if depth == 0 or depth < width:
            capacities.append(
                _capacity(
                    soil, site.Df * site.strata[0][1].gamma, soil.gamma - GAMMA_WATER * wet, width, lean
                )
            )
        depth = printed(depth + thickness)
    return min(capacities)


def _capacity(soil: Soil, cover: float, gamma: float, width: float, lean: float) -> float:
    """qu = ic·(c·Nc + q·Nq) + ½·iγ·γ·B'·Nγ, with Meyerhof's ic = (1 − θ/90°)² and iγ = (1 − θ/φ)²."""
    Nc, Nq, Ngamma = estimated_factors(soil.phi)
    ic, i_gamma = (
        printed(max(1 - lean / 90, 0.0) ** 2),
        printed((1 - lean / soil.phi) ** 2 if lean < soil.phi else 0.0),
    )
    return printed(ic * (soil.c * Nc + cover * Nq) + 0.5 * i_gamma * max(gamma, 0.0) * width * Ngamma)


def _factor(capacity: float, demand: float) -> float:
    if capacity <= 0:
        return 0.0
    return cut(min(capacity / demand, GREATEST), 3) if demand > 0 else GREATEST


def _sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def _cos(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))
