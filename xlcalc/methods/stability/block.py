"""The reinforced block that a set of layers makes [m]."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.section import Reinforcement

GREATEST_TAPER = 0.5  # of the height: a flatter back would no longer move as one with the block


class Shape(NamedTuple):
    """A trapezoid from the level `y` up to the wall's height, with these widths behind the face."""

    base: float
    top: float
    y: float = 0.0


def shape_of(layers: Sequence[Reinforcement], H: float, y: float = 0.0) -> Shape:
    """The block above y follows the layers' ends, as a trapezoid of no greater area than their steps.

    Its narrower side is the shortest layer, and a layer counts only as far as all those beyond it reach.
    """
    rising = sorted((layer.y, printed(layer.end - layer.start)) for layer in layers if layer.y >= y - 1e-9)
    lengths = [length for _, length in rising]
    shortest = min(lengths)
    if max(lengths) == shortest:
        return Shape(shortest, shortest, y)
    bounds = [y, *((a + b) / 2 for (a, _), (b, _) in pairwise(rising)), H]
    shares = [(b - a) / (H - y) for a, b in pairwise(bounds)]

    def gain(lengths: list[float], shares: list[float]) -> float:
        mean = sum(w * share for w, share in zip(accumulate(lengths, min), shares, strict=True))
        return min(lengths[0] - shortest, 2 * (mean - shortest), GREATEST_TAPER * (H - y))

    taper = gain(lengths[::-1], shares[::-1]) - gain(lengths, shares)
    return Shape(printed(shortest + max(-taper, 0.0)), printed(shortest + max(taper, 0.0)), y)
