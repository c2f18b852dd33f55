"""Internal stability of a Terre Armée wall [kN, m, degrees; strips and bolts in N and mm].

x runs into the fill from the back of the panel.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from xlcalc.methods.rounding import printed, ratio, rounded_up
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.section import Reinforcement
from xlcalc.methods.stability.water import effective_stress

STANDARD_SPACINGS = (0.75, 0.5, 0.375, 0.25)
LENGTH_UNIT = 0.5
HIGH_FILL = 2.0
MOST_ROWS = 40


@dataclass(frozen=True)
class Strip:
    """A strip and its bolted joint. Each allowable stress is a pair: normal, seismic."""

    b: float
    t: float
    corrosion: float
    d: float
    Ae: float
    sigma_a: tuple[float, float]
    tau_a: tuple[float, float]
    bolts_across: int = 1
    bolts: int = 1
    shear_planes: int = 2

    def capacity(self, seismic: bool) -> float:
        """The least of Ag·σa, An·σa/0.75 and Aτ·τa/0.75 [kN]."""
        Ag = printed(self.b * (self.t - self.corrosion), 1)
        An = printed((self.b - self.bolts_across * (3 + self.d)) * (self.t - self.corrosion), 1)
        A_tau = printed(self.shear_planes * self.bolts * self.Ae, 1)
        sigma_a, tau_a = self.sigma_a[seismic], self.tau_a[seismic]
        return printed(min(Ag * sigma_a, An * sigma_a / 0.75, A_tau * tau_a / 0.75) / 1000)


@dataclass(frozen=True)
class LiveLoad:
    """X is measured from the front of the panel, and Y above the coping (None: on the ground)."""

    q: float
    XL: float
    XR: float
    YL: float | None = None
    YR: float | None = None


@dataclass(frozen=True)
class Wall:
    """`lengths` and `spacings` are adopted values by row; a row that has none derives its own.

    `cover` is the surface above the coping as the site has it, in place of Bt and Bb. `water` is the highest
    water in the block above its base. `connection` is one strip's strength at the panel in each load case.
    """

    Hw: float
    Ht: float
    Tw: float
    gamma: float
    phi: float
    gamma_fill: float
    kh: float
    strip: Strip
    H1: float = 0.0
    Bt: float = 0.0
    Bb: float = 0.0
    dH: float = 0.75
    load: LiveLoad | None = None
    w: float = 0.0
    given_H3: float | None = None
    alpha_eq: float = 1.4
    Fs_pull: float = 2.0
    Fs_pull_eq: float = 1.2
    f0: float = 1.5
    phi1: float = 36.0
    Z0: float = 6.0
    lengths: tuple[float | None, ...] = ()
    spacings: tuple[float | None, ...] = ()
    cover: lines.Points = ()
    water: float = 0.0
    connection: tuple[float, float] | None = None

    @property
    def H(self) -> float:
        return printed(self.Hw + self.Ht)

    @property
    def berm(self) -> float:
        return max(self.Bt - self.Tw, 0.0)

    @property
    def row_count(self) -> int:
        return int(rounded_up(printed(self.Hw / self.dH, 6), 0))

    @cached_property
    def Ha(self) -> float:
        return printed(self.H + lines.comes_out(self._cover, 0.3 * self.H, 0.0, 0.3)[1])

    @property
    def H2(self) -> float:
        return printed(self.Ha - self.Hw)

    @property
    def H3(self) -> float:
        """The cover above the panel top, H/2 behind the panel; all of a fill that is below 2 m."""
        if self.given_H3 is not None:
            return printed(self.given_H3)
        return printed(self.Ht + (self.H1 if self.H1 < HIGH_FILL else self.fill_height(self.H / 2)))

    @cached_property
    def qd(self) -> float:
        return printed(self.gamma_fill * self.H3)

    def fill_height(self, x: float) -> float:
        return lines.height(self._cover, x)

    @property
    def _cover(self) -> lines.Points:
        return self.cover or ((self.berm, 0.0), (self.berm + self.Bb, self.H1))


@dataclass(frozen=True)
class Demand:
    """What one load case asks of a row, whatever its spacing and length. `dB` is the widest spacing."""

    Lo: float
    sigma_v: float
    P: float
    dB: float
    Fs_pull: float
    coping: float = 0.0  # the part of P that a tall coping passes down


@dataclass(frozen=True)
class Row:
    depth: float  # below the panel top
    Z: float
    K: float
    f: float
    qL: float
    dP: float
    Lmin: float
    cases: tuple[Demand, Demand]


@dataclass(frozen=True)
class CaseCheck:
    T: float
    Le: float
    Lc: float
    spacing_ratio: float
    length_ratio: float
    connection_ratio: float = 0.0


@dataclass(frozen=True)
class RowCheck:
    row: Row
    dB: float
    L: float
    cases: tuple[CaseCheck, ...]

    @property
    def ok(self) -> bool:
        return all(max(x.spacing_ratio, x.length_ratio, x.connection_ratio) <= 1 for x in self.cases)


def virtual_height(H: float, berm: float, H1: float, Bb: float) -> float:
    """Ha [m]: the height at which a 1:0.3 line from the panel's back heel meets the ground."""
    if H1 == 0 or printed(0.3 * H - berm, 9) <= 0:
        return H
    if printed(0.3 * (H + H1) - berm - Bb, 9) >= 0:
        return H + H1
    return (Bb * H - berm * H1) / (Bb - 0.3 * H1)


