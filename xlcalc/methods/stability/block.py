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


def stepped_widths(layers: Sequence[Reinforcement], H: float) -> list[tuple[float, float]]:
    """(width, y) from the base up, through the layers' own ends, and nowhere wider than the trapezoid is."""
    shape = shape_of(layers, H)
    rising = sorted((layer.y, printed(layer.end - layer.start)) for layer in layers)
    from_wide_side = -1 if shape.top >= shape.base else 1
    reached = accumulate((length for _, length in rising[::from_wide_side]), min)
    widths = [min(width, max(shape.base, shape.top)) for width in reached][::from_wide_side]
    points = [(widths[0], 0.0), *zip(widths, (y for y, _ in rising), strict=True), (widths[-1], H)]
    # Points between two of the same width say nothing.
    inner = (b for a, b, c in zip(points, points[1:], points[2:], strict=False) if not a[0] == b[0] == c[0])
    return [points[0], *inner, points[-1]]
