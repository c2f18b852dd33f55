"""Chapters 1 to 4: the conditions, the virtual wall, the active zone, and K and f*."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcalc.methods.terre_armee import HIGH_FILL, MOST_ROWS
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import (
    Expr,
    Value,
    any_of,
    call,
    greatest,
    if_,
    least,
    or_else,
    rounded,
    sin,
    tan,
    tan_squared,
)
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Entry, Rows, if_given, quantities
from xlcalc.reports.terre_armee.outline import PanelOutline
from xlcalc.reports.wall.conditions import with_source


@dataclass(frozen=True)
class Levels:
    """What is known of each row before any load. `Lo` is a pair: normal, seismic."""

    page: Page
    count: Value
    Ha: Value
    H3: Value
    depth: Column
    Z: Column
    Lo: tuple[Column, Column]
    K: Column
    f: Column

    def table(self, title: str, span: int = 1) -> Rows:
        """`span` is that of the rows' numbers."""
        return _table(self.page, self.count, title, span)

    def hidden(self, cells: Sequence[Expr], name: str = "") -> Column:
        """A column that is not printed."""
        return self.page.book.work_column(
            [if_(Z.is_given, cell) for Z, cell in zip(self.Z.cells, cells, strict=True)], name
        )


def write_conditions(page: Page, outline: PanelOutline) -> None:
    book = page.book
    page.heading("1. 設計条件", 1)
    page.heading("1.1 設計断面", 2)
    outline.figures.near(page, "sizes", "設計断面（単位 m）")
    from_front = "壁面材の前面から"
    quantities(
        page,
        book["Hw"],
        book["Ht"],
        outline.H,
        if_given(book["Bt"], from_front),
        (outline.H1, if_(outline.surveyed, "地表面は入力した線による")),
        if_given(book["Bb"]),
        book["Tw"],
        book["dH"],
        title="断面寸法",
    )
    page.heading("1.2 土質定数", 2)
    quantities(
        page, *(with_source(book, name) for name in ("gamma", "phi")), book["gamma_fill"], title="土質定数"
    )
    page.heading("1.3 載荷重", 2)
    places = (
        if_given(book[f"load_{axis}{side}"], remark)
        for side in "LR"
        for axis, remark in (("X", from_front), ("Y", "笠石の天端から"))
    )
    snow = Entry(outline.w, book["snow_name"], outline.w > 0)
    quantities(page, book["load_q"], *places, snow, title="載荷重")
    page.heading("1.4 設計水平震度と安全率", 2)
    quantities(
        page,
        with_source(book, "kh"),
        *(book[name] for name in ("alpha_eq", "Fs_pull", "Fs_pull_eq")),
        title="設計水平震度と安全率",
    )
    page.heading("1.5 部材と許容応力度", 2)
    members = "strip strip_b strip_t corrosion sigma_a sigma_a_eq bolt bolt_d bolt_Ae tau_a tau_a_eq bolt_count bolt_across bolt_planes"
    quantities(page, *(if_given(book[name]) for name in members.split()), title="部材と許容応力度")
    page.heading("1.6 土とストリップの摩擦", 2)
    quantities(page, book["f0"], book["phi1"], book["Z0"], title="土とストリップの摩擦")


def write_geometry(page: Page, outline: PanelOutline) -> Levels:
    book, dH = page.book, page.book["dH"]
    count = book.work(
        call("ROUNDUP", call("ROUND", book["Hw"] / dH, 6), 0).about("N", "ストリップの段数", "段", 0),
        "out_rows",
    )
    page.heading("2. 形状寸法", 1)
    Ha, H2, H3 = _write_virtual_wall(page, outline)
    page.heading("2.3 ストリップの深さ", 2)
    page.text("各段の深さ Zi は、仮想壁高の上端から測る。i は上からの段番号である。")
    page.formula("Zi", "ΔH・(i － 1/2) ＋ H2")
    table = _table(page, count, "ストリップの深さ", 2)
    depth = table.column("壁面材の上端から", "ΔH・(i － 1/2)", "m", lambda i: dH * (i + 0.5), "0.000", span=5)
    Z = table.column("仮想壁高の上端から", "Zi", "m", lambda i: depth[i] + H2, span=5, name="out_Z")

    page.heading("3. 主働領域", 1)
    page.text(
        "主働領域の幅は、深さ Ha/2 までは一定で、そこから壁の下端に向かって直線的に 0 になる。地震時には kh の分だけ広がる。"
    )
    page.formula("Loi", "0.6・min(Ha／2, Ha － Zi)　　　　　　（常時）")
    page.formula("Loi'", "(0.6 ＋ kh)・min(Ha／2, Ha － Zi)　　（地震時）")
    page.where(Ha, book["kh"])
    table = _table(page, count, "主働領域内のストリップ長", 3)
    table.show(Z, "深さ", 3)
    reach = [greatest(least(Ha / 2, Ha - z), 0) for z in Z.cells]
    Lo = table.column("常時", "Loi", "m", lambda i: 0.6 * reach[i], span=3, name="out_Lo")
    Lo_eq = table.column(
        "地震時", "Loi'", "m", lambda i: (0.6 + book["kh"]) * reach[i], span=3, name="out_Lo_eq"
    )
    return Levels(page, count, Ha, H3, depth, Z, (Lo, Lo_eq), *_write_coefficients(page, count, Z))


