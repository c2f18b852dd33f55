"""数量表, per metre of wall."""

from xlcalc.reports.kit.expr import Value, call, if_, or_else, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import DASH, Quantities, Rows, dashed


def write_quantities(page: Page, chapter: int) -> Value:
    """Returns the cost."""
    book = page.book
    used, lengths, prices = (
        book.column(name) for name in ("layer_material", "layer_length", "material_price")
    )
    page.heading(f"{chapter}. 数量表", 1)
    table = Rows(page, len(prices.cells), book.count("material_Tmax"), "補強材の数量（壁の延長 1 m あたり）")
    number = table.numbers("材料", "No")
    table.show(book.column("material_name"), "規　格", span=4)
    table.column("段数", "", "", lambda i: call("COUNTIF", used.range, number[i]), "0")
    area = table.column(
        "敷設面積",
        "ΣL",
        "m²/m",
        lambda i: call("SUMIF", used.range, number[i], lengths.range),
        span=2,
        name="out_area",
    )
    table.column("製品単価", "", "円/m²", lambda i: or_else(prices[i], DASH), "#,##0", span=2)
    unpriced = [if_(area[i] > 0, "単価なし", 0) for i in range(len(prices.cells))]
    cost = table.column(
        "金　額",
        "",
        "円/m",
        lambda i: if_(prices[i].is_blank, unpriced[i], rounded(area[i] * prices[i], 0)),
        "#,##0",
        span=2,
    )
    total = if_(call("COUNTIF", cost.range, "単価なし") > 0, "", call("SUM", cost.range))
    total = book.work(total.about("", "補強材費", "円/m", "#,##0"), "out_cost")
    page.hold()
    totals = Quantities(page, "補強材の合計", symbols=False)
    totals.add(rounded(call("SUM", area.range), 3).about("", "補強材の敷設面積", "m²/m"), name="out_quantity")
    totals.add(dashed(total), "材料費のみ", when=total.is_given)
    page.note("巻込み、重ね代、ロスは含まない。")
    return total
