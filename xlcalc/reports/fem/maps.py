"""A mesh's results as strokes in a chart's own units.

Native charts survive openpyxl and can be renewed by writing cells, which a picture cannot. They have no
filled shapes, so a region is shaded by level strokes that touch.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from xlcalc.functions.registry import Grid
from xlcalc.methods.stability.wedge import Array

if TYPE_CHECKING:
    from xlcalc.methods.fem.study import Run

PITCH = 1.5  # points between the strokes that shade a region
MOST_COLUMNS, MOST_ROWS = 48, 36

Box = tuple[float, float, float, float]  # left, right, bottom, top


@dataclass(frozen=True)
class View:
    """A window in metres, fitted to scale into a frame in points."""

    window: Box
    frame: Box

    @property
    def scale(self) -> float:
        w, f = self.window, self.frame
        return min((f[1] - f[0]) / (w[1] - w[0]), (f[3] - f[2]) / (w[3] - w[2]))

    def strokes(self, lines: Iterable[Array | Sequence[tuple[float, float]]]) -> Grid:
        """Rows of (x, y), with a blank row after each line."""
        centre, middle = (np.reshape(box, (2, 2)).mean(axis=1) for box in (self.window, self.frame))
        rows: Grid = []
        for line in lines:
            rows += [*np.round(middle + self.scale * (np.array(line) - centre), 2).tolist(), [None, None]]
        return rows


def shading(run: "Run", view: View, below: float, capacity: int) -> Grid:
    """Where the local safety factor is below a value. Past `capacity` rows the least gaps are shaded over."""
    left, right, bottom, top = view.window
    corners, pitch = run.mesh.xy[run.mesh.quads[run.safety < below]], PITCH / view.scale
    low, high = corners[:, 0, 1], corners[:, 3, 1]
    pieces = []
    for y in np.arange(top - pitch / 2, bottom, -pitch):
        crossed = (low <= y) & (y < high)
        x, share = corners[crossed, :, 0], ((y - low) / (high - low))[crossed, None]
        ends = np.clip(x[:, :2] + share * (x[:, [3, 2]] - x[:, :2]), left, right)
        pieces += [(y, a, b) for a, b in sorted(ends.tolist()) if b > a]
    if not pieces:
        return []
    ys, starts, stops = np.array(pieces).T
    gaps = np.where(ys[1:] == ys[:-1], starts[1:] - stops[:-1], np.inf)
    widest = np.argsort(-gaps, kind="stable")[: capacity // 3 - 1]
    breaks = np.sort(widest[gaps[widest] > 1e-9])
    runs = zip(np.append(0, breaks + 1), np.append(breaks, len(ys) - 1), strict=True)
    return view.strokes([(starts[a], ys[a]), (stops[b], ys[a])] for a, b in runs)


def magnification(run: "Run", view: View) -> float:
    """1, 2 or 5 times a power of ten, which makes the greatest movement a plain but small part of the view."""
    moved = float(np.abs(run.u).max())
    wanted = min(max(0.06 * (view.window[3] - view.window[2]) / moved, 1.0), 1e6) if moved else 1.0
    power = 10 ** math.floor(math.log10(wanted))
    return max(step * power for step in (1, 2, 5) if step * power <= wanted)


def mesh_lines(run: "Run", factor: float) -> list[Array]:
    """The lattice as displaced; of a fine mesh, only some of its lines."""
    mesh = run.mesh
    places = np.full((*(mesh.ranks.max(axis=0) + 1), 2), np.nan)
    ranks, first = np.unique(mesh.ranks, axis=0, return_index=True)
    places[ranks[:, 0], ranks[:, 1]] = (mesh.xy + factor * run.u)[first]
    origin = mesh.ranks[np.abs(mesh.xy).sum(axis=1).argmin()]
    columns, rows = (
        np.union1d(thinned(count, most - 1), [kept])
        for count, most, kept in zip(places.shape, (MOST_COLUMNS, MOST_ROWS), origin, strict=False)
    )
    places = places[columns][:, rows]
    return [line[~np.isnan(line[:, 0])] for line in (*places, *places.transpose(1, 0, 2))]


def grid_lines(run: "Run", factor: float = 0.0, most: int = 2) -> list[Array]:
    moved = run.mesh.xy + factor * run.u
    return [moved[line.nodes[thinned(len(line.nodes), most)]] for line in run.mesh.grids]


def thinned(count: int, most: int) -> np.ndarray:
    """Evenly spread indices, the first and the last among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)
