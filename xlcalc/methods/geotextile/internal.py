"""Internal stability, layer by layer: the tension check and the length check."""

import math
from dataclasses import dataclass
from itertools import pairwise

from xlcalc.methods.geotextile.circles import (
    Circle,
    design_cohesion,
    face_to_arc,
    normal_circle,
    pressure_coefficient,
    seismic_circle,
)
from xlcalc.methods.geotextile.wall import Layer, Load, Material, Wall
from xlcalc.methods.rounding import cut, printed, ratio, rounded_up
from xlcalc.methods.stability.section import Reinforcement
from xlcalc.methods.stability.water import effective_stress


@dataclass(frozen=True)
class LoadCase:
    """What the normal or the seismic case asks of any layer, wherever the layers lie."""

    seismic: bool
    circle: Circle
    KG: float
    dt: float
    Lsmax: float
    H2: float
    qd: float
    Fs_pull: float


@dataclass(frozen=True)
class LayerCheck:
    v: float
    sigma_v: float
    qL: float
    T: float
    TA: float
    Ls: float
    Le: float
    L_req: float
    tension_ratio: float
    length_ratio: float


@dataclass(frozen=True)
class CaseCheck:
    case: LoadCase
    layers: tuple[LayerCheck, ...]

    @property
    def ok(self) -> bool:
        return bool(self.layers) and all(
            max(layer.tension_ratio, layer.length_ratio) <= 1 for layer in self.layers
        )


@dataclass(frozen=True)
class InternalCheck:
    """`dash` is the circle of ΣTreq': the normal case at the seismic safety factor."""

    normal: CaseCheck
    seismic: CaseCheck
    dash: Circle

    @property
    def ok(self) -> bool:
        return self.normal.ok and self.seismic.ok


def check_internal(wall: Wall) -> InternalCheck:
    heights = carried_heights([layer.depth for layer in wall.layers], wall.H)
    normal, seismic = (
        CaseCheck(
            case, tuple(check_layer(wall, case, *pair) for pair in zip(wall.layers, heights, strict=True))
        )
        for case in load_cases(wall)
    )
    return InternalCheck(normal, seismic, _circle(wall, wall.Fs_slip_eq))


def load_cases(wall: Wall) -> tuple[LoadCase, LoadCase]:
    """The normal and the seismic case. Δt = (ΣTreqE − ΣTreq')/H [kN/m²], not below 0."""

    def case(seismic: bool, circle: Circle, Treq: float, dt: float, Fs_pull: float) -> LoadCase:
        Lsmax = printed(circle.Lsmax)
        H2 = printed(wall.fill_height(Lsmax))
        KG = printed(pressure_coefficient(Treq, wall.gamma, wall.H))
        return LoadCase(
            seismic, circle, KG, dt, Lsmax, H2, printed((wall.gamma_fill or wall.gamma) * H2), Fs_pull
        )

    normal = _circle(wall, wall.Fs_slip)
    Treq_dash = max(printed(_circle(wall, wall.Fs_slip_eq).Treq), 0.0)
    shaken = seismic_circle(wall.H, wall.n, wall.gamma, wall.phi, wall.c, wall.kh, wall.Fs_slip_eq, wall.mode)
    dt = printed(max(printed(shaken.Treq) - Treq_dash, 0.0) / wall.H)
    return (
        case(False, normal, printed(normal.Treq), 0.0, wall.Fs_pull),
        case(True, shaken, Treq_dash, dt, wall.Fs_pull_eq),
    )


def carried_heights(depths: list[float], H: float) -> list[float]:
    """vi [m]: between the midpoints to the neighbours; the first from the top, the last down to H."""
    bounds = [0.0, *((upper + lower) / 2 for upper, lower in pairwise(depths)), H]
    return [printed(lower - upper) for upper, lower in pairwise(bounds)][: len(depths)]


