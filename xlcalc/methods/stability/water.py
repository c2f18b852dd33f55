"""Water in the reinforced fill, as the internal checks see it."""

from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.section import GAMMA_WATER

LEAST_STRESS = 0.001  # kN/m², so that a layer which floats needs a great length and not an endless one


def effective_stress(sigma_v: float, water: float, y: float) -> float:
    """σv' = σv − γw·(hw − y) [kN/m²] at the height y, under water that stands hw above the base."""
    return printed(max(sigma_v - GAMMA_WATER * max(water - y, 0.0), LEAST_STRESS))
