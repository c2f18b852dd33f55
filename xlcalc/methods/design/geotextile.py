"""Levels, grades and lengths of a geotextile wall, by dynamic programming.

A layer's force depends on its two neighbours alone, so the cost from a layer down is a function of that layer,
the one above it, its length, and how many changes of length remain.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlcalc.methods.design.search import Layout, NoLayoutError
from xlcalc.methods.geotextile.internal import check_layer, design_strength, load_cases, reinforcement
from xlcalc.methods.geotextile.wall import MOST_LAYERS, Layer, Material, Wall
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.wedge import Array

_LONGEST = 200.0
_FEWER_LAYERS = 1e-6  # a cost per layer that only breaks ties

Pair = tuple[int | None, int]  # the level above (None for the top layer) and this level; level 0 is the base


@dataclass(frozen=True)
class Rules:
    """Levels are multiples of `lift` above the base; lengths are multiples of `unit`, in at most `steps` bands."""

    lift: float = 0.25
    spacing: float = 1.0
    steps: int = 1
    unit: float = 0.1


class _Need(NamedTuple):
    T: float
    T_eq: float
    length: float


class GeotextileLayouts:
    """`wall.layers` are read only for their limits: a new level takes the tighter of its old neighbours'."""

    def __init__(self, wall: Wall, materials: Sequence[Material], rules: Rules) -> None:
        self.wall, self.rules, self.exact = wall, rules, True
        self._cases = load_cases(wall)
        # With no prices at all, the least area is the cheapest.
        self._materials = sorted(
            [m for m in materials if m.price is not None] or materials, key=lambda m: (_price(m), m.TA)
        )
        self._strengths = [(m, m.TA, design_strength(wall, m, True)) for m in self._materials]
        self._depths = [
            printed(wall.H - j * rules.lift, 6)
            for j in range(math.floor((wall.H - 0.01) / rules.lift + 1e-9) + 1)
        ]
        self._reach = math.floor(rules.spacing / rules.lift + 1e-9)
        self._tops = [j for j, depth in enumerate(self._depths) if depth <= rules.spacing + 0.01]
        self._limits = [self._limit(depth) for depth in self._depths]
        self._needs: dict[tuple[int, float], _Need] = {}
        self._tables: dict[tuple[float, float, float], dict[Pair, Array]] = {}
        longest = min(
            max(limit or _LONGEST for limit in self._limits),
            4 * (wall.H + wall.H1) + 10 + wall.L_min,
            _LONGEST,
        )
        steps = range(
            max(math.ceil(wall.L_min / rules.unit - 1e-9), 1), math.floor(longest / rules.unit + 1e-9) + 1
        )
        self.lengths: Sequence[float] = [printed(k * rules.unit, 6) for k in steps]
        self._lengths = np.array(self.lengths)

    def cheapest(self, shortest: float, reserve: float) -> Layout | None:
        per_layer = _FEWER_LAYERS
        for _ in range(
            40
            if self.lengths and math.ceil(self.wall.H / self._reach / self.rules.lift) <= MOST_LAYERS
            else 0
        ):
            layout = self._traced(shortest, reserve, per_layer)
            if layout is None or len(layout.choices) <= MOST_LAYERS:
                return layout
            per_layer, self.exact = max(1.5 * per_layer, layout.cost / 2000), False
        return None

    def cheaper_than(self, cost: float, shortest: float) -> Iterator[Layout]:
        table = self._table(shortest, 1.0, 0.0)

        def extend(
            pair: Pair, length: int, changes: int, spent: float, above: tuple[Layer, ...]
        ) -> Iterator[Layout]:
            if not spent + table[pair][changes, length] < cost - 1e-6:
                return
            L = self.lengths[length]
            for below in self._below(pair[1]):
                need = self._need(*pair, below)
                for material in self._strong_enough(need, 1.0) if self._fits(need, pair[1])[length] else ():
                    layers, total = (*above, self._layer(pair[1], material, L)), spent + _price(material) * L
                    if below is None:
                        yield from (
                            [_layout(layers)] if total < cost - 1e-6 and len(layers) <= MOST_LAYERS else ()
                        )
                        continue
                    for following in usable if changes else [length]:
                        yield from extend(
                            (pair[1], below), following, changes - (following != length), total, layers
                        )

        usable = [k for k, L in enumerate(self.lengths) if shortest <= L]
        for top in self._tops:
            for length in usable:
                yield from extend((None, top), length, self.rules.steps - 1, 0.0, ())

    def reinforcement(self, layout: Layout, seismic: bool) -> Layers:
        return reinforcement(replace(self.wall, layers=layout.choices), seismic)

    def obstacle(self, shortest: float) -> NoLayoutError:
        last = len(self._depths) - 1
        for level, depth in enumerate(self._depths):
            need = self._need(level + 1 if level < last else None, level, level - 1 if level else None)
            if not self._strong_enough(need, 1.0):
                return NoLayoutError(
                    f"no layout passes: tension. Even with a layer at every lift, the one at {depth:g} m carries "
                    f"{need.T:g} kN/m ({need.T_eq:g} seismic), more than any material",
                    f"成立する配置がありません。最も密に敷いても、深さ {depth:g} m の引張力がどの材料の強さも超えます",
                )
            if not (self._fits(need, level) & (self._lengths >= shortest)).any():
                wanted = max(need.length, shortest)
                return NoLayoutError(
                    f"no layout passes: length. The layer at {depth:g} m needs {wanted:g} m, beyond its limit",
                    f"成立する配置がありません。深さ {depth:g} m の必要長 {wanted:g} m が制限長を超えます",
                )
        return NoLayoutError(
            f"no layout passes within {MOST_LAYERS} layers and {self.rules.steps} length(s) under the limits",
            f"成立する配置がありません。{MOST_LAYERS} 段以内、長さ {self.rules.steps} 種類以内では収まりません",
        )

    def _traced(self, shortest: float, reserve: float, per_layer: float) -> Layout | None:
        table, changes = self._table(shortest, reserve, per_layer), self.rules.steps - 1
        starts = np.array(
            [np.where(self._lengths >= shortest, table[None, top][changes], np.inf) for top in self._tops]
        )
        if not np.isfinite(starts.min()):
            return None
        top, length = map(int, np.unravel_index(starts.argmin(), starts.shape))
        pair: Pair = (None, self._tops[top])
        layers = []
        while True:
            below = min(
                self._below(pair[1]),
                key=lambda b: self._through(table, pair, b, reserve, per_layer)[changes, length],
            )
            layers.append(
                self._layer(
                    pair[1], self._strong_enough(self._need(*pair, below), reserve)[0], self.lengths[length]
                )
            )
            if below is None:
                return _layout(tuple(layers))
            pair = (pair[1], below)
            if changes and table[pair][changes - 1].min() < table[pair][changes, length]:
                changes, length = changes - 1, int(table[pair][changes - 1].argmin())

    def _table(self, shortest: float, reserve: float, per_layer: float) -> dict[Pair, Array]:
        """The least cost from each layer down, by changes of length left and by its own length."""
        shortest = (
            shortest if self.rules.steps > 1 else 0.0
        )  # with one length, the caller's choice settles it
        key = (shortest, reserve, per_layer)
        if key not in self._tables:
            table: dict[Pair, Array] = {}
            barred = np.where(self._lengths < shortest, np.inf, 0.0)
            for level in range(len(self._depths)):
                above: list[int | None] = [*range(level + 1, min(level + self._reach + 1, len(self._depths)))]
                for pair in ((a, level) for a in above + [None] * (level in self._tops)):
                    ways = [
                        self._through(table, pair, below, reserve, per_layer) for below in self._below(level)
                    ]
                    table[pair] = np.minimum.reduce(ways) + barred
            self._tables = {**dict(list(self._tables.items())[-8:]), key: table}
        return self._tables[key]

    def _through(
        self, table: dict[Pair, Array], pair: Pair, below: int | None, reserve: float, per_layer: float
    ) -> Array:
        need = self._need(*pair, below)
        grades = self._strong_enough(need, reserve)
        rest = np.zeros((self.rules.steps, len(self.lengths))) if below is None else table[pair[1], below]
        if not grades:
            return rest + np.inf
        total = rest.copy()
        if len(rest) > 1:
            np.minimum(rest[1:], rest[:-1].min(axis=1, keepdims=True), out=total[1:])
        total += _price(grades[0]) * self._lengths + per_layer
        total[:, : self._lengths.searchsorted(need.length - 1e-9)] = np.inf
        total[:, self._lengths.searchsorted((self._limits[pair[1]] or _LONGEST) + 1e-9) :] = np.inf
        return total

    def _below(self, level: int) -> Sequence[int | None]:
        return range(max(level - self._reach, 0), level) if level else [None]

    def _need(self, above: int | None, level: int, below: int | None) -> _Need:
        depth = self._depths[level]
        upper = 0.0 if above is None else (self._depths[above] + depth) / 2
        lower = self.wall.H if below is None else (depth + self._depths[below]) / 2
        key = (level, round(lower - upper, 7))
        if key not in self._needs:
            layer = Layer(depth, self._materials[0], _LONGEST)
            normal, seismic = (
                check_layer(self.wall, case, layer, printed(lower - upper)) for case in self._cases
            )
            self._needs[key] = _Need(normal.T, seismic.T, max(normal.L_req, seismic.L_req))
        return self._needs[key]

    def _strong_enough(self, need: _Need, reserve: float) -> list[Material]:
        return [
            m
            for m, TA, TAE in self._strengths
            if min(TA, TAE) > 0 and reserve * need.T <= TA and reserve * need.T_eq <= TAE
        ]

    def _fits(self, need: _Need, level: int) -> np.ndarray:
        return (self._lengths >= need.length - 1e-9) & (
            self._lengths <= (self._limits[level] or _LONGEST) + 1e-9
        )

    def _layer(self, level: int, material: Material, length: float) -> Layer:
        return Layer(self._depths[level], material, length, self._limits[level])

    def _limit(self, depth: float) -> float | None:
        old = self.wall.layers
        neighbours = [x for x in old if x.depth <= depth + 1e-9][-1:] + [
            x for x in old if x.depth >= depth - 1e-9
        ][:1]
        return min((layer.limit for layer in neighbours if layer.limit), default=None)


def _price(material: Material) -> float:
    return 1.0 if material.price is None else material.price


def _layout(layers: tuple[Layer, ...]) -> Layout:
    return Layout(
        printed(sum(_price(x.material) * x.length for x in layers), 6), min(x.length for x in layers), layers
    )
