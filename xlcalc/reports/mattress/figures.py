"""The mattress's three drawings. The origin is the middle of its underside."""

from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.charts import GROUND, GUIDE, LOAD, OUTLINE, REINFORCEMENT, SLIP
from xlcalc.reports.kit.expr import Expr, Value, cos, greatest, sin, tan
from xlcalc.reports.kit.figure import Figure, Margins, Point, arrows

_GROUND_SHOWN = 26  # points


def conditions(book: Book, H: Value) -> Figure:
    figure, top, half, _ = _section(book, H, 170)
    figure.width_mark(-top, top, H, 26, "B = ", book["B"])
    figure.height_mark(0, H, figure.right, 8, "H = ", H)
    figure.height_mark(H, H + book["Df"], figure.left, -8, "Df = ", book["Df"], when=book["Df"] > 0)
    figure.label((0, H / 2), "γm = ", book["gamma_m"], "　φm = ", book["phi_m"], "°", side="ctr")
    figure.label(
        Point(0, 0, 0, -8),
        "γs = ",
        book["gamma_s"],
        "　φs = ",
        book["phi_s"],
        "°　Cs = ",
        book["c_s"],
        side="b",
    )
    figure.label(Point(half, H + book["Df"] / 2), "γ1 = ", book["gamma_1"], side="ctr", when=book["Df"] > 0)
    return figure


def spreading(book: Book, H: Value) -> Figure:
    figure, top, half, _ = _section(book, H, 150)
    _reaction(figure, half, "p")
    for side in (-1, 1):
        edge, theta = side * top, book["theta"]
        figure.line(
            SLIP,
            [
                (edge, 0),
                (edge, H),
                *(Point(edge, H / 2, dx, dy) for dx, dy in ((0, 4), (-3, -2), (3, -2), (0, 4))),
            ],
        )
        figure.line(SLIP, [(edge, 0), Point(edge, 0, side * 34 * cos(theta), 34 * sin(theta))])
    figure.label(
        Point(top, 0, 34 * cos(book["theta"]), 34 * sin(book["theta"])), "Td", side="r", color=SLIP.color
    )
    figure.label(Point(-top, H / 2, 3), "せん断抵抗", side="r", color=SLIP.color)
    figure.label(Point(top, H, 6, -13), "α", side="ctr")
    return figure


def two_layers(book: Book, H: Value) -> Figure:
    figure, _, half, edge = _section(book, H, 150)
    _reaction(figure, half, "qa")
    for side in (-1, 1):
        figure.line(LOAD, arrows(side * half, 0, side * edge, 0, 9))
    figure.label(Point(edge, 0, 4, 4), "γ1・Df ＋ γm・H", side="r", color=LOAD.color)
    figure.width_mark(-half, half, 0, -30, "B' = ", (2 * half).about(""))
    return figure


def _section(book: Book, H: Value, height: float) -> tuple[Figure, Expr, Expr, Expr]:
    """Also half the widths of the load, of its spread and of the mattress as drawn."""
    top, Df = book.work(book["B"] / 2), book["Df"]
    half = book.work(top + H * tan(book["alpha"]))
    edge = book.work(1.25 * half)
    figure = Figure(
        book, (-1.1 * edge, 1.1 * edge), (0, greatest(H + Df, 0.01)), height, Margins(75, 85, 46, 42)
    )
    under = -_GROUND_SHOWN / figure.scale
    figure.shade("ground", figure.left, figure.right, under, 0)
    for left, right in ((figure.left, -top), (top, figure.right)):
        figure.shade("back", left, right, 0, H + Df)
    figure.shade("block", -edge, edge, 0, H)
    figure.line(REINFORCEMENT, [(-edge, 0), (edge, 0), (edge, H), (-edge, H), (-edge, 0)])
    figure.lines(GROUND, [([(side * 1.1 * edge, H + Df), (side * top, H + Df)], None) for side in (-1, 1)])
    figure.line(OUTLINE, [(-top, H + Df), (-top, H), (top, H), (top, H + Df)])
    figure.lines(GUIDE, [([(side * top, H), (side * half, 0)], None) for side in (-1, 1)])
    figure.line(LOAD, arrows(-top, H, top, H))
    figure.label(Point(0, H, 0, 11), "q = ", book["q"], color=LOAD.color)
    return figure, top, half, edge


def _reaction(figure: Figure, half: Expr, symbol: str) -> None:
    figure.line(LOAD, arrows(-half, 0, half, 0, -12))
    figure.label(Point(0, 0, 0, -11), symbol, side="b", color=LOAD.color)
