"""1.1 設計条件."""

from dataclasses import dataclass

from xlcalc.methods.geotextile.circles import GREATEST_COHESION
from xlcalc.reports.geotextile.outline import SlopeOutline
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import Value, call, if_, least, or_else, phrase
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import DASH, Entry, Rows, if_given, quantities
from xlcalc.reports.wall.conditions import with_source


@dataclass(frozen=True)
class Conditions:
    """What later sections take from this one: the design cohesion, a row per load, a row per material."""

    c: Value
    BL: Column
    zy1: Column
    zy2: Column
    TA: Column
    TAE: Column


def write_conditions(page: Page, outline: SlopeOutline) -> Conditions:
    book = page.book
    page.heading("1.1 設計条件", 2)
    page.heading("1.1.1 検討断面寸法", 3)
    outline.figures.near(page, "sizes", "検討断面（単位 m）", loads=False)
    quantities(
        page,
        book["H"],
        book["n"],
        (outline.H1, if_(outline.surveyed, "地表面は入力した線による")),
        *(if_given(book[name]) for name in ("n1", "berm", "facing")),
        title="断面寸法",
    )

    page.heading("1.1.2 盛土材料", 3)
    c = book.work(book["c"].at(least(book["c"], GREATEST_COHESION).formula), "out_c")
    capped = if_(
        book["c"] > GREATEST_COHESION, phrase("入力値 ", book["c"], " を 10 に制限"), "内的安定では 10 以下"
    )
    quantities(page, with_source(book, "gamma"), with_source(book, "phi"), (c, capped), title="土質定数")
    tested = book["phi_star"].is_given
    quantities(
        page,
        *(Entry(book[name], when=call("NOT", tested)) for name in ("alpha1", "alpha2")),
        *(if_given(book[name], "引抜き試験値") for name in ("c_star", "phi_star")),
        title="定着長の計算に用いる定数",
    )

    loads = _write_loads(page, outline)
    strengths = _write_materials(page)

    page.heading("1.1.5 安全率および設計水平震度", 3)
    quantities(
        page,
        *(book[name] for name in ("Fs_slip", "Fs_slip_eq", "Fs_pull", "Fs_pull_eq")),
        with_source(book, "kh"),
        title="安全率と設計水平震度",
    )
    return Conditions(c, *loads, *strengths)


def _write_loads(page: Page, outline: SlopeOutline) -> tuple[Column, Column, Column]:
    book = page.book
    count, kind, name = book.count("load_q"), book.column("load_kind"), book.column("load_name")
    page.heading("1.1.3 上載荷重", 3)
    with page.only_if(count.equals(0)):
        page.text("上載荷重はない。")
    with page.only_if(count > 0):
        outline.figures.near(page, "loading", "荷重図（単位 kN/m²）")
        table = Rows(page, 10, count, "上載荷重一覧表")
        table.column("記号", "", "", lambda i: f"q{i + 1}", "General")
        kinds = [if_(k.equals("live"), "活荷重", "死荷重") for k in kind.cells]
        table.column("荷重名称", "", "", lambda i: or_else(name[i], kinds[i]), "General", span=3)
        table.column("分類", "", "", lambda i: kinds[i], "General")
        table.show(book.column("load_q"), "荷重強度", span=2)
        start, end = (
            table.show(book.column("load_start"), "開始位置"),
            table.show(book.column("load_end"), "終了位置"),
        )
        BL = table.column("載荷幅", "BL", "m", lambda i: end[i] - start[i])
        zy1 = table.column("開始高さ", "zy1", "m", lambda i: outline.fill_height(start[i]))
        zy2 = table.column("終了高さ", "zy2", "m", lambda i: outline.fill_height(end[i]))
        page.note("位置は補強土の法肩から、高さは補強土天端から測る。地震時には死荷重だけを載せる。")
    return BL, zy1, zy2


def _write_materials(page: Page) -> tuple[Column, Column]:
    book = page.book
    page.heading("1.1.4 補強材（ジオテキスタイル）材料", 3)
    page.text("設計引張強さは、最大引張強さを 4 つの材料安全率で割って求め、小数第 2 位以下を切り捨てる。")
    page.formula("TA", ("Tmax", "Fcr・FD・FC・FB"), "　　TAE ＝ λ・TA")
    title = phrase("補強材の設計引張強さ（", or_else(book["reinforcement"], "ジオテキスタイル"), "）")
    table = Rows(page, 10, book.count("material_Tmax"), title)
    table.numbers("材料", "No")
    table.show(book.column("material_name"), "規　格", span=3)
    Tmax = table.show(book.column("material_Tmax"), "")
    Fcr, FD, FC, FB = (
        table.show(book.column(f"material_{factor}"), "") for factor in ("Fcr", "FD", "FC", "FB")
    )
    TA = table.column(
        "常時", "TA", "kN/m", lambda i: Tmax[i] / (Fcr[i] * FD[i] * FC[i] * FB[i]), 1, how="ROUNDDOWN"
    )
    TAE = table.column("地震時", "TAE", "kN/m", lambda i: book["lambda"] * TA[i], 1, how="ROUNDDOWN")
    price = book.column("material_price")
    table.column("製品単価", "", "円/m²", lambda i: or_else(price[i], DASH), "#,##0")
    page.where(
        ("TA", "常時の設計引張強さ", "kN/m"),
        ("TAE", "地震時の設計引張強さ", "kN/m"),
        *(
            (f.symbolic, f.label, f.unit)
            for f in (book.column(f"material_{k}")[0] for k in ("Tmax", "Fcr", "FD", "FC", "FB"))
        ),
        book["lambda"],
    )
    return TA, TAE
