"""The drawings of the checks that both kinds of wall share."""

from collections.abc import Sequence

from xlcalc.reports.kit.charts import GUIDE, REINFORCEMENT, SLIP
from xlcalc.reports.kit.expr import Expr, Value, call, cos, greatest, if_, least, sin
from xlcalc.reports.kit.figure import Figure, Margins, Point, arc
from xlcalc.reports.kit.page import Page
from xlcalc.reports.wall.ground import Ground


def wedge(page: Page, ground: Ground, suffix: str, P: Value, end: tuple[Value, Value], lean: Expr) -> Figure:
    o, L, height = ground.outline, ground.L, ground.site["height"]
    back = L + (o.crest + ground.site["top"] - L) * height / o.H
    figure = o.wall(greatest(least(end[0], back + 4 * height), back, L) + o.H / 4, 190, page.guard)
    o.draw_loads(figure, seismic=bool(suffix))
    figure.line(REINFORCEMENT, [(0, 0), (L, 0), (back, height)])
    seen = figure.keep(least(1, (figure.right - L) / greatest(end[0] - L, 0.001)))
    figure.line(SLIP, [(L, 0), (L + (end[0] - L) * seen, end[1] * seen)])
    at = (L + (back - L) / 3, height / 3)
    barbs = ((34, 0), (0, 0), (7, 20), (0, 0), (7, -20))
    figure.line(SLIP, [Point(*at, size * cos(lean + turn), size * sin(lean + turn)) for size, turn in barbs])
    figure.label(at, "P = ", P, side="l", color=SLIP.color)
    figure.width_mark(0, L, 0, -6, "L = ", L)
    return figure


def sheet(page: Page, ground: Ground, y: Value, L: Value) -> Figure:
    o = ground.outline
    figure = o.wall(o.crest + L + o.H / 2, 170, page.guard)
    figure.line(SLIP, [(o.n * y, y), (o.n * y + L, y), (o.crest + L, o.H)])
    return figure


def circle(page: Page, ground: Ground, found: dict[str, Value], suffix: str) -> Figure:
    o, (Xc, Yc, R, x1, x2) = ground.outline, (found[name] for name in ("Xc", "Yc", "R", "x1", "x2"))
    near = R <= 3 * (o.H + o.H1)
    x = (least(x1, if_(near, Xc, 0), 0), x2)
    figure = _section(page, ground, x, (least(if_(Xc > x1, Yc - R, 0), 0), if_(near, Yc, 0)), suffix)
    points = arc(Xc, Yc, R, x1, x2, figure)
    figure.line(SLIP, points)
    figure.line(GUIDE, [points[0], (Xc, Yc), points[-1]], when=near)
    figure.label(
        Point(if_(near, Xc, 0), if_(near, Yc, o.H + o.H1), 0, 3), "Fs = ", found["Fs"], color=SLIP.color
    )
    return figure


def path(page: Page, ground: Ground, points: Sequence[tuple[Value, Value]], Fs: Value, suffix: str) -> Figure:
    """Points that are not used are blank."""
    x, y = ((call("MIN", *cells), call("MAX", *cells)) for cells in zip(*points, strict=True))
    figure = _section(page, ground, x, y, suffix)
    figure.line(SLIP, [(a + 0, b + 0) for a, b in points])
    figure.label(Point(0, ground.outline.H, 0, 3), "Fs = ", Fs, side="l", color=SLIP.color)
    return figure


def _section(page: Page, ground: Ground, x: tuple[Expr, Expr], y: tuple[Expr, Expr], suffix: str) -> Figure:
    o = ground.outline
    across = (x[0] - o.H / 3, greatest(x[1], o.crest + ground.site["top"]) + o.H / 3)
    figure = Figure(
        page.book,
        across,
        (y[0] - o.H / 3, greatest(o.H + o.H1, y[1])),
        200,
        Margins(30, 60, 10, 28),
        page.guard,
    )
    o.draw_ground(figure, Point(figure.left, 0))
    o.draw_loads(figure, bool(suffix))
    return figure
