"""数量計算書 in live formulas: totals, each stretch, and each kind of layer in it."""

from collections import Counter

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from xlcalc.reports.kit.expr import Expr, xl
from xlcalc.reports.kit.styles import CELL, CENTRED, INPUT, LABEL, NOTE, RED, SANS, Style, put
from xlcalc.reports.road.paper import TITLE, Paper
from xlcalc.results.road.layout import Layout, Stretch

TOTALS, BY_STRETCH, BY_LAYER = "数量計算書", "区間別数量", "補強材の内訳"

_TEXT, _MIDDLE = LABEL.but(size=9), CENTRED.but(size=9)
_LENGTH, _AMOUNT, _YEN = (CELL.but(size=9, format=code) for code in ("0.000_ ", "#,##0.000_ ", "#,##0_ "))
_PRICE = INPUT.but(size=9, format="#,##0_ ")
_FIRST = 3  # the first row under a repeated heading
_EARTHWORKS = (("壁面工", "m²", "G", "out_facing_area"), ("盛土工", "m³", "I", "out_fill_volume"), ("掘削工", "m³", "K", "out_excavation_volume"))  # fmt: skip


def write_quantities(workbook: Workbook, layout: Layout) -> list[Paper]:
    totals = Paper(workbook, TOTALS, (130, 190, 45, 110, 100, 130))
    by_stretch = Paper(workbook, BY_STRETCH, (32, 56, 56, 50, 48, 44, 60, 54, 62, 54, 60, 64, 66, 64))
    by_layer = Paper(workbook, BY_LAYER, (40, 45, 170, 70, 70, 45, 80, 85, 70, 90))
    sound = [stretch for stretch in layout.stretches if stretch.section]
    grades = sorted({course.layer.grade for course in layout.courses})
    prices = {grade: f"'{TOTALS}'!$E${_FIRST + k}" for k, grade in enumerate(grades)}
    rows = _by_layer(by_layer, layout, sound, prices)
    _by_stretch(by_stretch, layout, sound, rows, _FIRST + len(grades) + 1)
    _totals(totals, layout, grades, by_layer.row - 1, by_stretch.row - 1)
    return [totals, by_stretch, by_layer]


def _priced(quantity: str, price: str) -> Expr:
    return xl(f'IF(ISNUMBER({price}),ROUND({quantity}*{price},0),"")')


def _bold(style: Style) -> Style:
    return style.but(font=SANS, bold=True)


def _by_layer(
    paper: Paper, layout: Layout, sound: list[Stretch], prices: dict[int, str]
) -> list[tuple[int, int]]:
    """Returns the first and the last row of each stretch."""
    unit, rows = layout.scheme.unit, []
    paper.text(BY_LAYER, TITLE)
    titles = f"区間|材料\nNo|規格|長さ L\n(m)|水平間隔\n(m)|段数|敷設延長\n(m)|数量\n({unit})|単価\n(円/{unit})|金額\n(円)"
    paper.header(titles.split("|"), repeated=True)
    styles = (_MIDDLE, _MIDDLE, _TEXT, _LENGTH, _LENGTH, _MIDDLE, _LENGTH, _AMOUNT, _YEN, _YEN)
    for place, stretch in enumerate(sound, start=_FIRST):
        first = paper.row
        alike = Counter((c.layer._replace(height=0.0), c.run) for c in stretch.courses if c.run)
        for (layer, run), count in alike.items():
            r, price = paper.row, prices[layer.grade]
            paper.cells((
                stretch.number, layer.grade, layout.scheme.grades[layer.grade - 1].name, layer.length, layer.spacing or "－",
                count, xl(f"'{BY_STRETCH}'!D{place}") if run == stretch.outline.run else run,
                xl(f"ROUND(D{r}{f'/E{r}' * bool(layer.spacing)}*F{r}*G{r},3)"),
                xl(f'IF(ISNUMBER({price}),{price},"")'), _priced(f"H{r}", f"I{r}"),
            ), styles)  # fmt: skip
        rows.append((first, paper.row - 1))
    return rows


