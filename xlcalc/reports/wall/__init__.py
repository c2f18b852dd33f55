"""The chapters that both kinds of wall share: the block, the sheets, and the slip surfaces."""

from xlcalc.reports.kit.expr import Expr, any_of, call, if_
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.verdicts import Check
from xlcalc.reports.wall.conditions import write_site
from xlcalc.reports.wall.external import write_external
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.other_slips import write_paths, write_upper_slope
from xlcalc.reports.wall.overall import write_circles
from xlcalc.reports.wall.sheets import write_sheets


def write_stability(page: Page, annex: Page, ground: Ground, chapter: int) -> list[Check]:
    """Five chapters from this number on; the kit closes up those that a wall does not have."""
    applies, sheet = ground.applies, ground.body.sheet
    page.heading(f"{chapter}. 周辺の地盤と地下水", 1)
    write_site(page, ground)

    _not_checked(page, ground, f"{chapter + 1}. 外的安定の検討", applies["external"])
    with page.only_if(applies["external"]):
        page.heading(f"{chapter + 1}. 外的安定の検討", 1)
        checks = write_external(page, ground, chapter + 1)

    if sheet:
        page.heading(f"{chapter + 2}. 補強材に沿う滑動の検討", 1)
        checks += write_sheets(page, ground, sheet)
    else:
        _not_checked(page, ground, f"{chapter + 3}. すべりの検討（全体安定）", applies["overall"])
    with page.only_if(page.book.ok if sheet else applies["overall"]):
        page.heading(f"{chapter + 3}. すべりの検討（全体安定）", 1)
        checks += write_circles(page, annex, ground, chapter + 3)
        with page.only_if(applies["overall"]):
            checks += write_paths(page, annex, ground, f"{chapter + 3}.4")

    # A section that could not be read must not switch the check off.
    with page.only_if(
        call("IFERROR", any_of(ground.outline.H1 > 0, ground.site["steep_fill"].equals(1)), call("TRUE"))
    ):
        page.heading(f"{chapter + 4}. 上載盛土の法面の検討", 1)
        checks += write_upper_slope(page, annex, ground)
    return checks


def _not_checked(page: Page, ground: Ground, heading: str, applies: Expr) -> None:
    with page.only_if(call("NOT", applies)):
        page.heading(heading, 1)
        reason = if_(ground.founded, "照査しない指定の", "基礎地盤が入力されていない")
        page.line("　", reason, "ため、未検討である。", column=1)
        page.gap()
