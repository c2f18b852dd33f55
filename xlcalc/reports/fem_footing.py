"""The report of a plate on reinforced ground."""

from typing import Any

from xlcalc.functions.registry import Grid
from xlcalc.inputs.fem import MOST_LAYERS
from xlcalc.inputs.fem_footing import GRID, GROUND, JOINT, LOAD, SETTINGS, footing_of
from xlcalc.inputs.fields import Values
from xlcalc.reports.fem import stored
from xlcalc.reports.fem.method import write_group, write_method
from xlcalc.reports.fem.results import Wording, write_results
from xlcalc.reports.kit import charts
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import all_of, call, or_else
from xlcalc.reports.kit.figure import Figure, Margins, Point, arrows
from xlcalc.reports.kit.front import Front
from xlcalc.reports.kit.page import Page


def write(book: Book) -> None:
    page = Page(book, "計算書")
    front, section = Front(page), _section(book)
    page.heading("1. 解析条件", 1)
    section.print_on(page, "解析モデル（単位 m）")
    for group in (GROUND, LOAD, GRID, JOINT, SETTINGS):
        write_group(page, group)
    write_method(page, "左右対称なので右半分を解く。地盤の初期応力は自重と静止土圧係数から与える。")
    write_results(
        page, front, section, Wording("平均載荷圧", "載荷中心の沈下量", "中心からの距離", "中心からの距離")
    )


def stored_blocks(values: Values, study: Any) -> dict[str, Grid]:
    footing = footing_of(values)
    right = min(max(0.6 * footing.L, 2.5 * footing.B), footing.width / 2)
    floor = -min(max(2 * footing.B, 1.5 * max(footing.depths), 0.6 * right), footing.depth)
    edge, tall = footing.B / 2, -floor / 25
    outline = [[(0, 0), (right, 0), (right, floor), (0, floor), (0, tall), (edge, tall), (edge, 0)]]
    return stored.blocks(values, study, stored.Scene((0, right, floor, tall), outline))


def _section(book: Book) -> Figure:
    half, floor = book.work(book["ground_width"] / 2), book.work(-book["ground_depth"])
    edge, end = book.work(book["B"] / 2), book.work(book["L"] / 2)
    figure = Figure(book, (-half, half), (floor, 0), 170, Margins(65, 55, 32, 42))
    figure.shade("back", -half, half, floor, 0)
    figure.line(charts.GROUND, [(-half, 0), (half, 0), (half, floor), (-half, floor), (-half, 0)])
    figure.line(charts.GUIDE, [(0, 0), (0, floor)])
    figure.line(charts.LOAD, arrows(-edge, 0, edge, 0))
    reinforced = call("NOT", book["interface"].equals("none"))
    levels = [-(book["D"] + k * or_else(book["spacing"], 0)) for k in range(MOST_LAYERS)]
    layers = [([(-end, y), (end, y)], all_of(reinforced, book["layers"] > k)) for k, y in enumerate(levels)]
    figure.lines(charts.REINFORCEMENT, layers)
    figure.label(
        Point(end, levels[0], 2),
        "L = ",
        book["L"],
        side="r",
        color=charts.REINFORCEMENT.color,
        when=reinforced,
    )
    figure.width_mark(-edge, edge, 0, 20, "B = ", book["B"])
    figure.width_mark(-half, half, floor, -10, book["ground_width"])
    figure.height_mark(floor, 0, half, 8, book["ground_depth"])
    figure.height_mark(levels[0], 0, -half, -8, "D = ", book["D"], when=reinforced)
    return figure
