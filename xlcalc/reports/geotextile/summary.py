"""The cover, the summary of verdicts, and the head of the input sheet."""

from xlcalc.methods.geotextile.circles import GREATEST_COHESION
from xlcalc.reports.geotextile.circles import Searches
from xlcalc.reports.geotextile.layers import LayerSections
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Value, any_of, call, phrase
from xlcalc.reports.kit.front import Front
from xlcalc.reports.kit.input_sheet import write_inputs
from xlcalc.reports.kit.tables import if_given, quantities
from xlcalc.reports.wall import beside_layers as beside
from xlcalc.reports.wall.summary import Verdicts


def write_summary(
    front: Front,
    searches: Searches,
    cases: tuple[LayerSections, LayerSections],
    verdicts: Verdicts,
    cost: Value,
) -> None:
    page, book, figures = front.page, front.page.book, cases[0].outline.figures
    demands = [sections.demand for sections in cases]
    normal = demands[0]
    with front.summary("ジオテキスタイル工法", "安定計算書"):
        headlines = verdicts.write(page)
        totals = [(d.Treq, phrase("厳密値 ", d.search.exact)) for d in demands]
        quantities(page, book["H"], book["n"], *totals, normal.KG, if_given(cost), title="主な条件と計算値")
        page.hold()
        figures.near(page, "layout", "補強材の配置と円弧すべり線（常時、単位 m）")
        short = any_of(*(s.falls_short for s in (searches.normal, searches.dash, searches.seismic)))
        page.warning(
            short, "必要引張力が厳密値を 1% 以上下回っている。計算モードを「厳密」にして確認すること。"
        )
        page.warning(
            book["c"] > GREATEST_COHESION,
            "粘着力 c1 はこの計算法の適用範囲を超えるため、内的安定では 10 kN/m² とした。",
        )
        page.warning(normal.Treq <= 0, "常時は ΣTreq ≦ 0 であり、斜面は補強なしで自立する（KG = 0）。")
    headlines.append(("ΣTreq (kN/m)", normal.Treq))
    write_inputs(
        book,
        figures.beside_inputs(),
        headlines,
        Expr("out_failures"),
        {"in_layer_depth": _beside(book, cases)},
        verdicts.scope,
    )


def _beside(book: Book, cases: tuple[LayerSections, LayerSections]) -> list[beside.Shown]:
    tensions = [sections.tension for sections in cases]
    gaps = tensions[0].gaps
    checks: dict[str, beside.Passes] = {
        "引張": beside.all_ok(*(tension.verdicts for tension in tensions)),
        "長さ": beside.all_ok(*(sections.length_verdicts for sections in cases)),
        "間隔": lambda i: gaps[i] <= book["spacing_max"],
        "連結": beside.connection_holds(book, [tension.T for tension in tensions]),
        "滑動": lambda i: call("INDEX", Expr("out_sheet_verdict"), i + 1).equals("OK"),
    }
    return [
        beside.greatest_of("T/TA", [tension.ratios for tension in tensions]),
        beside.greatest_of("必要長\n(m)", [sections.L_req for sections in cases], 1),
        *beside.verdict_and_cause(book, gaps, checks),
    ]
