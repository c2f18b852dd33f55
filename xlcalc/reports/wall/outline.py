"""The shape that every drawing of a wall starts from. The origin is the toe."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.functions.wall_site import COVER_ROWS, SITE
from xlcalc.reports.kit import names
from xlcalc.reports.kit.book import Book, column_range
from xlcalc.reports.kit.charts import GROUND, LOAD, OUTLINE, REINFORCEMENT, THIN
from xlcalc.reports.kit.expr import Expr, Term, Value, call, greatest, if_, least, or_else, xl
from xlcalc.reports.kit.figure import Figure, Margins, Point, arrows

LIVE, DEAD, SNOW = "活荷重", "死荷重", "雪荷重等"


class Load(NamedTuple):
    """Its cells are blank where there is no such load. Positions are behind the crest."""

    q: Value
    start: Value
    end: Value
    kind: Term


def wall_call(book: Book, function: str, suffix: str, *more: Term) -> Expr:
    """A call on the whole wall, in the load case that has this suffix."""
    return call(function, book.form.kind, Expr(names.STAGED), "seismic" if suffix else "normal", *more)


def site_of(book: Book) -> dict[str, Value]:
    """What is read off the cross-section."""
    found = book.array(call("GEO_WALL_SITE", book.form.kind, Expr(names.STAGED)), 1, len(SITE))
    return dict(zip(SITE, found[0], strict=True))


class Outline:
    """`layers` are (height above the base, length). `drawn` are the loads that drawings show, if not all."""

    def __init__(
        self,
        book: Book,
        H: Value,
        n: Value,
        n1: Value,
        berm: Value,
        loads: Sequence[Load],
        drawn: Sequence[Load] = (),
    ) -> None:
        self.book, self.H, self.n, self.n1, self.berm, self.loads = book, H, n, n1, berm, loads
        self.site = site_of(book)
        self.H1 = book.work(book["H1"].at(or_else(book["H1"], self.site["H1"]).formula))
        self.surveyed = self.site["surveyed_top"].equals(1)
        wanted = if_(book.ok, self.surveyed, call("FALSE"))
        pieces = book.array(call("GEO_WALL_COVER", book.form.kind, Expr(names.STAGED)), COVER_ROWS, 3, wanted)
        self._cover = [Expr(column_range(cells)) for cells in zip(*pieces, strict=True)]
        self.crest = book.work(n * H)
        self.shoulder = book.work(self.crest + berm + n1 * self.H1)
        self.layers: Sequence[tuple[Expr, Expr]] = ()
        self._drawn = drawn or loads
        self.drawn = [
            (x.start, x.end, *(book.work(self.fill_height(at), when=at.is_given) for at in (x.start, x.end)))
            for x in self._drawn
        ]

    def fill_height(self, x: Expr) -> Expr:
        """The fill's height at x behind the crest."""
        sloping = greatest(least((x - self.berm) / self.n1, self.H1), 0)
        piece = call("MATCH", call("ROUND", x, 9), self._cover[0], 1)
        start, height, slope = (call("INDEX", column, piece) for column in self._cover)
        plain = if_(self.n1.equals(0), if_(x >= self.berm, self.H1, 0), sloping)
        return if_(self.surveyed, height + slope * (x - start), plain).shown_as(sloping)

    def wall(self, right: Term, height: float, when: Expr | None = None) -> Figure:
        figure = Figure(self.book, (0, right), (0, self.H + self.H1), height, Margins(95, 75, 24, 34), when)
        self.draw_ground(figure, Point(0, 0, -24))
        figure.lines(THIN, [([(x, y), (figure.right, y)], None) for x, y in ((0, 0), (self.crest, self.H))])
        figure.height_mark(0, self.H, 0, -36, "H = ", self.H)
        figure.label((self.crest * 0.8, self.H * 0.8), "1:", self.n, side="l", when=self.n > 0)
        return figure

    def draw_ground(self, figure: Figure, start: Point) -> None:
        foot = (figure.within(self.crest + self.berm), self.H)
        figure.line(OUTLINE, [start, (0, 0), (self.crest, self.H), foot])
        end = figure.keep(self.H + self.fill_height(figure.right - self.crest))
        figure.line(GROUND, [foot, (figure.within(self.shoulder), end), (figure.right, end)])

    def draw_layers(self, figure: Figure) -> None:
        figure.lines(REINFORCEMENT, [([(self.n * y, y), (self.n * y + L, y)], None) for y, L in self.layers])

    def with_loads(self, right: Expr) -> Expr:
        """Distant loads are cut off, or they would dwarf the wall."""
        return greatest(
            right,
            self.crest + least(call("MAX", *(end for _, end, _, _ in self.drawn)), 3 * self.H) + self.H / 8,
        )

    def draw_loads(self, figure: Figure, seismic: bool = False) -> None:
        strokes = []
        for k, (start, end, zy1, zy2) in enumerate(self.drawn):
            x1, x2 = (figure.keep(figure.within(self.crest + x)) for x in (start, end))
            seen = self.crest + start < figure.right
            seen = call("AND", seen, xl("{}<>{}", self._drawn[k].kind, LIVE)) if seismic else seen
            strokes.append((arrows(x1, self.H + zy1, x2, self.H + zy2), seen))
            above = Point((x1 + x2) / 2, self.H + greatest(zy1, zy2), 0, 10 + 9 * (k % 2))
            figure.label(above, f"q{k + 1}" if len(self.drawn) > 1 else "q", color=LOAD.color, when=seen)
        figure.lines(LOAD, strokes)