def _by_stretch(
    paper: Paper, layout: Layout, sound: list[Stretch], rows: list[tuple[int, int]], priced: int
) -> None:
    """`priced` is the row of the totals that has the facing's price; those of fill and excavation follow it."""
    paper.text(BY_STRETCH, TITLE)
    titles = (
        "区間|起点\n(m)|終点\n(m)|延長\n(m)|平均壁高\n(m)|斜率|壁面積\n(m²)|盛土断面\n(m²)|盛土量\n(m³)|掘削断面\n(m²)|掘削量\n(m³)|"
        f"補強材\n({layout.scheme.unit})|補強材の\n金額 (円)|壁面・土工の\n金額 (円)"
    )
    paper.header(titles.split("|"), repeated=True)
    styles = (_MIDDLE, *[_LENGTH] * 5, *[_AMOUNT] * 6, _YEN, _YEN)
    for stretch, (first, last) in zip(sound, rows, strict=True):
        r, outline, earth = paper.row, stretch.outline, layout.earthworks(stretch)
        others = "+".join(f"ROUND({c}{r}*N('{TOTALS}'!$E${priced + k}),0)" for k, c in enumerate("GIK"))
        paper.cells((
            stretch.number, outline.start, outline.end, xl(f"ROUND(C{r}-B{r},6)"), earth.height, earth.slant,
            xl(f"ROUND(D{r}*E{r}*F{r},3)"), earth.fill, xl(f"ROUND(D{r}*H{r},3)"), earth.excavation, xl(f"ROUND(D{r}*J{r},3)"),
            xl(f"SUM('{BY_LAYER}'!H{first}:H{last})"), xl(f"SUM('{BY_LAYER}'!J{first}:J{last})"), xl(others),
        ), styles)  # fmt: skip
    sums = [
        xl(f"SUM({c}{_FIRST - 1}:{c}{paper.row - 1})") if c in "DGIKLMN" else None for c in "BCDEFGHIJKLMN"
    ]
    paper.cells(["合計", *sums], [_bold(style) for style in styles])


def _totals(paper: Paper, layout: Layout, grades: list[int], last_layer: int, total_row: int) -> None:
    unit, styles = layout.scheme.unit, (_TEXT, _TEXT, _MIDDLE, _AMOUNT, _PRICE, _YEN)
    paper.text(TOTALS, TITLE)
    paper.header(("工種", "規格", "単位", "数量", "単価 (円)", "金額 (円)"))

    def of_grade(grade: int, column: str) -> str:
        numbers, values = (f"'{BY_LAYER}'!{c}{_FIRST}:{c}{last_layer}" for c in ("B", column))
        return f"SUMIF({numbers},{grade},{values})"

    def name(output: str, column: str, row: int) -> None:
        paper.sheet.parent.defined_names[output] = DefinedName(
            output, attr_text=f"'{TOTALS}'!${column}${row}"
        )

    for grade in grades:
        listed, cost = (
            layout.scheme.grades[grade - 1],
            xl(f'IF(ISNUMBER(E{paper.row}),{of_grade(grade, "J")},"")'),
        )
        paper.cells(("補強材", listed.name, unit, xl(of_grade(grade, "H")), listed.price, cost), styles)
    above = f"{_FIRST - 1}:{{0}}{paper.row - 1}".format
    cost = xl(f'IF(COUNT(E{above("E")})={len(grades)},SUM(F{above("F")}),"")')
    plain = [_bold(style) for style in (*styles[:4], _YEN, _YEN)]
    subtotal = paper.cells(("補強材　計", None, unit, xl(f"SUM(D{above('D')})"), None, cost), plain)
    name("out_area", "D", subtotal)
    name("out_cost", "F", subtotal)
    for work, measure, column, output in _EARTHWORKS:
        r = paper.row
        quantity = xl(f"'{BY_STRETCH}'!{column}{total_row}")
        name(
            output, "D", paper.cells((work, None, measure, quantity, None, _priced(f"D{r}", f"E{r}")), styles)
        )
    row = paper.cells(("合計", None, None, None, None, xl(f"SUM(F{subtotal}:F{paper.row - 1})")), plain)
    put(
        paper.sheet,
        row,
        2,
        xl(f'IF(COUNT(E{_FIRST}:E{row - 1})<{len(grades) + 3},"単価が空欄の工種を含まない","")'),
        _TEXT,
    )
    paper.next_row(6)
    if layout.failures:
        numbers = "、".join(str(stretch.number) for stretch in layout.failures)
        paper.text(
            f"※ 成立する配置のない区間（{numbers}）は、数量に含まない。", NOTE.but(color=RED, bold=True)
        )
    for note in (
        "補強材の数量 ＝ 長さ × 段数 × 敷設延長（ストリップは水平間隔で割る）。重ね代、巻込み、ロスは含まない。",
        "壁面積 ＝ 延長 × 平均壁高 × 斜率。壁高は基礎から天端まで（根入れを含む）。",
        "盛土断面は、計算書の断面の盛土面積を、平均壁高と計算断面の壁高との比で換算した値。",
        "掘削断面は、計算書の断面の掘削面積に、段差で深くなる平均の深さ × 最下段の補強材の長さを加えた値。",
        "色の付いた単価の欄は書き換えられる。",
    ):
        paper.text(f"※ {note}", NOTE)
