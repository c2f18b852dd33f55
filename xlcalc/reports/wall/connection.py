"""The connection to the facing, where its strength is entered."""

from collections.abc import Sequence

from xlcalc.inputs.foundation import CASES, CHECKS
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import call, if_, or_else, phrase
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.verdicts import Check, ratio, single_check


def write_connection(page: Page, forces: Sequence[Column]) -> list[Check]:
    """`forces` are each layer's tension, in each load case."""
    book, entered, checks = page.book, page.book["connection"].is_given, []
    with page.only_if(call("NOT", entered)):
        page.line("　連結の強さが入力されていないため、未検討である。", column=1)
        page.gap()
    with page.only_if(entered):
        page.text(
            "各段の引張力の全部が壁面材との連結に働くものとし、その最大値が連結の設計強さ Tc 以下であることを確かめる。"
        )
        page.formula("T", "max(Ti) ≦ Tc")
        for (suffix, case), T in zip(CASES.items(), forces, strict=True):
            Tc = book["connection"].at(or_else(book[f"connection{suffix}"], book["connection"]).formula)
            most = book.work(call("MAX", T.range), when=page.guard)
            k = book.work(call("MATCH", most, T.range, 0), digits=0, when=page.guard)
            detail = phrase(
                "第 ", k, " 段：T = ", most, if_(most <= Tc, " ≦ ", " ＞ "), "Tc = ", Tc, f" {Tc.unit}"
            )
            checks.append(
                single_check(
                    book,
                    CHECKS["connection"],
                    case,
                    detail,
                    ratio(most, Tc),
                    f"connection{suffix}",
                    entered,
                    entered,
                )
            )
            where = phrase(f"{case}、第 ", k, " 段。設計強さとの比較")
            page.compared(most.about("T"), "≦", Tc, checks[-1].verdict, where)
    return checks
