"""What the layers must do together: leave no wide gap, and be strong enough in total."""

from collections.abc import Sequence
from dataclasses import replace

from xlcalc.inputs.foundation import CASES
from xlcalc.inputs.geotextile import CHECKS
from xlcalc.reports.geotextile.layers import LayerSections
from xlcalc.reports.kit.expr import Value, call, greatest, if_, phrase, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import quantities
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.connection import write_connection


def write_details(page: Page, cases: Sequence[LayerSections]) -> list[Check]:
    page.heading("1.4 敷設間隔・引張強さの合計・連結", 2)
    page.heading("1.4.1 敷設間隔", 3)
    checks = [_write_gap(page, cases[0])]
    page.heading("1.4.2 引張強さの合計", 3)
    page.text("設計引張強さの合計が、必要引張力の合計以上であることを確かめる。")
    page.formula("ΣTA", "TA1 ＋ TA2 ＋ … ≧ ΣTreq　（地震時は ΣTAE ≧ ΣTreqE）")
    for (suffix, case), sections in zip(CASES.items(), cases, strict=True):
        total = page.book.work(rounded(call("SUM", sections.tension.TA.range), 1), digits=1)
        Treq: Value = sections.demand.Treq
        mark = "E" * bool(suffix)
        detail = phrase(
            f"ΣTA{mark} = ", total, if_(total >= Treq, " ≧ ", " ＜ "), f"ΣTreq{mark} = ", Treq, " kN/m"
        )
        checks.append(
            single_check(
                page.book, CHECKS["total"], case, detail, ratio(greatest(Treq, 0), total), f"total{suffix}"
            )
        )
        meaning = f"{case}の必要引張力との比較"
        page.compared(total.about(f"ΣTA{mark}", digits=1), "≧", Treq, checks[-1].verdict, meaning)
    page.heading("1.4.3 壁面材との連結", 3)
    return checks + write_connection(page, [sections.tension.T for sections in cases])


def _write_gap(page: Page, sections: LayerSections) -> Check:
    book, limit = page.book, page.book["spacing_max"]
    page.text(
        "補強材の間から土が抜け出さないよう、天端から最上段まで、各段の間、最下段から底面までの間隔が、いずれも上限以下であることを確かめる。"
    )
    between = call("MAX", sections.tension.gaps.range).about("Vi", "敷設間隔の最大値", "m")
    bottom = rounded(book["H"] - call("MAX", sections.depth.range), 3).about(
        "Vb", "最下段から底面までの間隔", "m"
    )
    quantities(page, (between, "最上段は天端から"), bottom, limit, title="敷設間隔")
    widest = page.equation("V", greatest(between, bottom), "m", name="out_gap_max")
    detail = phrase("V = ", widest, if_(widest <= limit, " ≦ ", " ＞ "), "Vmax = ", limit, " m")
    check = single_check(book, CHECKS["gap"], CASES[""], detail, ratio(widest, limit), "gap")
    page.compared(widest, "≦", limit, check.verdict, "敷設間隔の上限との比較")
    sections.outline.figures.near(page, "gaps", "最も広い敷設間隔（単位 m）", loads=False)
    return replace(check, detailing=True)
