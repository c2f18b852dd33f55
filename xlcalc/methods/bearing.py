"""Bearing capacity factors from φ [degrees], to two decimals."""

import math
from typing import NamedTuple

from xlcalc.methods.rounding import printed


class Factors(NamedTuple):
    Nc: float
    Nq: float
    Ngamma: float


def estimated_factors(phi: float) -> Factors:
    """Nq = exp(π·tanφ)·tan²(45° + φ/2), Nc = (Nq − 1)/tanφ (π + 2 at 0), and Hansen's Nγ = 1.5(Nq − 1)·tanφ."""
    tan = math.tan(math.radians(phi))
    Nq = math.exp(math.pi * tan) * math.tan(math.radians(45 + phi / 2)) ** 2
    Nc = (Nq - 1) / tan if phi > 1e-3 else math.pi + 2
    return Factors(printed(Nc, 2), printed(Nq, 2), printed(1.5 * (Nq - 1) * tan, 2))
