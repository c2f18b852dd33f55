"""The cheapest layout that also passes the external and overall checks.

Internal stability separates by layer, so each kind solves it exactly for any least length, and the external
checks depend on that length alone. Overall stability does not separate: where it governs, the layout is
lengthened or strengthened until it passes, and cheaper layouts are then tried if there are few enough.
"""

import heapq
import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple, Protocol

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.external import check_external
from xlcalc.methods.stability.overall import Layers, check_overall, wall_analysis
from xlcalc.methods.stability.site import Site
from xlcalc.methods.stability.slip import Arc

RESERVES = (1.0, 1.15, 1.3, 1.5, 2.0, 3.0, 5.0)  # of strength, beyond what internal stability needs
MOST_ENUMERATED = 2000

_NAMES = {"sliding": "滑動", "overturning": "転倒", "bearing": "支持力"}


class NoLayoutError(MethodError):
    """Nothing passes. The message says what blocks it."""


class Layout(NamedTuple):
    """`choices` has an entry per layer, of the kind's own type."""

    cost: float
    shortest: float
    choices: tuple[Any, ...]


class Layouts(Protocol):
    """The layouts of one wall that pass its internal checks. `lengths` are those on offer, rising."""

    lengths: Sequence[float]
    exact: bool

    def cheapest(self, shortest: float, reserve: float) -> Layout | None: ...

    def cheaper_than(self, cost: float, shortest: float) -> Iterator[Layout]: ...

    def reinforcement(self, layout: Layout, seismic: bool) -> Layers: ...

    def obstacle(self, shortest: float) -> NoLayoutError: ...


@dataclass(frozen=True)
class Design:
    """`least` says that no cheaper layout passes; otherwise this is the cheapest that was found."""

    layout: Layout
    least: bool


def design(layouts: Layouts, site: Site | None) -> Design:
    plain = layouts.cheapest(0.0, 1.0)
    if plain is None:
        raise layouts.obstacle(0.0)
    return Design(plain, layouts.exact) if site is None else _Search(layouts, site).run()


class _Search:
    def __init__(self, layouts: Layouts, site: Site) -> None:
        self.layouts, self.site, self.lengths = layouts, site, layouts.lengths
        self._circles: list[list[Arc]] = [[], []]  # that failed some layout, by load case
        self._rejected: set[Layout] = set()
        self._external: dict[float, tuple[str, str] | None] = {}
        self._last_failure = ("", "")

    def run(self) -> Design:
        first = next((i for i, L in enumerate(self.lengths) if not self._external_fault(L)), None)
        if first is None:
            raise self._blocked(self._external_fault(self.lengths[-1]) or ("", ""))
        start = self.layouts.cheapest(self.lengths[first], 1.0)
        if start is None:
            raise self.layouts.obstacle(self.lengths[first])
        best = self._cheapest_passing(first, start)
        if best.cost <= start.cost:
            return Design(best, self.layouts.exact)
        cheaper = list(islice(self.layouts.cheaper_than(best.cost, self.lengths[first]), MOST_ENUMERATED + 1))
        if len(cheaper) > MOST_ENUMERATED:
            return Design(best, False)
        cheaper.sort(key=lambda layout: layout.cost)
        return Design(
            next((x for x in cheaper if self._may_pass(x) and self._passes(x)), best), self.layouts.exact
        )

    def _cheapest_passing(self, first: int, start: Layout) -> Layout:
        """Best first, by a bound on the cost. The circles that sank earlier layouts screen out most later ones."""
        queue = [(start.cost, reserve, first) for reserve in RESERVES]
        while queue:
            bound, reserve, index = heapq.heappop(queue)
            layout = (
                self.layouts.cheapest(self.lengths[index], reserve) if index < len(self.lengths) else None
            )
            if layout is None:
                continue
            if layout.cost > bound:
                heapq.heappush(queue, (layout.cost, reserve, index))
            elif not self._may_pass(layout):
                heapq.heappush(queue, (bound, reserve, self._longer(index, reserve)))
            elif self._passes(layout):
                return layout
            else:
                heapq.heappush(queue, (bound, reserve, index))
        raise self._blocked(self._last_failure)

    def _longer(self, index: int, reserve: float) -> int:
        def survives(length: float) -> bool:
            layout = self.layouts.cheapest(length, reserve)
            return layout is None or self._clears_known_circles(layout)

        return bisect_left(self.lengths, True, lo=index + 1, key=survives)

    def _may_pass(self, layout: Layout) -> bool:
        fault = self._external_fault(layout.shortest)
        self._last_failure = fault or self._last_failure
        return not fault and layout not in self._rejected and self._clears_known_circles(layout)

    def _clears_known_circles(self, layout: Layout) -> bool:
        for case, circles in zip(self.site.cases, self._circles, strict=True):
            if circles:
                analysis = wall_analysis(self.site, case, self.layouts.reinforcement(layout, case.seismic))
                if analysis.factors(np.array(circles)).min() < case.Fs_overall:
                    return False
        return True

    def _passes(self, layout: Layout) -> bool:
        cases = zip(self.site.cases if self.site.overall else (), self._circles, strict=False)
        for case, circles in sorted(cases, key=lambda pair: -len(pair[1])):  # the likelier failure first
            found = check_overall(self.site, case, self.layouts.reinforcement(layout, case.seismic))
            if found.ratio > 1:
                circles += [*_family(found.critical.arc, self.site.firm_level), *found.critical.rivals]
                self._rejected.add(layout)
                self._last_failure = (
                    f"overall stability ({_english(case.seismic)})",
                    f"全体安定（{_japanese(case.seismic)}）",
                )
                return False
        return True

    def _external_fault(self, length: float) -> tuple[str, str] | None:
        if length not in self._external:
            faults = (
                (f"{name} ({_english(case.seismic)})", f"{_NAMES[name]}（{_japanese(case.seismic)}）")
                for case in (self.site.cases if self.site.external else ())
                for name, ratio in check_external(self.site, case, length).ratios.items()
                if ratio > 1
            )
            self._external[length] = next(faults, None)
        return self._external[length]

    def _blocked(self, check: tuple[str, str]) -> NoLayoutError:
        longest = self.lengths[-1]
        return NoLayoutError(
            f"no layout passes: {check[0]} fails at every length up to {longest:g} m",
            f"成立する配置がありません。長さを {longest:g} m まで延ばしても、{check[1]}を満足しません",
        )


def _family(arc: Arc, firm_level: float) -> list[Arc]:
    """A circle, and others from the same exit that reach the same height farther back, for longer layouts."""
    Xc, Yc, R, x1, x2 = arc
    top = Yc - math.sqrt(max(R**2 - (x2 - Xc) ** 2, 0.0))
    family = [arc]
    for stretch in 1.01 ** np.array([1, 2, 3, 5, 7, 10, 13, 16, 20, 25, 30, 36, 42, 50, 60, 70]):
        run, centre = stretch * (x2 - x1), stretch * (Xc - x1)
        height = (run**2 - 2 * run * centre + top**2) / (2 * top)
        if height >= top and height - math.hypot(centre, height) >= firm_level:
            family.append(Arc(x1 + centre, height, math.hypot(centre, height), x1, x1 + run))
    return family


def _english(seismic: bool) -> str:
    return "seismic" if seismic else "normal"


def _japanese(seismic: bool) -> str:
    return "地震時" if seismic else "常時"
