"""Areas of the cross-section for the quantities table [m², per metre of wall]."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from xlcalc.methods.rounding import printed
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.section import Reinforcement
from xlcalc.methods.stability.site import TOUCHING, Site


class Earthworks(NamedTuple):
    """Fill is measured up to `reach` from the toe."""

    reinforced: float
    backfill: float
    upper: float
    excavation: float
    reach: float


def earthworks(site: Site, layers: Sequence[Reinforcement]) -> Earthworks:
    """Fill ends where the hillside meets the surface, or else at the farthest layer's end.

    Excavation lies between the original ground and the ground as excavated. With no original line it is the embedment.
    """
    rising = sorted(layers)
    bounds = [0.0, *((a.y + b.y) / 2 for a, b in pairwise(rising)), site.H]
    reinforced = sum((x.end - x.start) * (b - a) for x, (a, b) in zip(rising, pairwise(bounds), strict=True))
    depth = lines.excess(site.surface, site.natural)
    rear = max(layer.end for layer in layers)
    reach = next((x for x, y in depth if x > site.crest and y <= TOUCHING), rear)
    whole = lines.area(depth, 0.0, reach)
    upper = lines.area(lines.excess(site.surface, lines.upper(lines.level(site.H), site.natural)), 0.0, reach)
    if site.original:
        original = lines.tidy(site.original)
        # Only as far as it was surveyed: run on level, it would stand above every slope that falls away.
        ends = [x for x, _ in (*site.original, *site.natural * (len(site.original) == 1))]
        excavation = lines.area(lines.excess(original, site.natural), min(ends), max(ends))
    else:
        excavation = site.Df * (rising[0].end - rising[0].start)
    return Earthworks(
        *map(printed, (reinforced, max(whole - upper - reinforced, 0.0), upper, excavation, reach))
    )


def facing_area(H: float, n: float) -> float:
    return printed(H * math.sqrt(1 + n**2))
