"""A long table's column, whose printed cells have spare headers between them."""

from dataclasses import dataclass

from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import Expr, Term, Value, call, term


@dataclass(frozen=True)
class SplitColumn(Column):
    """A header follows every `run` cells. Its `range` is an unbroken copy, which costs a formula a row."""

    run: int

    def pick(self, number: Term) -> Value:
        place = number + call("INT", (term(number) - 1) / self.run)
        return self.cells[0].at(call("INDEX", spread(self), place).formula)

    def number_at(self, place: Expr) -> Expr:
        """The row's number, from its place in `spread`."""
        return place - call("INT", place / (self.run + 1))


def spread(column: Column) -> Expr:
    """A range for what passes over text, such as MAX, SUM and COUNTIF."""
    if isinstance(column, SplitColumn):
        return Expr(f"{column.cells[0].formula}:{column.cells[-1].formula.split('!')[1]}")
    return column.range
