"""Rounding as the page does it, so that a pocket calculator reproduces every line."""

import math

# Binary noise is dropped at this decimal first: 22.8255 is stored as 22.82549999…, yet prints 22.826.
NOISE_DIGITS = 9
GREATEST = 999.0  # stands for a safety factor or a ratio that has no bound


def _scaled(value: float, digits: int) -> float:
    return round(abs(value) * 10.0**digits, max(NOISE_DIGITS - digits, 0))


def _unscaled(whole: int, digits: int, like: float) -> float:
    return math.copysign(whole / 10.0**digits, like) + 0.0


def printed(value: float, digits: int = 3) -> float:
    """Round half away from zero, as Excel's ROUND does."""
    scale = 10.0**digits
    scaled = abs(value) * scale
    whole = math.floor(scaled + 0.5)
    if digits > 6 or abs(scaled - whole) > 0.49:  # only near a half can the noise decide, and round() is slow
        whole = math.floor(_scaled(value, digits) + 0.5)
    return math.copysign(whole / scale, value) + 0.0


def rounded_up(value: float, digits: int) -> float:
    """Round away from zero, as Excel's ROUNDUP does."""
    return _unscaled(math.ceil(_scaled(value, digits)), digits, value)


def cut(value: float, digits: int) -> float:
    """Round toward zero, as Excel's ROUNDDOWN does."""
    return _unscaled(math.floor(_scaled(value, digits)), digits, value)


def ratio(demand: float, capacity: float) -> float:
    """Demand over capacity, rounded up, so that 1 or less passes. No capacity never passes."""
    return rounded_up(min(demand / capacity, GREATEST), 3) if capacity > 0 else GREATEST
