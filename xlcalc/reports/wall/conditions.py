"""The site as it was entered: soils, strata, surveyed lines, and the standard values that were chosen."""

from xlcalc.inputs import standards, survey
from xlcalc.inputs.fields import Field, Table
from xlcalc.inputs.foundation import STRATA
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Term, all_of, any_of, call, if_, or_else, phrase, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Entry, Rows, dashed, quantities
from xlcalc.reports.wall.ground import Ground

_POINTS_IN_A_ROW = 4


def write_site(page: Page, ground: Ground) -> None:
    book = page.book
    ground.outline.figures.whole(page)
    quantities(
        page, ground.back_gamma, ground.back_phi, ground.back_c, *ground.fill, ground.Df,
        (dashed(book["water_depth"]), if_(book.count("water_x") > 0, "地下水位線による", if_(book["water_depth"].is_blank, "地下水は見込まない"))),
        Entry(dashed(book["cut_phi"]), if_(book["cut_phi"].is_blank, "両側の弱い方の強度"), any_of(book["cut_phi"].is_given, book.count("stratum_x") > 0)),
        title="背面土・上載盛土・地下水",
    )  # fmt: skip
    with page.only_if(ground.site["free_water"].equals(1)):
        page.note("地下水位線のうち地表より上の部分は地表までとし、前面の水による押さえは見込まない。")
    with page.only_if(ground.founded):
        table = Rows(page, STRATA.capacity, ground.count, "基礎地盤の土質定数")
        table.numbers("層", "No")
        table.column("層厚", "", "m", lambda i: or_else(ground.thickness[i], "地層線による"), "0.000", span=2)
        for column, label in (
            (ground.gamma, "単位体積重量"),
            (ground.phi, "せん断抵抗角"),
            (ground.c, "粘着力"),
        ):
            table.show(column, label, span=3)
    for line in (survey.STRATA, survey.TOP, survey.WATER, survey.ORIGINAL):
        _write_line(page, line)
    _write_standards(page, ground)


def with_source(book: Book, name: str) -> Entry:
    """An input that a standard value may stand in for, with a remark where it does."""
    return Entry(book[name], if_(_left_blank(name), "標準値（出典は後掲）"))


def chosen(field: Field) -> Expr:
    """The Japanese of a choice."""
    name = Expr("use_" + field.name.removeprefix("in_"))
    return phrase(*(if_(name.equals(key), shown) for key, shown in field.choices.items()))


def _write_line(page: Page, line: Table) -> None:
    book = page.book
    *number, x, y = (book.column(field.name.removeprefix("in_")) for field in line.fields)
    count = book.count(line.fields[-1].name.removeprefix("in_"))

    def point(k: int) -> Term:
        label = [
            if_(column[k].is_given, phrase("[", column[k].about("", digits="General"), "] "))
            for column in number
        ]
        return if_(x[k].is_given, phrase(*label, "(", x[k], ", ", y[k], ")"))

    with page.only_if(count > 0):
        title = f"{line.title}の座標（原点は法尻{'、[ ] は層番号' * bool(number)}）"
        rows = rounded(count / _POINTS_IN_A_ROW, 0, "ROUNDUP")
        table = Rows(page, line.capacity // _POINTS_IN_A_ROW, rows, title, header_lines=2)
        for place in range(_POINTS_IN_A_ROW):
            cells = [point(k) for k in range(place, line.capacity, _POINTS_IN_A_ROW)]
            table.column("(x, y)", "", "m", cells, "General", span=12 // _POINTS_IN_A_ROW)


def _write_standards(page: Page, ground: Ground) -> None:
    book, tall = page.book, ground.outline.H > standards.TALLEST
    soil = [name for name in ("gamma", "phi", "c") if f"in_{name}" in book.form.fields]
    used = {
        "kh": _left_blank("kh"),
        "fill": _left_blank(*soil),
        "bearing": all_of(
            book["bearing_ground"].is_given, _left_blank("qu", "qu_eq"), ground.applies["external"]
        ),
    }
    with page.only_if(any_of(*used.values())):
        page.heading("標準値を用いた入力", 4)
        page.text(f"次の値は、{standards.SOURCE}の標準値による（{standards.QUOTED_IN}の引用による）。")
        with page.only_if(used["kh"]):
            kh0 = (book["kh"] / book["cz"]).about("", digits=2)
            page.line(
                "設計水平震度（p. 96）：", chosen(standards.LEVEL), "、", chosen(standards.GROUND),
                "地盤　kh ＝ cz・kh0 ＝ ", book["cz"], " × ", kh0, " ＝ ", book["kh"],
            )  # fmt: skip
        with page.only_if(used["fill"]):
            listed = (
                if_(_left_blank(name), phrase(f"　{book[name].symbolic} = ", book[name])) for name in soil
            )
            page.line("盛土材（p. 66）：", chosen(standards.FILL), *listed)
            page.warning(
                tall, "盛土材の標準値は壁高 8 m 以下のもの。この壁は範囲を超えるので、土質試験で定めること。"
            )
        with page.only_if(used["bearing"]):
            listed = (
                if_(_left_blank(f"qu{suffix}"), phrase(f"　{case} qa = ", (book[f"qu{suffix}"] / book[f"Fs_bearing{suffix}"]).about("", digits=0)))
                for suffix, case in (("", "常時"), ("_eq", "地震時"))
            )  # fmt: skip
            page.line("許容支持力度（p. 69）：", chosen(standards.BEARING), *listed, " kN/m²（qu ＝ Fs・qa）")
            page.warning(
                any_of(tall, ground.site["sloping"].equals(1)),
                "許容支持力度の標準値は、壁高 8 m 以下で斜面上にない壁のもの。この壁は範囲外なので、別に定めること。",
            )
        page.gap()


def standards_out_of_range(ground: Ground) -> Expr:
    book, tall = ground.book, ground.outline.H > standards.TALLEST
    bearing = all_of(book["bearing_ground"].is_given, _left_blank("qu", "qu_eq"), ground.applies["external"])
    return any_of(
        all_of(_left_blank("gamma", "phi"), tall),
        all_of(bearing, any_of(tall, ground.site["sloping"].equals(1))),
    )


def _left_blank(*names: str) -> Expr:
    """The clean value has been filled in by then, so the input cell itself is asked."""
    return any_of(*(call("TRIM", Expr(f"in_{name}")).is_blank for name in names))