def active_width(Z: float, Ha: float, kh: float = 0.0) -> float:
    """Lo = (0.6 + kh)·min(Ha/2, Ha − Z) [m]."""
    return printed((0.6 + kh) * max(min(Ha / 2, Ha - Z), 0.0))


def pressure_coefficient(Z: float, phi: float, Z0: float = 6.0) -> float:
    """K, from K0 = 1 − sinφ at the top to KA = tan²(45° − φ/2) at Z0 and below."""
    return _blend(1 - math.sin(math.radians(phi)), math.tan(math.radians(45 - phi / 2)) ** 2, Z, Z0)


def friction_coefficient(Z: float, f0: float = 1.5, phi1: float = 36.0, Z0: float = 6.0) -> float:
    """f*, from f0* at the top to tanφ1 at Z0 and below."""
    return _blend(f0, math.tan(math.radians(phi1)), Z, Z0)


def standard_spacing(calculated: float) -> float | None:
    return next((spacing for spacing in STANDARD_SPACINGS if spacing <= calculated), None)


def rows_of(wall: Wall) -> list[Row]:
    Ha, depths = wall.Ha, [wall.dH * (i + 0.5) for i in range(wall.row_count)]
    lower_minimum = printed(max(0.4 * Ha, 4.0))
    upper_zone = (0.6 if wall.H1 >= HIGH_FILL else 0.5) * Ha

    def pressure(depth: float, qL: float = 0.0) -> tuple[float, float]:
        K = pressure_coefficient(printed(depth + wall.H2), wall.phi, wall.Z0)
        sigma_v = printed(printed(wall.gamma * depth) + printed(wall.qd + qL + wall.w))
        return sigma_v, printed(K * wall.dH * sigma_v)

    def demand(seismic: bool, Z: float, sigma_v: float, P: float, coping: float) -> Demand:
        P, Fs = printed(P + coping), (wall.Fs_pull, wall.Fs_pull_eq)[seismic]
        widest = printed(wall.strip.capacity(seismic) / P)
        return Demand(active_width(Z, Ha, wall.kh * seismic), sigma_v, P, widest, Fs, coping)

    rows: list[Row] = []
    Pn = pressure(depths[-1])[1]
    for depth in depths:
        Z = printed(depth + wall.H2)
        qL = spread_load(wall, printed(wall.Ht + depth), active_width(Z, Ha))
        dP = printed(printed((1 + Z / Ha) / 2) * wall.alpha_eq * wall.kh * Pn)
        still, P0 = pressure(depth)
        Lmin = max(printed(0.7 * Ha), lower_minimum) if printed(Z - upper_zone, 9) <= 0 else lower_minimum
        K, f = (
            pressure_coefficient(Z, wall.phi, wall.Z0),
            friction_coefficient(Z, wall.f0, wall.phi1, wall.Z0),
        )
        coping = (0.0, 0.0) if rows else coping_thrust(wall, K, qL, dP)
        sigma_v, P = pressure(depth, qL)
        cases = demand(False, Z, sigma_v, P, coping[0]), demand(True, Z, still, printed(P0 + dP), coping[1])
        rows.append(Row(depth, Z, K, f, qL, dP, Lmin, cases))
    return rows


def coping_share(Ht: float, dH: float) -> float:
    """How much of the coping's thrust reaches the top row: none up to a row's height, all from a third more."""
    return printed(min(max(3 * (Ht / dH - 1), 0.0), 1.0))


