"""The soil's and the interface's laws. Stresses here are positive in compression."""

import math
from typing import Any, NamedTuple

import numpy as np

from xlcalc.methods.stability.wedge import Array

PA = 101.325
SIGMA3_FLOOR = 1.0  # kN/m²: without it, soil in tension would have no stiffness
RIGID = 1e11  # kN/m³

_UNBREAKABLE = 1e30


class Soil(NamedTuple):
    """Duncan and Chang's hyperbolic soil."""

    gamma: float
    nu: float
    K: float
    n: float
    Rf: float
    c: float
    phi: float

    @classmethod
    def elastic(cls, gamma: float, nu: float, E: float) -> "Soil":
        return cls(gamma, nu, E / PA, 0.0, 0.0, _UNBREAKABLE, 0.0)


class Hyperbola(NamedTuple):
    """A soil's constants, or an array of each. The deviator stress at failure is intercept + slope·σ3."""

    K: Any
    n: Any
    Rf: Any
    intercept: Any
    slope: Any

    @classmethod
    def of(cls, K: Any, n: Any, Rf: Any, c: Any, phi: Any) -> "Hyperbola":
        sin, cos = np.sin(np.radians(phi)), np.cos(np.radians(phi))
        return cls(K, n, Rf, 2 * c * cos / (1 - sin), 2 * sin / (1 - sin))

    def initial(self, sigma3: Any) -> Array:
        """Ei = K·Pa·(σ3/Pa)^n."""
        return self.K * PA * (np.maximum(sigma3, SIGMA3_FLOOR) / PA) ** self.n

    def tangent(self, deviator: Any, sigma3: Any) -> Array:
        """Et = (1 − Rf·S)²·Ei. The stress level S stops at 1, or stiffness would return after failure."""
        level = np.minimum(deviator / (self.intercept + self.slope * np.maximum(sigma3, SIGMA3_FLOOR)), 1.0)
        return np.square(1 - self.Rf * level) * self.initial(sigma3)

    def safety(self, deviator: Array, sigma3: Array) -> Array:
        """The deviator stress at failure over the one acting, with no floor on σ3."""
        return np.maximum(self.intercept + self.slope * sigma3, 0.0) / np.maximum(deviator, 1e-9)


class Interface(NamedTuple):
    """No slip up to τ0; then τ = τ0 + s/(1/Ksi + s/τ1,ult), s being the slip so far. Tension adds no friction."""

    Ksi: float
    c0: float
    delta0: float
    c1: float
    delta1: float
    Kn: float = RIGID

    def tau0(self, sigma_n: Any) -> Array:
        return self.c0 + np.maximum(sigma_n, 0.0) * math.tan(math.radians(self.delta0))

    def tau1_ult(self, sigma_n: Any) -> Array:
        return self.c1 + np.maximum(sigma_n, 0.0) * math.tan(math.radians(self.delta1))

    def limit(self, sigma_n: Any) -> Array:
        return self.tau0(sigma_n) + self.tau1_ult(sigma_n)

    def resistance(self, slip: Array, sigma_n: Array) -> tuple[Array, Array]:
        """τ while slipping, and its slope Ks = (1 − τ1/τ1,ult)²·Ksi."""
        ultimate = self.tau1_ult(sigma_n)
        left = ultimate / (ultimate + self.Ksi * slip + 1e-300)
        return self.tau0(sigma_n) + self.Ksi * slip * left, self.Ksi * left * left
