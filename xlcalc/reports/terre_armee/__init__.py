"""The Terre Armée wall's 計算書."""

from xlcalc.inputs.terre_armee import CHECKS
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Value, all_of, call, or_else, rounded, term
from xlcalc.reports.kit.front import Front
from xlcalc.reports.kit.input_sheet import write_inputs
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, dashed, if_given, quantities
from xlcalc.reports.terre_armee.geometry import write_conditions, write_geometry
from xlcalc.reports.terre_armee.outline import PanelOutline
from xlcalc.reports.terre_armee.pressures import write_pressures
from xlcalc.reports.terre_armee.strips import Strips, write_strips
from xlcalc.reports.wall import write_stability
from xlcalc.reports.wall.ground import Body, Ground
from xlcalc.reports.wall.quantities import write_earthworks
from xlcalc.reports.wall.summary import Verdicts


def write(book: Book) -> None:
    page, annex = Page(book, "計算書"), Page(book, "別紙")
    front, outline = Front(page), PanelOutline(book)
    write_conditions(page, outline)
    rows = write_geometry(page, outline)
    strips = write_strips(page, outline, rows, write_pressures(page, outline, rows))

    cohesion = term(0).about("c", "盛土材の粘着力", "kN/m²", 1)
    ground = Ground(book, outline, Body(book["gamma"], book["phi"], cohesion, rows.count))
    verdicts = Verdicts(ground, CHECKS, strips.checks, write_stability(page, annex, ground, 12))
    with annex.only_if(all_of(call("NOT", ground.applies["overall"]), Expr("out_Fs_upper").is_blank)):
        annex.line("全体安定が未検討のため、別紙はない。", column=1)
    annex.finish()
    cost = _write_quantities(page, strips)
    write_earthworks(page, outline)

    with front.summary("テールアルメ壁工法", "安定計算書"):
        headlines = verdicts.write(page)
        quantities(page, outline.H, rows.Ha, rows.count, if_given(cost), title="主な条件と計算値")
        page.hold()
        outline.figures.near(page, "layout", "ストリップの配置と主働領域（常時、単位 m）")
    headlines.append(("仮想壁高 Ha (m)", rows.Ha))
    write_inputs(
        book,
        outline.figures.beside_inputs(),
        headlines,
        Expr("out_failures"),
        {"in_row_length": strips.beside},
        verdicts.scope,
    )


def _write_quantities(page: Page, strips: Strips) -> Value:
    book = page.book
    page.heading("17. 数量表", 1)
    table = Quantities(page, "ストリップと壁面材の数量（壁の延長 1 m あたり）", symbols=False)
    count = table.add(
        rounded(call("SUM", strips.per_metre.range), 3).about("", "ストリップの本数", "本/m"),
        or_else(book["strip"], ""),
    )
    length = table.add(
        rounded(call("SUM", strips.metres.range), 3).about("", "ストリップの延長", "m/m"), name="out_quantity"
    )
    table.add(
        rounded(length * book["strip_b"] * book["strip_t"] * 0.00785, 1).about(
            "", "ストリップの質量", "kg/m", 1
        ),
        "平板として 7,850 kg/m³",
    )
    table.add(
        rounded(count * book["bolt_count"], 3).about("", "取付けボルト", "本/m"), or_else(book["bolt"], "")
    )
    table.add(book["Hw"].about("", "壁面材の面積", "m²/m"))
    price = book["strip_price"]
    table.add(dashed(price), when=price.is_given)
    cost = book.work(
        call("IF", price.is_blank, "", rounded(length * price, 0)).about("", "補強材費", "円/m", "#,##0"),
        "out_cost",
    )
    table.add(dashed(cost), "ストリップの材料費のみ", when=price.is_given)
    page.note("段ごとの内訳は §11.1 に示す。")
    return cost