def check_layer(wall: Wall, case: LoadCase, layer: Layer, v: float) -> LayerCheck:
    """Ti = vi·{KG·(σvi + qLi) + Δt} ≤ TA, and Li = Lsi + Fs·Ti/(2τ) ≤ the adopted length ≤ the limit."""
    sigma_v = printed(wall.gamma * layer.depth + case.qd)
    acting = (load for load in wall.loads if not (case.seismic and load.live))
    qL = printed(sum(spread_load(wall, load, layer.depth, case.Lsmax) for load in acting))
    T = printed(v * (case.KG * (sigma_v + qL) + case.dt))
    TA = design_strength(wall, layer.material, case.seismic)
    Ls = printed(max(face_to_arc(case.circle.Xc, case.circle.Yc, wall.n, wall.H - layer.depth), 0.0))
    gripping = effective_stress(sigma_v, wall.water, wall.H - layer.depth)
    Le = max(printed(case.Fs_pull * T / (2 * pullout_stress(wall, gripping))), wall.Le_min)
    L_req = rounded_up(max(Ls + Le, wall.L_min), 1)
    over = printed(layer.length / (layer.limit or math.inf), 9)
    length_ratio = max(ratio(L_req, layer.length), ratio(over, 1.0) if over > 1 else 0.0)
    return LayerCheck(v, sigma_v, qL, T, TA, Ls, Le, L_req, ratio(T, TA), length_ratio)


def greatest_gap(wall: Wall) -> float:
    """The most fill that no layer holds [m]: above the first, between two, or below the last."""
    return max(printed(b - a) for a, b in pairwise([0.0, *(layer.depth for layer in wall.layers), wall.H]))


def total_ratio(wall: Wall, case: LoadCase) -> float:
    """ΣTreq/ΣTA."""
    total = printed(sum(design_strength(wall, layer.material, case.seismic) for layer in wall.layers), 1)
    return ratio(max(printed(case.circle.Treq), 0.0), total)


def sheet_friction(wall: Wall) -> tuple[float, float]:
    """(μ, adhesion) between the fill and a sheet."""
    adhesion = pullout_stress(wall, 0.0)
    return printed(pullout_stress(wall, 1.0) - adhesion), printed(adhesion)


def design_strength(wall: Wall, material: Material, seismic: bool) -> float:
    """TA, or TAE = λ·TA [kN/m], cut to one decimal."""
    return cut(wall.lambda_ * material.TA, 1) if seismic else material.TA


def reinforcement(wall: Wall, seismic: bool) -> tuple[Reinforcement, ...]:
    """The layers as a slip circle meets them."""
    faces = 2 / (wall.Fs_pull_eq if seismic else wall.Fs_pull)
    adhesion = pullout_stress(wall, 0.0)
    grip = faces * adhesion, faces * (pullout_stress(wall, 1.0) - adhesion)
    joint = wall.connection[seismic] if wall.connection else math.inf

    def laid(y: float, layer: Layer) -> Reinforcement:
        strength = design_strength(wall, layer.material, seismic)
        return Reinforcement(y, wall.n * y, wall.n * y + layer.length, strength, *grip, joint)

    return tuple(laid(wall.H - layer.depth, layer) for layer in wall.layers)


def pullout_stress(wall: Wall, sigma_v: float) -> float:
    """τ on one face [kN/m²]: α1·c + α2·σv·tanφ, or c* + σv·tanφ* from a pull-out test."""
    if wall.phi_star is not None:
        return wall.c_star + sigma_v * math.tan(math.radians(wall.phi_star))
    return wall.alpha1 * design_cohesion(wall.c) + wall.alpha2 * sigma_v * math.tan(math.radians(wall.phi))


def spread_load(wall: Wall, load: Load, depth: float, Lsmax: float) -> float:
    """qi = q·BL/BLi [kN/m²], spread 1:2 and cut off by the face; 0 until it reaches the toe-to-Lsmax line."""
    left = load.start - (printed(wall.fill_height(load.start)) + depth) / 2
    right = load.end + (printed(wall.fill_height(load.end)) + depth) / 2
    if printed(left - (Lsmax - (Lsmax + wall.n * wall.H) * depth / wall.H), 6) > 0:
        return 0.0
    return printed(load.q * printed(load.end - load.start) / printed(right - max(left, -wall.n * depth)))


def _circle(wall: Wall, Fs: float) -> Circle:
    return normal_circle(wall.H, wall.n, wall.gamma, wall.phi, wall.c, Fs, wall.mode)
