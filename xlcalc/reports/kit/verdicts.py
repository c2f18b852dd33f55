"""Verdicts that fail closed: OK needs every check to have been computed and to have passed."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcalc.inputs.foundation import NOT_CHECKED
from xlcalc.methods.rounding import GREATEST
from xlcalc.reports.kit.book import Book, Column
from xlcalc.reports.kit.columns import SplitColumn, spread
from xlcalc.reports.kit.expr import (
    Expr,
    Term,
    Value,
    all_of,
    any_of,
    call,
    if_,
    least,
    phrase,
    rounded,
    term,
    xl,
)
from xlcalc.reports.kit.numbering import Heading, Numbering

FAILED, BAD_INPUT = "計算不可", "入力エラー"


@dataclass(frozen=True)
class Check:
    """One row of the summary. `ratio` is demand over capacity, so that above 1 is NG.

    Where `shown` is false the summary leaves the row out, unless the check has failed.
    """

    item: str
    case: str
    verdict: Value
    detail: Expr
    ratio: Expr
    shown: Expr | None = None
    section: Heading | None = None  # where the summary points
    detailing: bool = False  # a rule that is meant to be met exactly, and so governs only when it is broken


def judged(passes: Expr) -> Expr:
    return call("IFERROR", if_(passes, "OK", "NG"), FAILED)


def settled(book: Book, verdict: Expr, name: str = "", applies: Expr | None = None) -> Value:
    """A verdict as the summary reads it: never blank and never an error value."""
    made = verdict if applies is None else if_(applies, verdict, NOT_CHECKED)
    return book.work(
        if_(book.accepted, call("IFERROR", made, FAILED), BAD_INPUT), name, "General", always=True
    )


def combined(verdicts: Sequence[Expr]) -> Expr:
    """NG if any is NG; OK if all that were made are OK."""
    fine = all_of(*(any_of(v.equals("OK"), v.equals(NOT_CHECKED)) for v in verdicts))
    none_made = all_of(*(v.equals(NOT_CHECKED) for v in verdicts))
    any_failed = any_of(*(v.equals("NG") for v in verdicts))
    return if_(any_failed, "NG", if_(none_made, NOT_CHECKED, if_(fine, "OK", FAILED)))


def ratio(demand: Term, capacity: Term) -> Expr:
    """Demand over capacity, rounded up. No capacity never passes."""
    return if_(term(capacity) > 0, rounded(least(term(demand) / capacity, GREATEST), 3, "ROUNDUP"), GREATEST)


def single_check(
    book: Book, item: str, case: str, detail: Expr, demand: Expr, name: str, applies: Expr | None = None,
    shown: Expr | None = None,
) -> Check:  # fmt: skip
    """A summary row for one comparison, which passes where its ratio is 1 or less."""
    when = book.ok if applies is None else if_(book.ok, applies, xl("FALSE"))
    kept = book.work(demand, f"out_{name}_ratio", when=when)
    return Check(
        item,
        case,
        settled(book, judged(kept <= 1), f"out_{name}", applies),
        book.work(detail, digits="General", when=when),
        kept,
        shown,
        Numbering.of(book).current,
    )


def layer_check(
    book: Book, item: str, case: str, verdicts: Column, count: Expr, ratios: Column, name: str, *figures: Term
) -> Check:
    """A summary row over all layers. It names the failing layers, or else the one with least margin."""
    failing = call("COUNTIF", spread(verdicts), "NG")
    passing = all_of(count > 0, call("COUNTIF", spread(verdicts), "OK").equals(count))
    verdict = settled(book, if_(failing > 0, "NG", if_(passing, "OK", FAILED)), f"out_{name}")
    listed = book.work(
        phrase(*(if_(v.equals("NG"), f"、{i}") for i, v in enumerate(verdicts.cells, start=1))),
        digits="General",
    )
    # Ten layers fit the line.
    shortened = xl('MID({0},2,FIND("/",SUBSTITUTE({0}&"、","、","/",MIN({1},10)+1))-2)', listed, failing)
    failed = phrase("第 ", shortened, " 段", if_(failing > 10, phrase(" ほか計 ", failing, " 段")), " が NG")
    worst = book.work(call("MAX", spread(ratios)), f"out_{name}_ratio")
    detail = if_(failing > 0, failed, phrase(*figures))
    return Check(item, case, verdict, detail, worst, section=Numbering.of(book).current)


def governing(book: Book, ratios: Column) -> Value:
    """The number of the row with the greatest ratio."""
    place = call("MATCH", call("MAX", spread(ratios)), spread(ratios), 0)
    if isinstance(ratios, SplitColumn):
        place = ratios.number_at(book.work(place))
    return book.work(place, digits=0)
