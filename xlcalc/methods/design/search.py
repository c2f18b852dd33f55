"""The cheapest layout that also passes the checks on the block and on slip surfaces.

Internal stability separates by layer, so each kind solves it exactly for any least length. The other checks do
not separate: where one governs, the layout is lengthened or strengthened until it passes, and cheaper layouts are
then tried if there are few enough.
"""

import heapq
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from xlcalc.methods.design.layouts import Layout, Layouts
from xlcalc.methods.design.layouts import NoLayoutError as NoLayoutError
from xlcalc.methods.design.trials import Fault, Trials
from xlcalc.methods.stability.site import Site

RESERVES = (
    1.0,
    1.15,
    1.3,
    1.5,
    1.75,
    2.0,
    2.5,
    3.0,
    4.0,
    6.0,
    10.0,
    1e3,
)  # of strength, beyond internal stability's
MOST_ENUMERATED = 2000


@dataclass(frozen=True)
class Design:
    """`least` says that no cheaper layout passes; otherwise this is the cheapest that was found."""

    layout: Layout
    least: bool


def design(layouts: Layouts, site: Site | None, others: Sequence[Site] = ()) -> Design:
    plain = layouts.cheapest(0.0, 1.0)
    if plain is None:
        raise layouts.obstacle(0.0)
    return Design(plain, layouts.exact) if site is None else _Search(layouts, (site, *others)).run(plain)


class _Search:
    def __init__(self, layouts: Layouts, sites: Sequence[Site]) -> None:
        self.layouts, self.lengths, self.sites = layouts, layouts.lengths, sites
        self.trials = Trials(layouts, sites)
        self._longest_tried = 0.0

    def run(self, plain: Layout) -> Design:
        if fault := self.trials.upper_fault(plain):
            raise NoLayoutError(
                f"no layout passes: {fault.english} fails, and no reinforcement in the wall can mend that",
                f"成立する配置がありません。{fault.japanese}を満足せず、壁の補強材では改善できません",
            )
        shortest = bisect_left(self.lengths, plain.shortest)
        first = self._first(shortest, 1.0, lambda layout: not self.trials.block_fault(layout))
        start = self._cheapest(first, 1.0)
        if start is None and self.layouts.uniform and self._cheapest(first, RESERVES[-1]) is None:
            raise self._blocked(self.trials.last_fault)
        best = self._cheapest_passing(first, (start or plain).cost)
        # With stepped lengths a shorter base may pass under longer upper layers.
        bound, floor = (start, self.lengths[first]) if start and self.layouts.uniform else (plain, 0.0)
        if best.cost <= bound.cost:
            return Design(best, self.layouts.exact)
        cheaper = list(islice(self.layouts.cheaper_than(best.cost, floor), MOST_ENUMERATED + 1))
        if len(cheaper) > MOST_ENUMERATED:
            return Design(best, False)
        cheaper.sort(key=lambda layout: layout.cost)
        passing = (x for x in cheaper if self.trials.may_pass(x) and self.trials.passes(x))
        return Design(next(passing, best), self.layouts.exact)

    def _cheapest_passing(self, first: int, least_cost: float) -> Layout:
        """Best first, by a bound on the cost. The surfaces that sank earlier layouts screen out most later ones."""
        queue, opened = [(least_cost, 0, first)], 0
        while queue:
            bound, step, index = heapq.heappop(queue)
            layout = self._cheapest(index, RESERVES[step])
            if layout is not None and layout.cost > bound:
                heapq.heappush(queue, (layout.cost, step, index))
                continue
            if layout is not None and self.trials.may_pass(layout) and self.trials.passes(layout):
                return layout
            if step == opened < len(RESERVES) - 1:
                opened += 1
                heapq.heappush(queue, (bound, opened, first))
            if layout is not None:
                heapq.heappush(
                    queue, (bound, step, self._first(index + 1, RESERVES[step], self.trials.may_pass))
                )
        raise self._blocked(self.trials.last_fault)

    def _first(self, index: int, reserve: float, passes: Callable[[Layout], bool]) -> int:
        """The shortest length from here that passes, by short strides: a longer block may also bear worse."""

        def ends(index: int) -> bool:
            layout = self._cheapest(index, reserve)
            return layout is None or passes(layout)

        low = index
        while not ends(index):
            low, index = index + 1, max(index + 1, bisect_left(self.lengths, 1.12 * self.lengths[index]))
        return bisect_left(range(index), True, lo=low, key=ends)

    def _cheapest(self, index: int, reserve: float) -> Layout | None:
        layout = self.layouts.cheapest(self.lengths[index], reserve) if index < len(self.lengths) else None
        self._longest_tried = max(self._longest_tried, layout.shortest if layout else 0.0)
        return layout

    def _blocked(self, fault: Fault) -> NoLayoutError:
        longest, english, japanese = self._longest_tried, "", ""
        if fault.falling:
            english += "; the ground in front is too steep, or falls away too near the toe"
            japanese += "。前面の地盤が急すぎるか、法尻前の平場が狭すぎます"
        beyond = next((L for L in self.lengths if longest < L), None)
        if beyond and any(
            min(site.bench, site.room(0.0), site.room(site.H - 0.01)) < beyond for site in self.sites
        ):
            english += "; the bench is too narrow for longer layers"
            japanese += "。掘削幅が足りず、これ以上は延ばせません"
        return NoLayoutError(
            f"no layout passes: {fault.english} fails at every length up to {longest:g} m{english}",
            f"成立する配置がありません。長さを {longest:g} m まで延ばしても、{fault.japanese}を満足しません{japanese}",
        )
