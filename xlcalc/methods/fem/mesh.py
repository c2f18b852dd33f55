"""Meshes of four-node elements in level rows, with the soil split along each jointed grid."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcalc.methods.stability.wedge import Array

Indices = NDArray[np.intp]
Contact = Literal["joint", "bonded", "none"]


class GridLine(NamedTuple):
    """A grid's nodes from left to right, and the soil's nodes on its two faces (its own, where it is bonded)."""

    nodes: Indices
    upper: Indices
    lower: Indices


class Span(NamedTuple):
    """Where a grid lies in the lattice. The soil is split at its first node, and joined at its last."""

    row: int
    first: int
    last: int


@dataclass(frozen=True)
class Mesh:
    """`quads` run anticlockwise from the lower left. `ranks` are each node's (column, row) in the lattice."""

    xy: Array
    ranks: Indices
    quads: Indices
    grids: tuple[GridLine, ...] = ()

    @property
    def centres(self) -> Array:
        return self.xy[self.quads].mean(axis=1)

    @property
    def areas(self) -> Array:
        a, b = (self.xy[self.quads[:, k + 2]] - self.xy[self.quads[:, k]] for k in (0, 1))
        return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2

    def nodes_at(self, axis: int, coordinate: float) -> Indices:
        return np.flatnonzero(np.abs(self.xy[:, axis] - coordinate) < 1e-9)


def graded(
    breaks: Iterable[float], fine: Sequence[tuple[float, float, float]], growth: float, fineness: float
) -> Array:
    """Lines through every break. `fine` lists (from, to, size); sizes grow with the distance from those."""
    marks = np.unique(np.round(list(breaks), 9))
    lines = [marks[:1]]
    for start, end in pairwise(marks):
        x = start + (end - start) * (1 - np.cos(np.linspace(0, math.pi, 201))) / 2
        middle = (x[1:] + x[:-1]) / 2
        size = np.min(
            [h + growth * np.maximum(np.maximum(a - middle, middle - b), 0.0) for a, b, h in fine], axis=0
        )
        count = np.append(0.0, np.cumsum(np.diff(x) / size))
        pieces = max(math.ceil(fineness * count[-1] - 0.25), 1)
        lines.append(np.append(np.interp(np.arange(1, pieces) / pieces * count[-1], count, x), end))
    return np.concatenate(lines)


def nearest(lines: Array, coordinate: float) -> int:
    return int(np.abs(lines - coordinate).argmin())


def lattice_mesh(
    X: Array,
    Y: Array,
    kept: NDArray[np.bool_] | None = None,
    spans: Sequence[Span] = (),
    contact: Contact = "none",
) -> Mesh:
    """X and Y are indexed by (column, row); `kept` marks the cells that hold soil."""
    number = np.arange(X.size).reshape(X.shape)
    above = number.copy()  # the nodes as the cells above them know them
    source, lines = list(number.ravel()), []

    def copies(nodes: Indices) -> Indices:
        source.extend(nodes)
        return np.arange(len(source) - len(nodes), len(source))

    for row, first, last in spans if contact != "none" else ():
        lower = number[first : last + 1, row]
        if contact == "joint":
            above[first:last, row] = copies(lower[:-1])
        lines.append(
            GridLine(copies(lower) if contact == "joint" else lower, above[first : last + 1, row], lower)
        )
    corners = np.stack([above[:-1, :-1], above[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1)
    quads = corners.reshape(-1, 4) if kept is None else corners[kept]
    used = np.unique(np.concatenate([quads.ravel(), *(line.nodes for line in lines)]))
    origin = np.array(source)[used]
    return Mesh(
        np.column_stack([X.ravel()[origin], Y.ravel()[origin]]),
        np.column_stack(np.unravel_index(origin, X.shape)),
        np.searchsorted(used, quads),
        tuple(GridLine(*(np.searchsorted(used, nodes) for nodes in line)) for line in lines),
    )
