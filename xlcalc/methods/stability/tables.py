"""A slip surface's slices as a report prints them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.rounding import cut, printed
from xlcalc.methods.stability.slip import Analysis, Slices

MOST_SLICES = 200
NO_WIDTH = 1e-9  # m: such a slice only pads an array


def printable(analysis: Analysis, sliced: Callable[[Analysis], Slices]) -> Slices:
    for fewer in (
        analysis,
        replace(analysis, most_corners=20),
        replace(analysis, most_corners=8, slice_count=20),
    ):
        slices = sliced(fewer)
        if (slices.b > NO_WIDTH).sum() <= MOST_SLICES:
            return slices
    raise MethodError(
        f"the strata cut the least safe surface into more than {MOST_SLICES} slices: simplify their lines",
        f"地層線が細かく、分割片が {MOST_SLICES} 個を超えます。線を簡略にしてください",
    )


def printed_sums(slices: Slices) -> tuple[float, float, float, float]:
    """ΣS, ΣTr, ΣD, and Fs = (ΣS + ΣTr)/ΣD rounded down."""
    held = slices.cuts.resisting if slices.cuts else np.zeros(1)
    S, Tr, D = (printed(float(forces.sum())) for forces in (slices.resisting, held, slices.driving))
    return S, Tr, D, cut((S + Tr) / max(D, 0.001), 3)
