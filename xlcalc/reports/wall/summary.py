"""A wall's verdicts, and what they leave out."""

from collections.abc import Mapping, Sequence

from xlcalc.inputs.foundation import CASES, CHECKS, PARTS
from xlcalc.reports.kit.expr import Expr, Term, Value, all_of, call, if_, phrase, value
from xlcalc.reports.kit.front import overall
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.verdicts import Check, combined, settled
from xlcalc.reports.wall.conditions import standards_out_of_range
from xlcalc.reports.wall.ground import Ground
from xlcalc.results import scope


class Verdicts:
    """`items` labels the `internal` checks. The summary lists the checks by item, as the Python route ranks them."""

    def __init__(
        self, ground: Ground, items: Mapping[str, str], internal: Sequence[Check], others: Sequence[Check]
    ) -> None:
        book = self.book = ground.book
        self.ground = ground
        order = [(label, case) for label in {**items, **CHECKS}.values() for case in CASES.values()]
        self.checks = sorted([*internal, *others], key=lambda check: order.index((check.item, check.case)))
        self.parts = {
            "内的安定": settled(book, combined([check.verdict for check in internal]), "out_internal")
        }
        for part, label in scope.PARTS.items():
            labels = [CHECKS[name] for name in PARTS[part]]
            made = combined([check.verdict for check in others if check.item in labels])
            self.parts[label] = settled(book, made, f"out_{part}", ground.applies[part])
        missing = {label: call("NOT", ground.applies[part]) for part, label in scope.PARTS.items()}
        partly = phrase(*(if_(absent, label + scope.PARTLY) for label, absent in missing.items()))
        self.scope = book.work(
            if_(all_of(*missing.values()), scope.INTERNAL_ONLY, partly), "out_scope", "General"
        )
        reason = if_(ground.founded, scope.SWITCHED_OFF, scope.NO_FOUNDATION)
        listed: list[tuple[Expr, Term]] = [
            *((absent, phrase(label, reason)) for label, absent in missing.items()),
            (book["connection"].is_blank, scope.CONNECTION),
            (ground.site["natural_slopes"].equals(1), scope.HILLSIDE),
        ]
        self._omitted: list[str | tuple[Expr, Term]] = [*listed, scope.SEPARATOR.join(scope.NEVER)]
        named = (if_(absent, phrase(text, scope.SEPARATOR)) for absent, text in listed)
        book.work(phrase(*named, scope.SEPARATOR.join(scope.NEVER)), "out_unchecked")

    def write(self, page: Page) -> list[tuple[str, Expr]]:
        """The table of checks. Returns the headlines for the input sheet."""
        verdict: Value = overall(page, self.checks, self.scope, omitted=self._omitted)
        steep = self.ground.site["steep_fill"].equals(1)
        for condition, text in (
            (steep, phrase("上載盛土の法面が標準勾配（1:", self.book["gradient"], "）より急である。")),
            (
                standards_out_of_range(self.ground),
                "標準値を、その適用範囲（壁高 8 m 以下、支持力は斜面上でないこと）の外で用いている。",
            ),
        ):
            with page.only_if(condition):
                page.warning(condition, text)
        figures = [
            ("照査値の最大", value("out_ratio")),
            ("補強材費 (円/m)", value("out_cost", digits="#,##0")),
        ]
        return [("総合判定", verdict), *self.parts.items(), *figures]