def _write_virtual_wall(page: Page, outline: PanelOutline) -> tuple[Value, Value, Value]:
    book, H, H1, Bb, berm = page.book, outline.H, outline.H1, outline.Bb, outline.berm
    page.heading("2.1 仮想壁高", 2)
    page.text("壁面材の背面の下端から 1:0.3 の直線を引き、地表面と交わる点の高さを仮想壁高 Ha とする。")
    on_berm, on_top = any_of(H1.equals(0), berm >= 0.3 * H), berm + Bb <= 0.3 * (H + H1)
    where = book.work(if_(outline.surveyed, 4, if_(on_berm, 1, if_(on_top, 3, 2))), digits=0)
    page.line(
        "　直線は、",
        call(
            "CHOOSE",
            where,
            "笠石の天端と同じ高さの平場",
            "上載盛土の法面",
            "上載盛土の天端",
            "入力した地表面の線",
        ),
        "と交わる。",
        column=1,
    )
    heights = []
    for number, x in enumerate(
        (book["Hw"] + book["Ht"], (Bb * H - berm * H1) / (Bb - 0.3 * H1), H + H1), start=1
    ):
        page.hold()
        with page.only_if(where.equals(number)):
            heights.append(page.equation("Ha", x, "m"))
    found = if_(outline.surveyed, outline.site["Ha"], call("SUM", *heights))
    Ha = book.work(found.about("Ha", "仮想壁高", "m"), "out_Ha")
    with page.only_if(outline.surveyed):
        page.stated(Ha)
    H2 = page.equation("H2", Ha - book["Hw"], "m", label="仮想壁高と壁面材の高さとの差", name="out_H2")
    with page.only_if(call("NOT", outline.surveyed)):
        page.where(H, berm)

    page.heading("2.2 上載盛土の荷重換算高", 2)
    page.text(
        "壁背面から H/2 離れた点での、壁面材の上端より上の土被りを荷重換算高 H3 とする。"
        "上載盛土の高さ H1 が 2 m 未満のときは、その全高を見込む（本計算書の取り決め）。"
    )
    rule = book.work(
        if_(book["H3"].is_given, 3, if_(H1 < HIGH_FILL, 1, if_(outline.surveyed, 4, 2))), digits=0
    )
    cover = outline.fill_height(H / 2).shown_as(greatest(least((H / 2 - berm) * H1 / Bb, H1), 0))
    covers = []
    read = book.work(cover.about("hc", "壁背面から H/2 の位置の、笠石の天端から地表面までの高さ", "m"))
    for number, x in ((1, book["Ht"] + H1), (2, book["Ht"] + cover), (4, book["Ht"] + read)):
        page.hold()
        with page.only_if(rule.equals(number)):
            covers.append(page.equation("H3", x, "m"))
    with page.only_if(rule.equals(4)):
        page.where(read)
    with page.only_if(rule.equals(3)):
        page.text("ここでは、入力した値を用いる。")
        page.stated(book["H3"])
    H3 = book.work(
        rounded(or_else(book["H3"], call("SUM", *covers)), 3).about("H3", "上載盛土の荷重換算高", "m"),
        "out_H3",
    )
    outline.figures.near(page, "virtual", "仮想壁高と荷重換算高（単位 m）", loads=False)
    return Ha, H2, H3


def _write_coefficients(page: Page, count: Value, Z: Column) -> tuple[Column, Column]:
    book, Z0 = page.book, page.book["Z0"]
    K0 = book.work((1 - sin(book["phi"])).about("K0", "静止土圧係数 1 － sinφ"))
    KA = book.work(tan_squared(45 - book["phi"] / 2).about("KA", "主働土圧係数 tan²(45° － φ/2)"))

    def blend(top: Expr, deep: Expr, i: int) -> Expr:
        share = least(Z[i] / Z0, 1)
        return top * (1 - share) + deep * share

    page.heading("4. 土圧係数と摩擦係数", 1)
    page.text(
        "どちらの係数も、仮想壁高の上端から深さ Z0 まで直線的に変わり、それより深いところでは一定とする。"
    )
    page.formula("Ki", "K0・(1 － Zi／Z0) ＋ KA・Zi／Z0　　　　（Zi ＞ Z0 では KA）")
    page.formula("fi*", "f0*・(1 － Zi／Z0) ＋ tanφ1・Zi／Z0　　（Zi ＞ Z0 では tanφ1）")
    page.where(K0, KA, book["f0"], book["phi1"], Z0)
    table = _table(page, count, "各段の土圧係数と見かけの摩擦係数", 3)
    table.show(Z, "深さ", 3)
    K = table.column("土圧係数", "Ki", "", lambda i: blend(K0, KA, i), span=3, name="out_K")
    f = table.column(
        "摩擦係数", "fi*", "", lambda i: blend(book["f0"], tan(book["phi1"]), i), span=3, name="out_f"
    )
    page.note("K0、KA、tanφ1 は丸めずに用いる。")
    page.gap()
    return K, f


def _table(page: Page, count: Value, title: str, span: int) -> Rows:
    table = Rows(page, MOST_ROWS, count, title)
    table.numbers(span=span)
    return table
