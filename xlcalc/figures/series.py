"""A scene as the rows of cells that a chart's series read.

A workbook lists its series as slots, and each is filled to its length: so a stored workbook keeps its figures
when a later version draws more, or less.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from xlcalc.figures.pens import PENS
from xlcalc.figures.polylines import confined, thinned
from xlcalc.figures.scene import Box, Label, Point, Scene, points_of
from xlcalc.figures.shading import shading
from xlcalc.methods.stability import lines

OFFSET = 100.0  # a chart's axes start near here, so that blank cells, which count as 0, are not drawn
BLANK = " "  # a series whose name is empty is labelled "Series 1"
_TICK = 2.5
_NOWHERE = [-1.0, 0.0]  # left of every chart's axes
_UNUSED: dict[str, list[list[Any]]] = {
    "text": [_NOWHERE, [BLANK] * 2],
    "note": [_NOWHERE, [BLANK] * 2],
    "numbers": [[None] * 2],
}


class Slot(NamedTuple):
    """One series. A label has two rows: its place, and its text."""

    pen: str
    rows: int


def slots_of(text: str, most: float = math.inf) -> list[Slot]:
    """From words such as `layer:240`, or `text:2*5` for five alike. Raises ValueError."""
    slots = []
    for word in text.split():
        pen, _, size = word.partition(":")
        rows, _, count = size.partition("*")
        if not 0 < int(rows) <= int(rows) * int(count or 1) <= most:
            raise ValueError(word)
        slots += [Slot(pen, int(rows))] * int(count or 1)
    return slots


def filled(scene: Scene | None, slots: Sequence[Slot]) -> list[list[Any]]:
    """Each pen's strokes or labels go to its slots in turn."""
    waiting: dict[str, Iterator[list[list[Any]]]] = {}
    rows: list[list[Any]] = []
    for pen, count in slots:
        if pen not in waiting:
            waiting[pen] = iter(contents(scene, pen, count) if scene and pen in PENS else [])
        role = PENS[pen].role if pen in PENS else "line"
        found = next(waiting[pen], None) or _UNUSED.get(role, [_NOWHERE])
        rows += (found + found[-1:] * count)[:count]
    return rows


def contents(scene: Scene, pen: str, most: int) -> list[list[list[Any]]]:
    """The rows of each series that a pen needs."""
    role, view = PENS[pen].role, scene.view

    def cells(point: Point) -> list[Any]:
        return [round(OFFSET + point[0], 1), round(OFFSET + point[1], 1)]

    if role == "numbers":
        return [[[number, None] for number in scene.numbers]] if scene.numbers else []
    if role in ("text", "note"):
        labels: list[Label] = [*(d.label for d in scene.dimensions if pen == "text"), *scene.labels[pen]]
        return [[cells(view.on_paper(at)), [text, BLANK]] for at, text in labels]
    if not view.scale:
        return [[list(point) for point in stroke] for stroke in _strokes(scene, pen)]
    return [[cells(point) for point in stroke] for stroke in _on_paper(scene, pen, most) if stroke]


def _on_paper(scene: Scene, pen: str, most: int) -> list[list[Point]]:
    view, frame, role = scene.view, scene.view.frame, PENS[pen].role
    if role == "shade":
        if pen not in scene.zones:
            return []
        top, bottom = (tuple(map(view.on_paper, line)) for line in scene.zones[pen])
        return [shading(top, bottom, frame, PENS[pen].width, most)]
    if pen == "mask":
        left, right, low, high = _grown(frame, PENS[pen].width / 2)
        return [[(left, low), (right, low), (right, high), (left, high), (left, low)]]
    if pen == "dimension":
        return [_ticked(view.on_paper(d.start), view.on_paper(d.end)) for d in scene.dimensions]
    strokes = [[view.on_paper(point) for point in stroke] for stroke in _joined(scene, pen)]
    if role == "dots":
        return strokes
    strokes = [confined(stroke, _grown(frame, 3)) for stroke in strokes]
    return [stroke if len(stroke) <= most else thinned(stroke, most, 0.05) for stroke in strokes]


def _strokes(scene: Scene, pen: str) -> list[Sequence[Point]]:
    return [points_of(stroke) for stroke in scene.strokes[pen]]


def _joined(scene: Scene, pen: str) -> list[Sequence[Point]]:
    strokes, role = _strokes(scene, pen), PENS[pen].role
    if role in ("line", "dots") or not strokes:
        return strokes
    whole: list[Point] = []
    for number, stroke in enumerate(strokes):
        if role == "comb":
            whole += [*stroke, stroke[0]]
        elif role == "across":
            beyond = scene.view.moved(stroke[0], -3), *stroke, scene.view.moved(stroke[-1], 3)
            whole += beyond[:: -1 if number % 2 else 1]
        else:
            whole += [*(_along(scene.ground, whole[-1][0], stroke[0][0]) if whole else ()), *stroke]
    return [whole]


def _along(ground: lines.Points, start: float, end: float) -> list[Point]:
    corners = [point for point in ground if min(start, end) <= point[0] <= max(start, end)]
    return corners if start < end else corners[::-1]


def _ticked(a: Point, b: Point) -> list[Point]:
    dx, dy = (_TICK * side / math.dist(a, b) for side in (b[1] - a[1], a[0] - b[0]))
    return [
        (a[0] + dx, a[1] + dy),
        (a[0] - dx, a[1] - dy),
        a,
        b,
        (b[0] + dx, b[1] + dy),
        (b[0] - dx, b[1] - dy),
    ]


def _grown(box: Box, by: float) -> Box:
    return Box(box.left - by, box.right + by, box.bottom - by, box.top + by)
