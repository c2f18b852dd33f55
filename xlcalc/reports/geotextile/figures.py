"""The geotextile wall's drawings. The origin is the toe."""

from xlcalc.reports.kit.book import Book, Column
from xlcalc.reports.kit.charts import GUIDE, LOAD, OUTLINE, SLIP
from xlcalc.reports.kit.expr import Expr, Value, call, greatest, if_, least, or_else, sqrt
from xlcalc.reports.kit.figure import Figure, Margins, Place, Point, arc
from xlcalc.reports.wall.outline import DEAD, LIVE, Load, Outline


class Drawings(Outline):
    def __init__(self, book: Book) -> None:
        n1, berm = (book.work(book[k].at(or_else(book[k], 0).formula)) for k in ("n1", "berm"))
        columns = zip(
            *(book.column(f"load_{name}").cells for name in ("q", "start", "end", "kind")), strict=True
        )
        loads = [Load(q, start, end, if_(kind.equals("dead"), DEAD, LIVE)) for q, start, end, kind in columns]
        super().__init__(book, book["H"], book["n"], n1, berm, loads)
        self.layers = [
            (self.H - h, L)
            for h, L in zip(book.column("layer_depth").cells, book.column("layer_length").cells, strict=True)
        ]

    def section(self) -> Figure:
        figure = self.wall(self.shoulder + self.H, 215)
        has_fill = self.H1 > 0
        figure.height_mark(self.H, self.H + self.H1, figure.right, 10, "H1 = ", self.H1, when=has_fill)
        figure.width_mark(
            self.crest, self.crest + self.berm, self.H + self.H1, 14, "B = ", self.berm, when=has_fill
        )
        slope = (self.shoulder - self.n1 * self.H1 / 2, self.H + self.H1 / 2)
        figure.label(Point(*slope, 2, -1), "1:", self.n1, side="r", when=has_fill)
        return figure

    def loading(self) -> Figure:
        figure = self.wall(self.with_loads(self.shoulder + self.H / 3), 190)
        self.draw_loads(figure)
        return figure

    def circle(self, Xc: Expr, Yc: Expr, R: Expr) -> Figure:
        """The sliding mass alone. The centre is drawn where that leaves the wall a readable size."""
        near = R <= 3.5 * self.H
        end = self._exit(Xc, Yc)
        x, y = (if_(near, Xc, 0), greatest(end, self.crest) + self.H / 4), (0, if_(near, Yc, self.H))
        figure = Figure(self.book, x, y, 200, Margins(90, 90, 20, 22))
        figure.line(OUTLINE, [Point(0, 0, -30), (0, 0), (self.crest, self.H), (figure.right, self.H)])
        figure.line(SLIP, self._arc(figure, Xc, Yc))
        figure.line(GUIDE, [(0, 0), (Xc, Yc), (end, self.H)], when=near)
        figure.height_mark(0, self.H, figure.right, 10, "H = ", self.H)
        figure.label(
            (if_(near, Xc, self.crest), y[1]), "中心 (", Xc, ", ", Yc, ")　R = ", R, color=SLIP.color
        )
        figure.label((0, 0), "(0, 0)", side="b")
        return figure

    def equivalent_fill(self, Xc: Expr, Yc: Expr, Lsmax: Value, H2: Value) -> Figure:
        focus = self.crest + Lsmax
        figure = self.wall(
            greatest(focus, self._exit(Xc, Yc), least(self.shoulder, focus + self.H)) + self.H / 4, 180
        )
        figure.line(SLIP, self._arc(figure, Xc, Yc))
        level = [(self.crest, self.H), (self.crest, self.H + H2), (figure.right, self.H + H2)]
        figure.line(LOAD, level, when=H2 > 0)
        figure.line(GUIDE, [(focus, self.H), Point(focus, self.H + self.H1, 0, 10)])
        figure.width_mark(self.crest, focus, self.H + self.H1, 10, "Lsmax = ", Lsmax)
        figure.height_mark(self.H, self.H + H2, figure.right, 10, "H2 = ", H2)
        return figure

    def load_spread(self, Lsmax: Value) -> Figure:
        focus = self.crest + Lsmax
        figure = self.wall(self.with_loads(focus + self.H / 2), 190)
        self.draw_loads(figure)
        figure.line(SLIP, [(0, 0), (focus, self.H)])
        figure.label(Point(focus, self.H, 0, -9), "着目点", side="r", color=SLIP.color)
        strokes = []
        for start, end, zy1, zy2 in self.drawn:
            x1, x2, y1, y2 = self.crest + start, self.crest + end, self.H + zy1, self.H + zy2
            at_face = if_(self.n < 0.5, (y1 / 2 - x1) / (0.5 - self.n), 0)
            left_y = figure.keep(greatest(at_face, 0))
            right_y = figure.keep(greatest(y2 - 2 * (figure.right - x2), 0))
            strokes.append(([(x1, y1), (x1 - (y1 - left_y) / 2, left_y)], x1 <= figure.right))
            strokes.append(([(x2, y2), (x2 + (y2 - right_y) / 2, right_y)], x2 <= figure.right))
        figure.lines(GUIDE, strokes)
        return figure

    def layout(self, Xc: Expr, Yc: Expr, required: Column, seismic: bool) -> Figure:
        depths, lengths = self.book.column("layer_depth"), self.book.column("layer_length")
        longest = call("MAX", lengths.range).about("L")
        reach = (
            greatest(self.crest + call("MAX", lengths.range, required.range), self._exit(Xc, Yc)) + self.H / 8
        )
        figure = self.wall(reach if seismic else self.with_loads(reach), 215)
        self.draw_loads(figure, seismic)
        self.draw_layers(figure)
        figure.line(SLIP, self._arc(figure, Xc, Yc))
        count = self.book.count("layer_depth")
        last = greatest(count, 1)  # INDEX takes 0 to mean the whole column
        lowest, shortest = self.H - depths.pick(last), call("MIN", lengths.range).about("L")
        span = if_(shortest.equals(longest), "", call("TEXT", shortest, "0.000～"))
        figure.label(
            Point(self.n * lowest + lengths.pick(last) / 2, 0, 0, -3),
            "L = ",
            span,
            longest,
            "（",
            count,
            " 段）",
            side="b",
        )
        return figure

    def _exit(self, Xc: Expr, Yc: Expr) -> Expr:
        return self.book.work(call("IFERROR", Xc + sqrt(Xc**2 + self.H * (2 * Yc - self.H)), ""))

    def _arc(self, figure: Figure, Xc: Expr, Yc: Expr) -> list[Place]:
        return arc(Xc, Yc, figure.keep(sqrt(Xc**2 + Yc**2)), 0, self._exit(Xc, Yc), figure)
