"""Each layer's own results, which 入力 shows beside the row where the layer is typed."""

from collections.abc import Callable, Mapping, Sequence

from xlcalc.reports.kit.book import Book, Column
from xlcalc.reports.kit.expr import Expr, Value, all_of, call, greatest, if_, or_else, phrase
from xlcalc.reports.kit.verdicts import FAILED

Passes = Callable[[int], Expr]  # of a layer, counted from 0
Shown = tuple[str, Sequence[Value]]


def greatest_of(label: str, columns: Sequence[Column], digits: int = 3) -> Shown:
    """The worst of the load cases."""
    layers = zip(*(column.cells for column in columns), strict=True)
    return label, [if_(cells[0].is_given, greatest(*cells)).about("", digits=digits) for cells in layers]


def all_ok(*verdicts: Column) -> Passes:
    return lambda i: all_of(*(column[i].equals("OK") for column in verdicts))


def connection_holds(book: Book, T: Sequence[Column]) -> Passes:
    normal = book["connection"]
    seismic = or_else(book["connection_eq"], normal)
    return lambda i: if_(normal.is_blank, call("TRUE"), all_of(T[0][i] <= normal, T[1][i] <= seismic))


def verdict_and_cause(book: Book, laid: Column, checks: Mapping[str, Passes]) -> list[Shown]:
    """A layer is OK only if it passes every check, and the second column names those that it fails."""
    causes, verdicts = [], []
    for i, cell in enumerate(laid.cells):
        failed = call("TRIM", phrase(*(if_(passes(i), "", f"{label} ") for label, passes in checks.items())))
        cause = book.work(if_(cell.is_given, failed), digits="General", always=True)
        verdict = if_(cell.is_given, call("IFERROR", if_(cause.is_blank, "OK", "NG"), FAILED))
        causes.append(cause)
        verdicts.append(verdict.about("", digits="General"))
    return [("判定", verdicts), ("NG の項目", causes)]
