"""The thickness of a geogrid mattress: the least H for which p + γm·H ≤ qa [kN, m, degrees]."""

import math
from dataclasses import dataclass
from functools import cached_property

from xlcalc.methods.bearing import Factors
from xlcalc.methods.rounding import printed

TRIAL_MILLIMETRES = 5  # above the rounded root, in case the printed digits tip the check


@dataclass(frozen=True)
class Pressures:
    """At one thickness. `total` is p + γm·H."""

    H: float
    qa: float
    ME: float
    p: float
    total: float

    @property
    def ok(self) -> bool:
        return self.qa > 0 and self.total <= self.qa


@dataclass(frozen=True)
class Mattress:
    B: float
    q: float
    alpha: float
    gamma_m: float
    phi_m: float
    Td: float
    theta: float
    Df: float
    gamma_1: float
    c_s: float
    gamma_s: float
    Fs: float
    factors: Factors

    @cached_property
    def Kp(self) -> float:
        return printed(_tan(45 + self.phi_m / 2) ** 2)

    @cached_property
    def bearing(self) -> tuple[float, float]:
        """(q0, q1) of qa = q0 + q1·H."""
        Nc, Nq, Ngamma = self.factors
        q0 = (self.c_s * Nc + self.gamma_1 * self.Df * Nq + 0.5 * self.gamma_s * self.B * Ngamma) / self.Fs
        return printed(q0), printed((self.gamma_m * Nq + self.gamma_s * _tan(self.alpha) * Ngamma) / self.Fs)

    @cached_property
    def A1(self) -> float:
        return printed((self.Kp * _tan(self.phi_m) / 3 - 2 * _tan(self.alpha)) * self.gamma_m)

    @cached_property
    def quadratic(self) -> tuple[float, float, float]:
        """(k1, k2, k3), where k1·H² + k2·H + k3 = (qa − p − γm·H)·B'. The source's K is A1·k."""
        q0, q1 = self.bearing
        A2 = printed(self.gamma_1 * self.Df * self.Kp * _tan(self.phi_m) - self.B * self.gamma_m)
        A3 = printed(self._tension - self.q * self.B)
        spread = 2 * _tan(self.alpha)
        return (
            printed(self.A1 + spread * q1),
            printed(A2 + spread * q0 + self.B * q1),
            printed(A3 + self.B * q0),
        )

    @property
    def root(self) -> float | None:
        """The least H ≥ 0 with no shortfall, in a form that holds whatever the sign of k1."""
        k1, k2, k3 = self.quadratic
        if k3 >= 0:
            return 0.0
        discriminant = k2**2 - 4 * k1 * k3
        if discriminant < 0 or printed(k2 + math.sqrt(discriminant), 9) <= 0:
            return None
        return -2 * k3 / (k2 + math.sqrt(discriminant))

    @property
    def Hc(self) -> float | None:
        """The root to the millimetre, raised if need be until the printed check passes. None if nothing serves."""
        if not self.root:
            return self.root
        trials = (printed(printed(self.root) + k / 1000) for k in range(TRIAL_MILLIMETRES + 1))
        return next((H for H in trials if self.at(H).ok), printed(self.root))

    def at(self, H: float) -> Pressures:
        """The mattress cannot take more than the load, so p is not below 0."""
        q0, q1 = self.bearing
        ME = printed(
            (self.gamma_1 * self.Df * H + self.gamma_m * H**2 / 3) * self.Kp * _tan(self.phi_m)
            + self._tension
        )
        p = printed(max((self.q * self.B - ME) / (self.B + 2 * H * _tan(self.alpha)), 0.0), 2)
        return Pressures(H, printed(q0 + q1 * H, 2), ME, p, printed(p + self.gamma_m * H, 2))

    @property
    def _tension(self) -> float:
        return 2 * self.Td * math.sin(math.radians(self.theta))


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))
