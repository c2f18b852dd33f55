"""The Terre Armée wall's drawings. The origin is the back of the panel, at its foot."""

from xlcalc.inputs.terre_armee import EVERYWHERE
from xlcalc.reports.kit.book import Book, Column
from xlcalc.reports.kit.charts import GUIDE, LOAD, OUTLINE, SLIP
from xlcalc.reports.kit.expr import Expr, Term, Value, call, greatest, if_, or_else, rounded, term
from xlcalc.reports.kit.figure import Figure, Point
from xlcalc.reports.wall.outline import LIVE, SNOW, Load, Outline


class Drawings(Outline):
    def __init__(self, book: Book) -> None:
        H = book.work(rounded(book["Hw"] + book["Ht"], 3).about("H", "全壁高", "m"))
        self.Bb = book.work(book["Bb"].at(or_else(book["Bb"], 0).formula))
        berm = book.work(
            greatest(or_else(book["Bt"], 0) - book["Tw"], 0).about(
                "Bt'", "壁背面から法尻までの幅 Bt － Tw", "m"
            )
        )
        n1 = book.work(if_(or_else(book["H1"], 0) > 0, self.Bb / book["H1"], 0).about("n1"))
        self.loaded = book.work(book["load_q"] > 0)
        self.w = book.work(book["snow_q"].at(or_else(book["snow_q"], 0).formula))
        live = (book["load_q"], book["load_XL"] - book["Tw"], book["load_XR"] - book["Tw"])
        # A table of loads has no gaps, so the snow moves up when there is no live load.
        snow, snowy = (self.w, term(0), term(EVERYWHERE)), self.w > 0
        first = [book.work(if_(self.loaded, a, if_(snowy, b))) for a, b in zip(live, snow, strict=True)]
        second = [book.work(if_(self.loaded, if_(snowy, b))) for b in snow]
        loads = [
            Load(first[0], first[1], first[2], if_(self.loaded, LIVE, SNOW)),
            Load(second[0], second[1], second[2], SNOW),
        ]
        q, start, end = (book.work(if_(self.loaded, x)) for x in live)
        super().__init__(book, H, book.work(term(0)), n1, berm, loads, drawn=[Load(q, start, end, LIVE)])

    def section(self) -> Figure:
        figure = self._panel(self.with_loads(self.shoulder + self.H / 3), 215)
        has_fill = self.H1 > 0
        figure.height_mark(self.H, self.H + self.H1, figure.right, 10, "H1 = ", self.H1, when=has_fill)
        figure.height_mark(0, self.book["Hw"], figure.right, 10, "Hw = ", self.book["Hw"])
        figure.width_mark(
            self.berm, figure.within(self.shoulder), self.H, -8, "Bb = ", self.Bb, when=has_fill
        )
        return figure

    def virtual_wall(self, Ha: Value, H3: Value) -> Figure:
        Hw = self.book["Hw"]
        figure = self._panel(self.with_loads(greatest(self.H, 0.5 * Ha)), 215)
        figure.line(GUIDE, [(0, 0), (0.3 * Ha, Ha), (figure.right, Ha)])
        figure.label((0.15 * Ha, Ha / 2), "1:0.3", side="r")
        figure.height_mark(0, Ha, figure.right, 10, "Ha = ", Ha)
        figure.height_mark(Hw, Hw + H3, self.H / 2, 0.01, "H3 = ", H3)
        figure.width_mark(0, self.H / 2, Hw, -4, "H/2")
        return figure

    def layout(self, Ha: Value, lengths: Column, count: Value) -> Figure:
        longest, shortest = (call(name, lengths.range).about("L") for name in ("MAX", "MIN"))
        figure = self._panel(self.with_loads(longest + self.H / 6), 225)
        self.draw_layers(figure)
        for pen, kh in ((SLIP, term(0)), (SLIP._replace(width=0.75, dash="dash"), self.book["kh"])):
            width = (0.6 + kh) * Ha / 2
            figure.line(pen, [(0, 0), (width, Ha / 2), (width, Ha)])
        figure.height_mark(0, Ha, figure.right, 10, "Ha = ", Ha)
        span = if_(shortest.equals(longest), "", call("TEXT", shortest, "0.000～"))
        figure.label(Point(longest / 2, 0, 0, -3), "L = ", span, longest, "（", count, " 段）", side="b")
        return figure

    def _panel(self, right: Term, height: float) -> Figure:
        figure, Tw, Hw = self.wall(right, height), self.book["Tw"], self.book["Hw"]
        figure.line(OUTLINE, [(-Tw, 0), (-Tw, self.H), (0, self.H), (0, Hw), (-Tw, Hw)])
        self.draw_loads(figure)
        snowy: Expr = self.w > 0
        figure.label(
            Point(0, self.H + self.H1, 0, 12), "w = ", self.w, "（全面）", color=LOAD.color, when=snowy
        )
        return figure
