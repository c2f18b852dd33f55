"""The cover, the summary of verdicts, and the head of the input sheet."""

from xlcalc.methods.geotextile.circles import GREATEST_COHESION
from xlcalc.reports.geotextile.circles import Demand, Searches
from xlcalc.reports.kit.expr import Expr, Value, any_of, phrase
from xlcalc.reports.kit.figure import Figure
from xlcalc.reports.kit.front import Front, overall
from xlcalc.reports.kit.input_sheet import write_inputs
from xlcalc.reports.kit.tables import dashed, quantities
from xlcalc.reports.kit.verdicts import Check
from xlcalc.reports.wall import Stability


def write_summary(
    front: Front, searches: Searches, demands: tuple[Demand, Demand], checks: list[Check], internal: Value,
    stability: Stability, cost: Value, layout: Figure,
) -> None:  # fmt: skip
    page, book, normal = front.page, front.page.book, demands[0]
    with front.summary("ジオテキスタイル工法", "安定計算書"):
        verdict = overall(page, checks + stability.checks, stability.unchecked)
        totals = [(d.Treq, phrase("厳密値 ", d.search.exact)) for d in demands]
        quantities(page, book["H"], book["n"], *totals, normal.KG, dashed(cost), title="主な条件と計算値")
        layout.print_on(page, "補強材の配置と円弧すべり線（常時、単位 m）")
        short = any_of(*(s.falls_short for s in (searches.normal, searches.dash, searches.seismic)))
        page.warning(
            short, "必要引張力が厳密値を 1% 以上下回っている。計算モードを「厳密」にして確認すること。"
        )
        page.warning(
            book["c"] > GREATEST_COHESION,
            "粘着力 c1 はこの計算法の適用範囲を超えるため、内的安定では 10 kN/m² とした。",
        )
        page.warning(normal.Treq <= 0, "常時は ΣTreq ≦ 0 であり、斜面は補強なしで自立する（KG = 0）。")
    headlines = [
        ("総合判定", verdict),
        ("内的安定", internal),
        *stability.headlines,
        ("ΣTreq (kN/m)", normal.Treq),
    ]
    write_inputs(book, layout, headlines, Expr("out_failures"))
