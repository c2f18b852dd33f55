"""Which few lengths and grades should serve a whole wall."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import combinations


def fewest_lengths(weights: Mapping[float, float], most: int) -> list[float]:
    """The lengths to which all others are rounded up at least cost. `weights`: the cost of a metre more, by length."""
    lengths = sorted(weights)

    @cache
    def best(last: int, count: int) -> tuple[float, tuple[float, ...]]:
        """For the lengths up to `last`, which is kept."""
        options, served = [], 0.0
        for first in range(last, -1, -1):
            served += weights[lengths[first]] * lengths[last]
            if first == 0 or count > 1:
                cost, kept = best(first - 1, count - 1) if first else (0.0, ())
                options.append((cost + served, (*kept, lengths[last])))
        return min(options)

    return list(best(len(lengths) - 1, most)[1])


def fewest_grades(
    areas: Mapping[int, float], strengths: Sequence[float], prices: Sequence[float], most: int
) -> list[list[int]]:
    """Sets of grades worth trying: the cheapest with the strongest in use, and any that should be cheaper still.

    A layer stronger than any kept is taken to be replaced by more layers, in proportion to its strength.
    """

    def cost(kept: Sequence[int]) -> float:
        return sum(
            area * min(prices[k] * max(strengths[grade] / strengths[k], 1.0) for k in kept)
            for grade, area in areas.items()
        )

    ranked = sorted(combinations(sorted(areas), most), key=cost)
    strongest = max(areas, key=strengths.__getitem__)
    safe = next(kept for kept in ranked if strongest in kept)
    return [list(kept) for kept in dict.fromkeys((safe, ranked[0]))]
