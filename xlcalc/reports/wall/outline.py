"""What the arithmetic of either wall reads of its cross-section. The origin is the toe."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.functions.wall_site import COVER_ROWS, SITE
from xlcalc.reports.kit.book import Book, column_range
from xlcalc.reports.kit.expr import Expr, Term, Value, call, greatest, if_, least, or_else
from xlcalc.reports.wall.figures import Figures

LIVE, DEAD, SNOW = "活荷重", "死荷重", "雪荷重等"


class Load(NamedTuple):
    """Its cells are blank where there is no such load. Positions are behind the crest."""

    q: Value
    start: Value
    end: Value
    kind: Term


def wall_call(book: Book, function: str, suffix: str, *more: Term) -> Expr:
    """A call on the whole wall, in the load case that has this suffix."""
    return call(function, book.form.kind, book.packed, "seismic" if suffix else "normal", *more)


def site_of(book: Book) -> dict[str, Value]:
    """What is read off the cross-section."""
    found = book.array(call("GEO_WALL_SITE", book.form.kind, book.packed), 1, len(SITE))
    return dict(zip(SITE, found[0], strict=True))


class Outline:
    """`layers` are (height above the base, length)."""

    def __init__(
        self,
        book: Book,
        H: Value,
        n: Value,
        n1: Value,
        berm: Value,
        loads: Sequence[Load],
        most_layers: int,
    ) -> None:
        self.book, self.H, self.n, self.n1, self.berm, self.loads = book, H, n, n1, berm, loads
        self.site = site_of(book)
        self.H1 = book.work(book["H1"].at(or_else(book["H1"], self.site["H1"]).formula))
        self.surveyed = self.site["surveyed_top"].equals(1)
        wanted = if_(book.ok, self.surveyed, call("FALSE"))
        pieces = book.array(call("GEO_WALL_COVER", book.form.kind, book.packed), COVER_ROWS, 3, wanted)
        self._cover = [Expr(column_range(cells)) for cells in zip(*pieces, strict=True)]
        self.crest = book.work(n * H)
        self.layers: Sequence[tuple[Expr, Expr]] = ()
        self.figures = Figures(book, most_layers)

    def fill_height(self, x: Expr) -> Expr:
        """The fill's height at x behind the crest."""
        sloping = greatest(least((x - self.berm) / self.n1, self.H1), 0)
        piece = call("MATCH", call("ROUND", x, 9), self._cover[0], 1)
        start, height, slope = (call("INDEX", column, piece) for column in self._cover)
        plain = if_(self.n1.equals(0), if_(x >= self.berm, self.H1, 0), sloping)
        return if_(self.surveyed, height + slope * (x - start), plain).shown_as(sloping)
