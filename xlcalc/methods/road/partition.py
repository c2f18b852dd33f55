"""Where the base steps: the wall cut into stretches, by dynamic programming over the places for a cut."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from xlcalc.methods.road.profile import NOISE, Profile, ceil_to, exact, floor_to

_LONGEST_TRIED = 40.0  # m; longer stretches come from joining equal neighbours
_PER_STRETCH = 0.05  # of the cost of a shortest stretch, so that the base does not step for nothing
_CUT_LAYERS = 1.5  # the weight of a stretch whose top falls so far that its upper layers stop short
_PER_SITE = 0.1  # the weight of each further station's soil that a stretch must stand in
_DATUM_UNIT = 0.05  # m
_WORTH_A_DATUM = 0.03  # the saving for which levels leave round elevations


@dataclass(frozen=True)
class Steps:
    """Bases lie whole `step`s from `datum`, and heights are multiples of `unit`.

    Main levels lie whole `period`s from the datum. Within `slack` of fall, every layer runs to both ends.
    """

    step: float
    period: float
    unit: float
    slack: float
    least_height: float
    least_length: float
    datum: float = 0.0

    def phase(self, base: float) -> float:
        """Its height above the main level below it."""
        return exact(base - self.datum - floor_to(base - self.datum, self.period))


class Outline(NamedTuple):
    """A stretch. Its top lies between `low` and `height` above the base, which lies up to `sunk` deeper than it must.

    `own_height` is the height that it would have, did it share its section with no other.
    """

    start: float
    end: float
    base: float
    low: float
    height: float
    sunk: float
    sites: tuple[int, ...]
    own_height: float

    @property
    def top(self) -> float:
        return exact(self.base + self.height)

    @property
    def run(self) -> float:
        return exact(self.end - self.start)


class _Extremes(NamedTuple):
    """`floor` is the ground less the embedment: the highest that the base may lie."""

    lowest_top: float
    highest_top: float
    lowest_floor: float
    highest_floor: float
    sites: frozenset[int]

    def join(self, other: "_Extremes") -> "_Extremes":
        return _Extremes(
            min(self.lowest_top, other.lowest_top),
            max(self.highest_top, other.highest_top),
            min(self.lowest_floor, other.lowest_floor),
            max(self.highest_floor, other.highest_floor),
            self.sites | other.sites,
        )


def best_datum(profile: Profile, steps: Steps) -> float:
    """Zero, unless level ground makes another clearly cheaper."""
    cuts = _cuts(profile, steps.least_length)
    pieces = [(_extremes(profile, start, end), end - start) for start, end in pairwise(cuts)]

    def cost(datum: float) -> float:
        moved, total = replace(steps, datum=datum), 0.0
        for extremes, run in pieces:
            base, _, height = _heights(extremes, moved)
            # A base between two main levels has a layer of its own, as if it stood on the lower.
            total += run * (height + moved.phase(base)) * max(height, 4.0)
        return exact(total)

    count = math.ceil(max(steps.step, steps.period) / _DATUM_UNIT - NOISE)
    least, datum = min((cost(d), d) for d in (exact(k * _DATUM_UNIT) for k in range(count)))
    return datum if least < (1 - _WORTH_A_DATUM) * cost(0.0) else 0.0


def stretches(profile: Profile, steps: Steps) -> list[Outline]:
    """Least in reinforcement, which grows as the square of the height once layers exceed their least length."""
    cuts = _cuts(profile, steps.least_length)
    pieces = [_extremes(profile, start, end) for start, end in pairwise(cuts)]
    shortest = min(steps.least_length, profile.end - profile.start) - NOISE
    longest = max(_LONGEST_TRIED, 2 * steps.least_length + 2)
    best: list[tuple[float, int, _Extremes]] = [(0.0, 0, pieces[0])]
    for last in range(1, len(cuts)):
        best.append((math.inf, 0, pieces[0]))
        extremes = pieces[last - 1]
        for first in range(last - 1, -1, -1):
            run, extremes = cuts[last] - cuts[first], extremes.join(pieces[first])
            if run > longest:
                break
            if (
                run >= shortest
                and (cost := best[first][0] + _cost(extremes, run, steps)) < best[last][0] - NOISE
            ):
                best[last] = cost, first, extremes
    found, last = [], len(cuts) - 1
    while last:
        _, first, extremes = best[last]
        found.append(_outline(cuts[first], cuts[last], extremes, steps))
        last = first
    return list(joined(found[::-1]))


def _cuts(profile: Profile, least_length: float) -> list[float]:
    """The stations, and whole metres (halves, where stretches may be short)."""
    unit = 1.0 if least_length >= 2 else 0.5
    marks = range(math.ceil(profile.start / unit), math.floor(profile.end / unit) + 1)
    return sorted({*profile.distances, *(k * unit for k in marks)})


def _extremes(profile: Profile, start: float, end: float) -> _Extremes:
    ends, around = (profile.at(start), profile.at(end)), profile.around(start, end)
    tops, grounds = sorted(point.top for point in ends), sorted(point.ground for point in ends)
    depths = sorted(station.embedment for station in around)
    sites = frozenset(station.site for station in around)
    return _Extremes(tops[0], tops[1], grounds[0] - depths[-1], grounds[1] - depths[0], sites)


def _heights(extremes: _Extremes, steps: Steps) -> tuple[float, float, float]:
    """The base, and the least and the greatest height above it."""
    highest = min(extremes.lowest_floor, extremes.lowest_top - ceil_to(steps.least_height, steps.unit))
    base = exact(steps.datum + floor_to(highest - steps.datum, steps.step))
    return (
        base,
        floor_to(extremes.lowest_top - base, steps.unit),
        ceil_to(extremes.highest_top - base, steps.unit),
    )


def _cost(extremes: _Extremes, run: float, steps: Steps) -> float:
    _, low, height = _heights(extremes, steps)
    weight = (_CUT_LAYERS if height - low > steps.slack + NOISE else 1) * (
        1 + _PER_SITE * (len(extremes.sites) - 1)
    )
    return weight * height * max(height, 4.0) * (run + _PER_STRETCH * steps.least_length)


def _outline(start: float, end: float, extremes: _Extremes, steps: Steps) -> Outline:
    base, low, height = _heights(extremes, steps)
    return Outline(
        start,
        end,
        base,
        low,
        height,
        exact(extremes.highest_floor - base),
        tuple(sorted(extremes.sites)),
        height,
    )


def joined(outlines: list[Outline]) -> Iterator[Outline]:
    held = outlines[0]
    for outline in outlines[1:]:
        if all(getattr(held, name) == getattr(outline, name) for name in ("base", "low", "height", "sites")):
            held = held._replace(
                end=outline.end,
                sunk=max(held.sunk, outline.sunk),
                own_height=max(held.own_height, outline.own_height),
            )
        else:
            yield held
            held = outline
    yield held
