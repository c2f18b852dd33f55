"""The report of a reinforced fill on layered ground."""

from itertools import accumulate, cycle
from typing import Any

from xlcalc.figures import pens
from xlcalc.functions.registry import Grid
from xlcalc.inputs.fem import SOIL
from xlcalc.inputs.fem_embankment import FILL, JOINT, LAYERS, SETTINGS, SHAPE, STRATA, embankment_of
from xlcalc.inputs.fields import Values
from xlcalc.reports.fem import stored
from xlcalc.reports.fem.method import write_group, write_method
from xlcalc.reports.fem.results import Wording, write_results
from xlcalc.reports.kit import charts
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import call, or_else
from xlcalc.reports.kit.figure import Figure, Margins, Point
from xlcalc.reports.kit.front import Front
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import DASH, Rows


def write(book: Book) -> None:
    page = Page(book, "計算書")
    front, section = Front(page), _section(book)
    page.heading("1. 解析条件", 1)
    section.print_on(page, "解析モデル（単位 m）")
    write_group(page, SHAPE)
    table = Rows(page, LAYERS.capacity, book.count("layer_height"), LAYERS.title)
    table.numbers(span=4)
    for name in ("layer_height", "layer_length"):
        table.show(book.column(name), book[name].label, 4)
    write_group(page, FILL)
    table = Rows(page, STRATA.capacity, book.count("stratum_thickness"), STRATA.title)
    table.show(book.column("stratum_name"), "土質名", 2)
    table.show(book.column("stratum_thickness"), "層厚")
    for name, field in SOIL.items():
        column = book.column(f"stratum_{name}")
        cells = [or_else(cell, DASH) for cell in column.cells]
        table.column("", field.symbol, field.unit, cells, column[0].format, 2 if name == "E" else 1)
    write_group(page, JOINT)
    write_group(page, SETTINGS)
    write_method(page, "基礎地盤の初期応力は自重と静止土圧係数から与え、盛土の自重を物体力として載せる。")
    words = Wording("盛土荷重", "地表面の最大沈下量", "のり面からの距離", "のり尻からの距離")
    write_results(page, front, section, words)


def stored_blocks(values: Values, study: Any) -> dict[str, Grid]:
    fill = embankment_of(values)
    H, crest = fill.H, fill.slope * fill.H
    left, right = -min(H / 2, fill.front), crest + min(fill.reach + H / 2, fill.back)
    floor = max(-H / 2, float(fill.floors[-1]))
    outline = [[(right, 0), (left, 0), (left, floor), (right, floor), (right, H), (crest, H), (0, 0)]]
    return stored.blocks(values, study, stored.Scene((left, right, floor, H), outline))


def _section(book: Book) -> Figure:
    H, thickness = book["H"], book.column("stratum_thickness")
    crest, left = book.work(book["slope"] * H), book.work(-book["front"])
    right, floor = book.work(crest + book["back"]), book.work(-call("SUM", thickness.range))
    figure = Figure(book, (left, right), (floor, H), 220, Margins(60, 70, 30, 14))
    floors = [figure.keep(-depth) for depth in accumulate(thickness.cells)]
    figure.shade("block", 0, right, 0, H, batter=book["slope"])
    for y, tall, soil in zip(floors, thickness.cells, cycle(pens.STRATA)):
        figure.shade(soil, left, right, y, y + tall)
    figure.line(charts.GROUND, [(left, 0), (right, 0), (right, floor), (left, floor), (left, 0)])
    figure.line(charts.OUTLINE, [(0, 0), (crest, H), (right, H), (right, 0)])
    figure.lines(charts.THIN, [([(left, y), (right, y)], None) for y in floors])
    for y, tall, name in zip(floors, thickness.cells, book.column("stratum_name").cells, strict=True):
        figure.label(Point(left, y + tall / 2), name, " ", tall, side="r", when=tall.is_given)
    layers = zip(book.column("layer_height").cells, book.column("layer_length").cells, strict=True)
    reinforced = call("NOT", book["interface"].equals("none"))
    strokes = [
        ([(book["slope"] * y, y), (book["slope"] * y + L, y)], call("AND", reinforced, y.is_given))
        for y, L in layers
    ]
    figure.lines(charts.REINFORCEMENT, strokes)
    figure.label(Point(crest / 2, H / 2, -4), "1:", book["slope"], side="l")
    figure.height_mark(0, H, right, 8, "H = ", H)
    figure.width_mark(left, 0, floor, -10, book["front"])
    figure.width_mark(crest, right, floor, -10, book["back"])
    return figure