def coping_thrust(wall: Wall, K: float, qL: float, dP: float) -> tuple[float, float]:
    """Pc = η·K·Ht·(σc + qL) and PcE = η·(K·Ht·σc + ΔP·Ht/ΔH) [kN/m], with σc at the coping's mid-height."""
    share, half = coping_share(wall.Ht, wall.dH), wall.gamma_fill * wall.Ht / 2
    sigma_c = printed(max(wall.qd - half, half) + wall.w)
    return (
        printed(share * K * wall.Ht * (sigma_c + qL)),
        printed(share * (K * wall.Ht * sigma_c + dP * wall.Ht / wall.dH)),
    )


def spread_load(wall: Wall, Zt: float, Lo: float) -> float:
    """qLi = q·BL/BLi [kN/m²], spread 1:2 and cut off by the panel; 0 until it enters the active zone."""
    load = wall.load
    if load is None:
        return 0.0
    Xq, BL = printed(load.XL - wall.Tw), printed(load.XR - load.XL)
    YL, YR = (
        printed(wall.fill_height(X - wall.Tw)) if Y is None else Y
        for X, Y in ((load.XL, load.YL), (load.XR, load.YR))
    )
    if printed(Xq - (Zt + YL) / 2) > Lo:
        return 0.0
    return printed(load.q * BL / printed(BL + min((Zt + YL) / 2, Xq) + (Zt + YR) / 2))


def check_row(wall: Wall, row: Row, spacing: float | None = None, length: float | None = None) -> RowCheck:
    """T = P·ΔB, Le = Fs·T/(2·f*·σv·b), and L ≥ max(Lo + Le, Lmin). Ratios above 1 fail."""
    widest, narrowest = STANDARD_SPACINGS[0], STANDARD_SPACINGS[-1]
    dB = spacing or standard_spacing(min(case.dB for case in row.cases)) or narrowest
    forces = [printed(case.P * dB) for case in row.cases]
    y = wall.Hw - row.depth
    anchorages = [
        printed(
            case.Fs_pull
            * T
            / (2 * row.f * effective_stress(case.sigma_v, wall.water, y) * (wall.strip.b / 1000))
        )
        for case, T in zip(row.cases, forces, strict=True)
    ]
    needed = [printed(case.Lo + Le) for case, Le in zip(row.cases, anchorages, strict=True)]
    L = length or rounded_up(max(*needed, row.Lmin) / LENGTH_UNIT, 0) * LENGTH_UNIT
    cases = []
    for k, (case, T, Le, Lc) in enumerate(zip(row.cases, forces, anchorages, needed, strict=True)):
        joint = ratio(T, wall.connection[k]) if wall.connection else 0.0
        sparse = max(ratio(max(dB, narrowest), case.dB), ratio(dB, widest) if dB > widest else 0.0)
        cases.append(CaseCheck(T, Le, Lc, sparse, ratio(max(Lc, row.Lmin), L), joint))
    return RowCheck(row, dB, L, tuple(cases))


def check_internal(wall: Wall) -> list[RowCheck]:
    spacings, lengths = dict(enumerate(wall.spacings)), dict(enumerate(wall.lengths))
    return [check_row(wall, row, spacings.get(i), lengths.get(i)) for i, row in enumerate(rows_of(wall))]


def strip_length(checked: list[RowCheck]) -> float:
    """Metres of strip per metre of wall."""
    return printed(sum(printed(row.L / row.dB) for row in checked))


def reinforcement(wall: Wall, checked: list[RowCheck], seismic: bool) -> tuple[Reinforcement, ...]:
    """The rows per metre of wall, as a slip circle meets them."""
    return tuple(strip_layer(wall, c.row, c.dB, c.L, seismic) for c in checked)


def strip_layer(wall: Wall, row: Row, dB: float, L: float, seismic: bool) -> Reinforcement:
    friction = 2 * row.f * (wall.strip.b / 1000) / dB / row.cases[seismic].Fs_pull
    strength = wall.strip.capacity(seismic) / dB
    joint = wall.connection[seismic] / dB if wall.connection else math.inf
    return Reinforcement(wall.Hw - row.depth, 0.0, L, strength, 0.0, friction, joint)


def _blend(top: float, deep: float, Z: float, Z0: float) -> float:
    share = min(Z / Z0, 1.0)
    return printed(top * (1 - share) + deep * share)
