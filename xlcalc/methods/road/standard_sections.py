"""Fewer distinct sections for a long wall: a stretch takes a slightly taller one, or a deeper base, where that costs little."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

from xlcalc.methods.road.partition import Outline, Steps, joined
from xlcalc.methods.road.profile import NOISE, exact

FEW = 20  # sections, which are left as they are
_MOST_STEPS = 2  # by which a base is lowered at a time

# The reinforcement in a metre of wall, by the base's phase and the least and greatest height.
Weight = Callable[[float, float, float], float]


class _Shared(NamedTuple):
    """A section, and the stretches that have it: each one's place in the wall, and how far its base is lowered."""

    sites: tuple[int, ...]
    phase: float
    low: float
    height: float
    run: float
    members: tuple[tuple[int, float], ...]


def standardised(outlines: list[Outline], steps: Steps, weight: Weight, allowance: float) -> list[Outline]:
    """The cheapest merger first, until the estimate has grown by the share `allowance` or few sections are left."""
    weight = cache(weight)

    def cost(shared: _Shared) -> float:
        return shared.run * weight(shared.phase, shared.low, shared.height)

    def mergers(a: _Shared, b: _Shared) -> Iterator[tuple[float, _Shared, _Shared, _Shared]]:
        return ((exact(cost(both) - cost(a) - cost(b)), a, b, both) for both in _merged(a, b, steps))

    sections = _distinct(outlines, steps)
    left = allowance * sum(map(cost, sections))
    offers = [offer for pair in combinations(sections, 2) for offer in mergers(*pair)]
    while allowance and len(sections) > FEW and offers:
        extra, a, b, both = min(offers)
        if (left := left - max(extra, 0.0)) < 0:
            break
        sections = [other for other in sections if other not in (a, b)]
        offers = [offer for offer in offers if offer[1] not in (a, b) and offer[2] not in (a, b)]
        offers += [offer for other in sections for offer in mergers(both, other)]
        sections.append(both)
    return list(joined(_applied(outlines, sections)))


def _distinct(outlines: list[Outline], steps: Steps) -> list[_Shared]:
    places: dict[tuple[tuple[int, ...], float, float, float], list[int]] = {}
    for place, o in enumerate(outlines):
        places.setdefault((o.sites, steps.phase(o.base), o.low, o.height), []).append(place)
    return [
        _Shared(*key, sum(outlines[k].run for k in own), tuple((k, 0.0) for k in own))
        for key, own in places.items()
    ]


def _merged(a: _Shared, b: _Shared, steps: Steps) -> Iterator[_Shared]:
    """Each section that would serve both, with every layer still running to both ends."""
    lower, taller = sorted((a, b), key=lambda shared: shared.height)
    for drop in (k * steps.step for k in range(_MOST_STEPS + 1) if a.sites == b.sites):
        low, height = min(exact(lower.low + drop), taller.low), max(exact(lower.height + drop), taller.height)
        if (
            height - low <= steps.slack + NOISE
            and steps.phase(steps.datum + lower.phase - drop) == taller.phase
        ):
            members = (*taller.members, *((place, exact(own + drop)) for place, own in lower.members))
            yield _Shared(a.sites, taller.phase, low, height, a.run + b.run, members)


def _applied(outlines: list[Outline], sections: list[_Shared]) -> list[Outline]:
    """Stretches with one section are all checked for the deepest base among them, and so share a report."""
    found = list(outlines)
    for shared in sections:
        sunk = max(exact(outlines[place].sunk + drop) for place, drop in shared.members)
        for place, drop in shared.members:
            base = exact(outlines[place].base - drop)
            found[place] = outlines[place]._replace(
                base=base, low=shared.low, height=shared.height, sunk=sunk
            )
    return found
