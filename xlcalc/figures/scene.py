"""A drawing in metres, before it becomes a chart or a DXF."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.figures.clearing import LETTER, Paper, Point, width_of
from xlcalc.methods.stability.lines import Points

WIDTH = 480.0  # points, of a figure on the page
_SHIFTS = (*range(0, 45, 3), *range(-3, -60, -3))
_COST_OF_SHIFT = 2.5  # as bad as covering so much line, for each point


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.bottom <= y <= self.top


def around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), max(xs), min(ys), max(ys))


@dataclass(frozen=True)
class View:
    """`scale` is in points per metre, and `origin` is the place at the paper's lower left corner.

    The section is seen through `frame`, in points.
    """

    scale: float
    origin: Point
    frame: Box
    paper: Point

    @classmethod
    def fitting(cls, wanted: Box, frame: Box, room: Box, paper: Point) -> "View":
        """`room` is the points to keep free on each side of what is `wanted`."""
        wide = frame.right - frame.left - room.left - room.right
        tall = frame.top - frame.bottom - room.bottom - room.top
        scale = min(wide / (wanted.right - wanted.left), tall / (wanted.top - wanted.bottom))
        x = (wanted.left + wanted.right) / 2 - (frame.left + room.left + wide / 2) / scale
        y = (wanted.bottom + wanted.top) / 2 - (frame.bottom + room.bottom + tall / 2) / scale
        return cls(scale, (x, y), frame, paper)

    @property
    def window(self) -> Box:
        """The frame in metres."""
        f = self.frame
        return around((self.place(f.left, f.bottom), self.place(f.right, f.top)))

    def on_paper(self, point: Point) -> Point:
        return (point[0] - self.origin[0]) * self.scale, (point[1] - self.origin[1]) * self.scale

    def place(self, x: float, y: float) -> Point:
        return self.origin[0] + x / self.scale, self.origin[1] + y / self.scale

    def moved(self, point: Point, dx: float = 0.0, dy: float = 0.0) -> Point:
        """By so many points."""
        return point[0] + dx / self.scale, point[1] + dy / self.scale


GRAPH = View(0.0, (0.0, 0.0), Box(0, 0, 0, 0), (0.0, 0.0))  # of no scale: a graph has axes of its own


class Arc(NamedTuple):
    """The lower arc of a circle, between two x."""

    Xc: float
    Yc: float
    R: float
    x1: float
    x2: float

    @property
    def angles(self) -> tuple[float, float]:
        """Of its ends, in radians from straight down."""
        start, end = (math.asin(max(min((x - self.Xc) / self.R, 1.0), -1.0)) for x in (self.x1, self.x2))
        return start, end

    def points(self, pieces: int = 24) -> Points:
        start, end = self.angles
        angles = (start + (end - start) * k / pieces for k in range(pieces + 1))
        return tuple((self.Xc + self.R * math.sin(a), self.Yc - self.R * math.cos(a)) for a in angles)


def points_of(shape: Arc | Points) -> Points:
    return shape.points() if isinstance(shape, Arc) else shape


class Zone(NamedTuple):
    """A soil between two lines that run across the window."""

    top: Points
    bottom: Points


class Label(NamedTuple):
    """`at` is the middle of the text, but where a note or a key starts."""

    at: Point
    text: str


class Dimension(NamedTuple):
    start: Point
    end: Point
    label: Label


class Scene:
    """What each pen draws. `ground` is the line on which loads stand, and `under` what lies beneath."""

    def __init__(self, view: View, ground: Points = (), under: Paper | None = None) -> None:
        self.view, self.ground = view, ground
        self.zones: dict[str, Zone] = {}
        self.strokes: dict[str, list[Points | Arc]] = defaultdict(list)
        self.labels: dict[str, list[Label]] = defaultdict(list)
        self.dimensions: list[Dimension] = []
        self.numbers: list[float | None] = []
        self.paper = under.copy() if under else Paper(*view.paper)
        self._unruled: list[Points | Arc] = []

    def line(self, pen: str, *points: Point) -> None:
        self.draw(pen, points)

    def draw(self, pen: str, shape: Points | Arc) -> None:
        self.strokes[pen].append(shape)
        self._unruled.append(shape)

    def arrow(self, pen: str, tip: Point, dx: float, dy: float) -> Point:
        """One that runs (dx, dy) points to its tip. Returns its tail."""
        ux, uy = (5 * d / math.hypot(dx, dy) for d in (dx, dy))
        barbs = (self.view.moved(tip, -ux - side * uy, -uy + side * ux) for side in (0.4, -0.4))
        tail = self.view.moved(tip, -dx, -dy)
        self.line(pen, tail, tip, *barbs, tip)
        return tail

    def label(self, at: Point, text: str, side: str = "", pen: str = "text", away: int = 1) -> None:
        """Text to the left, right, top or bottom of a place. It gives way to what is drawn, upward if `away` is 1."""
        self.labels[pen].append(self._placed(at, text, side, away))

    def tag(self, at: Point, text: str) -> None:
        """Text that gives way to nothing, since it names what it stands on."""
        self.labels["text"].append(Label(at, text))
        self.paper.write(*self.view.on_paper(at), width_of(text))

    def note(self, x: float, y: float, text: str, pen: str = "note") -> None:
        """Text that starts at a place on the paper. A pen for a key puts its soil's colour there."""
        self.labels[pen].append(Label(self.view.place(x, y), text))
        self.paper.write(x + LETTER / 2 + width_of(text) / 2, y, width_of(text))

    def dimension(self, start: Point, end: Point, text: str, side: str) -> None:
        """Left out if it has no length, or does not lie in the window."""
        if math.dist(start, end) > 1e-6 and all(self.view.window.holds(*p) for p in (start, end)):
            middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
            label = self._placed(middle, text, side, -1 if side == "b" else 1)
            self.dimensions.append(Dimension(start, end, label))

    def ruled(self) -> Paper:
        """The paper, with every line so far."""
        while self._unruled:
            self.paper.rule([self.view.on_paper(point) for point in points_of(self._unruled.pop())])
        return self.paper

    def _placed(self, at: Point, text: str, side: str, away: int) -> Label:
        (x, y), width, frame, paper = self.view.on_paper(at), width_of(text), self.view.frame, self.ruled()
        x += (width / 2 + 3) * (("r" in side) - ("l" in side))
        y += (LETTER / 2 + 2) * (("t" in side) - ("b" in side))
        x = max(min(x, frame.right - width / 2), width / 2 + 1)
        low, high = frame.bottom + LETTER / 2, self.view.paper[1] - LETTER / 2 - 1
        y = max(min(y, high), low)
        least, best = math.inf, y
        for shift in _SHIFTS:
            cost, tried = _COST_OF_SHIFT * abs(shift), y + away * shift
            if cost < least and low <= tried <= high:
                least, best = min((least, best), (cost + paper.clutter(x, tried, width), tried))
        paper.write(x, best, width)
        return Label(self.view.place(x, best), text)


def shortened(text: str, most: int = 12) -> str:
    """A user's name for something, on one line."""
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"
