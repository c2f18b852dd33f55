"""The chapters that both kinds of wall share: external and overall stability."""

from dataclasses import dataclass

from xlcalc.reports.kit.expr import Expr, Value, all_of, call, if_
from xlcalc.reports.kit.front import not_checked
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.verdicts import Check, combined, settled
from xlcalc.reports.wall.external import write_external
from xlcalc.reports.wall.ground import Body, Ground
from xlcalc.reports.wall.outline import Outline
from xlcalc.reports.wall.overall import write_overall


@dataclass(frozen=True)
class Stability:
    checks: list[Check]
    external: Value
    overall: Value

    @property
    def headlines(self) -> list[tuple[str, Expr]]:
        return [("外的安定", self.external), ("全体安定", self.overall)]

    @property
    def unchecked(self) -> Expr:
        return not_checked(*self.headlines)


def write_stability(page: Page, annex: Page, outline: Outline, body: Body, first_chapter: int) -> Stability:
    book, ground = page.book, Ground(page.book, outline, body)
    entered = book.count("ground_thickness") > 0
    checks: list[Check] = []
    verdicts = []
    for number, (name, title) in enumerate(
        (("external", "外的安定"), ("overall", "全体安定")), start=first_chapter
    ):
        applies = book.work(all_of(entered, book[f"check_{name}"].equals("on")))
        with page.only_if(call("NOT", applies)):
            page.heading(f"{number}. {title}の検討", 1)
            page.line("未検討", _reason(entered), column=1)
            page.gap()
        with page.only_if(applies):
            page.new_page()
            page.heading(f"{number}. {title}の検討", 1)
            made = (
                write_external(page, ground, number, applies)
                if name == "external"
                else write_overall(page, annex, ground, number, applies)
            )
        checks += made
        verdicts.append(settled(book, combined([check.verdict for check in made]), f"out_{name}"))
    return Stability(checks, *verdicts)


def _reason(entered: Expr) -> Expr:
    return if_(entered, "（照査しない指定のため）", "（基礎地盤が入力されていないため）")
