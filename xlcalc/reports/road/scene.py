"""A drawing as plain lines, text and dimensions, which DXF, SXF and a workbook can each hold."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xlcalc.reports.kit.styles import text_width

Point = tuple[float, float]


class Pen(NamedTuple):
    """`width` is in millimetres on paper."""

    layer: str
    color: str = "000000"
    width: float = 0.18
    dashed: bool = False


class Line(NamedTuple):
    pen: Pen
    points: tuple[Point, ...]


class Text(NamedTuple):
    """`across` and `up` say where `at` lies in the text's own box: 0, 0.5 or 1. Upright text reads upward."""

    pen: Pen
    at: Point
    words: str
    size: float
    across: float = 0.0
    up: float = 0.0
    upright: bool = False

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top."""
        (x, y), length = self.at, text_width(self.words) * self.size / 2
        if self.upright:
            left, bottom = x - (1 - self.up) * self.size, y - self.across * length
            return left, bottom, left + self.size, bottom + length
        left, bottom = x - self.across * length, y - self.up * self.size
        return left, bottom, left + length, bottom + self.size


class Dimension(NamedTuple):
    """Level or upright, drawn from `start` to `end`."""

    pen: Pen
    start: Point
    end: Point
    words: str
    size: float

    @property
    def upright(self) -> bool:
        return self.start[0] == self.end[0]

    @property
    def label(self) -> Text:
        (x1, y1), (x2, y2), gap = self.start, self.end, self.size / 5
        at = ((x1 + x2) / 2 - gap * self.upright, (y1 + y2) / 2 + gap * (not self.upright))
        return Text(self.pen, at, self.words, self.size, 0.5, 0.0, self.upright)

    def strokes(self) -> Iterator[Line]:
        yield Line(self.pen, (self.start, self.end))
        tick = self.size / 4
        for x, y in (self.start, self.end):
            yield Line(self.pen, ((x - tick, y - tick), (x + tick, y + tick)))


@dataclass
class Scene:
    """`mm` is how many of its units make a millimetre on paper."""

    mm: float = 1.0
    lines: list[Line] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)

    def line(self, pen: Pen, *points: Point) -> None:
        distinct = [point for k, point in enumerate(points) if not k or point != points[k - 1]]
        if len(distinct) > 1:
            self.lines.append(Line(pen, tuple(distinct)))

    def box(self, pen: Pen, left: float, bottom: float, right: float, top: float) -> None:
        self.line(pen, (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))

    def text(
        self, pen: Pen, at: Point, words: str, size: float, across: float = 0.0, up: float = 0.0, upright: bool = False
    ) -> None:  # fmt: skip
        """`size` is in millimetres on paper."""
        if words := words.replace("\n", " ").strip():
            self.texts.append(Text(pen, at, words, size * self.mm, across, up, upright))

    def extents(self) -> tuple[float, float, float, float]:
        boxes = [text.box for text in self.texts]
        points = [
            *(p for line in self.lines for p in line.points),
            *(b[k : k + 2] for b in boxes for k in (0, 2)),
        ]
        xs, ys = zip(*points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def add(self, other: "Scene", scale: float, origin: Point) -> None:
        def move(point: Point) -> Point:
            return origin[0] + scale * point[0], origin[1] + scale * point[1]

        self.lines += [line._replace(points=tuple(map(move, line.points))) for line in other.lines]
        self.texts += [text._replace(at=move(text.at), size=scale * text.size) for text in other.texts]
        self.dimensions += [
            d._replace(start=move(d.start), end=move(d.end), size=scale * d.size) for d in other.dimensions
        ]
