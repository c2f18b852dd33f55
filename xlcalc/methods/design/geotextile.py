"""Levels, grades and lengths of a geotextile wall, by dynamic programming.

A layer's force depends on its two neighbours alone, so the cost from a layer down is a function of that layer,
the one above it, its length, and how many changes of length remain.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from xlcalc.methods.design.layouts import Layout, NoLayoutError, Restrictions, too_narrow
from xlcalc.methods.design.levels import LONGEST, Levels, Need, Rules, depth_of
from xlcalc.methods.geotextile.internal import design_strength, reinforcement, total_ratio
from xlcalc.methods.geotextile.wall import MOST_LAYERS, Layer, Material, Wall
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.site import Site
from xlcalc.methods.stability.wedge import Array

_FEWER_LAYERS = 1e-6  # a cost per layer that only breaks ties
_SPARE_PRESSURE = (
    0.2  # of the mean vertical stress: what a reserve scales where the method asks for no tension
)

Pair = tuple[int | None, int]  # the level above (None for the top layer) and this level


class GeotextileLayouts:
    def __init__(
        self, wall: Wall, materials: Sequence[Material], rules: Rules, sites: Sequence[Site] = (),
        others: Sequence[Wall] = (), restrictions: Restrictions | None = None,
    ) -> None:  # fmt: skip
        restrictions = restrictions or Restrictions()
        self.wall, self.rules, self.exact, self.uniform = wall, rules, True, rules.steps == 1
        self.levels = Levels((wall, *others), sites, rules, restrictions)
        # With no prices at all, the least area is the cheapest.
        priced = sorted(
            [m for m in materials if m.price is not None] or materials, key=lambda m: (_price(m), m.TA)
        )
        strengths = ((m, m.TA, min(design_strength(x, m, True) for x in (wall, *others))) for m in priced)
        self._strengths = [row for row in strengths if min(row[1:]) > 0]
        self._spare = _SPARE_PRESSURE * (
            wall.gamma * wall.H / 2 + max((load.q for load in wall.loads), default=0.0)
        )
        self._tables: dict[tuple[float, float, float], dict[Pair, Array]] = {}
        self._grades = lru_cache(maxsize=None)(self._strong_enough)
        self._found: dict[tuple[float, float], Layout | None] = {}
        longest = min(
            max((x or LONGEST for x in self.levels.limits), default=0),
            4 * (wall.H + wall.H1) + 10 + wall.L_min,
            LONGEST,
        )
        steps = range(
            max(math.ceil(wall.L_min / rules.unit - 1e-9), 1), math.floor(longest / rules.unit + 1e-9) + 1
        )
        every = [printed(k * rules.unit, 6) for k in steps]
        self.lengths: Sequence[float] = (
            every if restrictions.lengths is None else sorted(restrictions.lengths)
        )
        self._lengths = np.array(self.lengths)
        self._costs = lru_cache(maxsize=None)(self._layer_costs)

    def cheapest(self, shortest: float, reserve: float) -> Layout | None:
        if (shortest, reserve) not in self._found:
            self._found[shortest, reserve] = self._within_most_layers(shortest, reserve)
        return self._found[shortest, reserve]

    def _within_most_layers(self, shortest: float, reserve: float) -> Layout | None:
        per_layer = _FEWER_LAYERS
        fewest = math.ceil(self.wall.H / min(self.rules.spacing, self.wall.spacing_max))
        for _ in range(40 if self.lengths and self.levels.tops and fewest <= MOST_LAYERS else 0):
            layout = self._traced(shortest, reserve, per_layer)
            if layout is None or len(layout.choices) <= MOST_LAYERS:
                return layout
            if reserve > 1 and per_layer > 10 * layout.cost / len(layout.choices):
                break
            per_layer, self.exact = max((4 if reserve > 1 else 1.5) * per_layer, layout.cost / 2000), False
        return None

    def cheaper_than(self, cost: float, shortest: float) -> Iterator[Layout]:
        table, levels = self._table(shortest, 1.0, 0.0), self.levels

        def extend(
            pair: Pair, length: int, changes: int, spent: float, above: tuple[Layer, ...]
        ) -> Iterator[Layout]:
            if not spent + table[pair][changes, length] < cost - 1e-6:
                return
            L = self.lengths[length]
            for below in levels.below[pair[1]]:
                need = levels.need(*pair, below)
                for material in (
                    self._grades(need, 1.0) if need.length <= L <= levels.longest[pair[1]] else ()
                ):
                    layers, total = (*above, self._layer(pair[1], material, L)), spent + _price(material) * L
                    if below is None and total < cost - 1e-6 and len(layers) <= MOST_LAYERS:
                        yield _layout(layers)
                    for following in [] if below is None else usable if changes else [length]:
                        yield from extend(
                            (pair[1], below or 0), following, changes - (following != length), total, layers
                        )

        usable = [k for k, L in enumerate(self.lengths) if shortest <= L]
        for top in levels.tops:
            for length in usable:
                yield from extend((None, top), length, self.rules.steps - 1, 0.0, ())

    def reinforcement(self, layout: Layout, seismic: bool, section: int = 0) -> Layers:
        return reinforcement(self._laid(layout, section), seismic)

    def strong_in_total(self, layout: Layout) -> bool:
        sections = enumerate(self.levels.sections)
        return all(
            total_ratio(self._laid(layout, k), case) <= 1 for k, (_, cases) in sections for case in cases
        )

    def obstacle(self, shortest: float) -> NoLayoutError:
        levels, last = self.levels, len(self.levels.heights) - 1
        for level, y in enumerate(levels.heights):
            need = levels.need(level + 1 if level < last else None, level, level - 1 if level else None)
            depth, wanted = depth_of(self.wall, y), max(need.length, shortest)
            if not self._grades(need, 1.0):
                part = (
                    ("tension", "any material", "どの材料の強さも")
                    if need.connected
                    else ("connection", "the connection", "連結の強さを")
                )
                return NoLayoutError(
                    f"no layout passes: {part[0]}. Even with a layer at every lift, the one at {depth:g} m carries "
                    f"{need.T:g} kN/m ({need.T_eq:g} seismic), more than {part[1]}",
                    f"成立する配置がありません。最も密に敷いても、深さ {depth:g} m の引張力が{part[2]}超えます",
                )
            if wanted > levels.rooms[level]:
                return too_narrow(wanted, levels.rooms[level], y)
            if not any(wanted <= L <= levels.longest[level] for L in self.lengths):
                return NoLayoutError(
                    f"no layout passes: length. The layer at {depth:g} m needs {wanted:g} m, beyond its limit",
                    f"成立する配置がありません。深さ {depth:g} m の必要長 {wanted:g} m が制限長を超えます",
                )
        longest = max(
            (levels.need(None, top, b).length for top in levels.tops for b in levels.below[top]), default=0
        )
        if levels.rooms and longest > levels.rooms[0]:
            error = too_narrow(longest, levels.rooms[0], levels.heights[0])
            return NoLayoutError(
                f"{error} (with {self.rules.steps} length(s); in_design_steps allows more)",
                f"{error.japanese}。敷設長の種類数を増やすと収まることがあります",
            )
        return NoLayoutError(
            f"no layout passes within {MOST_LAYERS} layers, the greatest spacing, and {self.rules.steps} length(s) under the limits",
            f"成立する配置がありません。{MOST_LAYERS} 段以内、敷設間隔の上限以内、長さ {self.rules.steps} 種類以内では収まりません",
        )

    def _laid(self, layout: Layout, section: int) -> Wall:
        wall = self.levels.sections[section][0]
        if not section:
            return replace(wall, layers=layout.choices)
        placed = ((printed(self.wall.H - layer.depth, 6), layer) for layer in layout.choices)
        return replace(
            wall,
            layers=tuple(
                replace(x, depth=depth_of(wall, y)) for y, x in placed if self.levels.holds(wall, y)
            ),
        )

    def _traced(self, shortest: float, reserve: float, per_layer: float) -> Layout | None:
        table, changes, tops = (
            self._table(shortest, reserve, per_layer),
            self.rules.steps - 1,
            self.levels.tops,
        )
        starts = np.array(
            [np.where(self._lengths >= shortest, table[None, top][changes], np.inf) for top in tops]
        )
        if not np.isfinite(starts.min()):
            return None
        top, length = map(int, np.unravel_index(starts.argmin(), starts.shape))
        pair: Pair = (None, tops[top])
        layers = []
        while True:
            below = min(
                self.levels.below[pair[1]],
                key=lambda b: self._through(table, pair, b, reserve, per_layer)[changes, length],
            )
            material = self._grades(self.levels.need(*pair, below), reserve)[0]
            layers.append(self._layer(pair[1], material, self.lengths[length]))
            if below is None:
                return _layout(tuple(layers))
            pair = (pair[1], below)
            if changes and table[pair][changes - 1].min() < table[pair][changes, length]:
                changes, length = changes - 1, int(table[pair][changes - 1].argmin())

    def _table(self, shortest: float, reserve: float, per_layer: float) -> dict[Pair, Array]:
        """The least cost from each layer down, by changes of length left and by its own length."""
        shortest = 0.0 if self.uniform else shortest  # with one length, the caller's choice settles it
        key, levels = (shortest, reserve, per_layer), self.levels
        if key not in self._tables:
            table: dict[Pair, Array] = {}
            # Layers that their limit or the hillside keeps shorter stay as long as the tightest of them may be.
            tightest = max((L for L in self.lengths if min(levels.longest) + 1e-9 >= L), default=0.0)
            for level, belows in enumerate(levels.below):
                least = shortest if shortest <= levels.longest[level] + 1e-9 else tightest
                barred = np.where(self._lengths < least, np.inf, np.zeros((self.rules.steps, 1)))
                for pair in ((a, level) for a in [*levels.above[level], *[None] * (level in levels.tops)]):
                    ways = [self._through(table, pair, below, reserve, per_layer) for below in belows]
                    table[pair] = np.minimum.reduce(ways) + barred if ways else barred + np.inf
            self._tables = {**dict(list(self._tables.items())[-12:]), key: table}
        return self._tables[key]

    def _through(
        self, table: dict[Pair, Array], pair: Pair, below: int | None, reserve: float, per_layer: float
    ) -> Array:
        need = self.levels.need(*pair, below)
        grades = self._grades(need, reserve)
        own = self._costs(
            _price(grades[0]) if grades else math.inf, need.length, self.levels.longest[pair[1]], per_layer
        )
        if below is None:
            return own
        rest = table[pair[1], below]
        if not self.uniform:
            rest = rest.copy()
            np.minimum(rest[1:], rest[:-1].min(axis=1, keepdims=True), out=rest[1:])
        return rest + own

    def _layer_costs(self, price: float, shortest: float, longest: float, per_layer: float) -> Array:
        fits = (self._lengths >= shortest - 1e-9) & (self._lengths <= longest + 1e-9)
        return np.tile(np.where(fits, price * self._lengths + per_layer, np.inf), (self.rules.steps, 1))

    def _strong_enough(self, need: Need, reserve: float) -> list[Material]:
        """Cheapest first. Where layers can lie no closer, the strongest grade is reserve enough."""

        def holding(T: float, T_eq: float) -> list[Material]:
            return [m for m, TA, TAE in self._strengths if need.connected and T <= TA and T_eq <= TAE]

        spare = (reserve - 1) * self._spare * need.v
        found = holding(max(reserve * need.T, spare), max(reserve * need.T_eq, spare))
        return found or sorted(holding(need.T, need.T_eq), key=lambda m: -m.TA)[: need.closest]

    def _layer(self, level: int, material: Material, length: float) -> Layer:
        return Layer(
            depth_of(self.wall, self.levels.heights[level]), material, length, self.levels.limits[level]
        )


def _price(material: Material) -> float:
    return 1.0 if material.price is None else material.price


def _layout(layers: tuple[Layer, ...]) -> Layout:
    return Layout(
        printed(sum(_price(x.material) * x.length for x in layers), 6), min(x.length for x in layers), layers
    )
