"""Where a sheet's pages break: the choice, over the whole sheet, that leaves the fewest blemishes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.reports.kit.marks import CHAPTER, RELUCTANT, SECTION, SPARE_HEADER
from xlcalc.reports.kit.names import MUST_BREAK, PAGE_HEIGHT

_HALF = 0.56  # and a little over: a block ends in a blank row, and PAGE_HEIGHT is less than the paper holds
_SCRAP = 0.15
_FEWEST_ROWS = 7  # of a table, on either side of a break

# What each blemish costs. A page that is wholly empty would cost _EMPTINESS.
_PAGE, _EMPTINESS, _SCRAP_PAGE, _HALF_EMPTY, _SHORT_PIECE, _ANYWHERE = 60, 150, 100, 1_000, 2_000, 10_000
_BREAKS = {MUST_BREAK: 0, CHAPTER: 0, SECTION: 0, SPARE_HEADER: 25, RELUCTANT: 40}
_PLAIN_BREAK = 8


class Row(NamedTuple):
    number: int
    shown: bool
    mark: int
    height: float


@dataclass(frozen=True)
class _Start:
    """A row that may start a page. `above` is the height of all that is printed before it."""

    row: int
    mark: int
    above: float
    cost: float
    header: float = 0.0


def page_breaks(rows: Sequence[Row]) -> list[int]:
    """The rows that start a page, but for the first."""
    starts = _starts(rows)
    best = [(0.0, 0)]  # for each start: the least cost up to it, and the start of the page before
    for k, end in enumerate(starts[1:], start=1):
        choices: list[tuple[float, int]] = []
        for j in range(k - 1, -1, -1):
            filled = (end.above - starts[j].above + starts[j].header) / PAGE_HEIGHT
            if filled > 1 and choices:
                break
            choices.append((best[j][0] + _page_cost(filled, end.mark) + end.cost, j))
            if starts[j].mark == MUST_BREAK:
                break
        best.append(min(choices, key=lambda choice: (round(choice[0], 6), -choice[1])))
    breaks, k = [], best[-1][1]
    while k:
        breaks.append(starts[k].row)
        k = best[k][1]
    return breaks[::-1]


def _page_cost(filled: float, ended_by: int) -> float:
    if ended_by in (MUST_BREAK, CHAPTER):
        wasted = 0 if ended_by == MUST_BREAK else _EMPTINESS * (1 - filled) ** 2 / 3
        return _PAGE + wasted + _SCRAP_PAGE * (filled < _SCRAP)
    return _PAGE + _EMPTINESS * (1 - filled) ** 2 + _HALF_EMPTY * (filled < _HALF)


def _starts(rows: Sequence[Row]) -> list[_Start]:
    """The first row, each place where a page may start, and the end."""
    starts, above = [_Start(0, MUST_BREAK, 0.0, 0.0)], 0.0
    for index, row in enumerate(rows):
        if row.mark == SPARE_HEADER:
            before, after = _table_rows(rows, index, -1), _table_rows(rows, index, 1)
            if before and after:
                cost = _BREAKS[SPARE_HEADER] + _SHORT_PIECE * (min(before, after) < _FEWEST_ROWS)
                starts.append(_Start(row.number, row.mark, above, cost, row.height))
        elif row.shown:
            if row.mark and above:
                starts.append(_Start(row.number, row.mark, above, _BREAKS.get(row.mark, _PLAIN_BREAK)))
            elif (
                above > starts[-1].above
                and above + row.height - starts[-1].above + starts[-1].header > PAGE_HEIGHT
            ):
                starts.append(_Start(row.number, row.mark, above, _ANYWHERE))  # a block taller than the page
            above += row.height
    return [*starts, _Start(0, MUST_BREAK, above, 0.0)]


def _table_rows(rows: Sequence[Row], header: int, step: int) -> int:
    """How many of its table's rows, which are all of one height, are printed on one side of a spare header."""
    count, index = 0, header + step
    while 0 <= index < len(rows) and header + 1 < len(rows):
        row = rows[index]
        if row.mark != SPARE_HEADER:
            if row.height != rows[header + 1].height:
                break
            count += row.shown
        index += step
    return count
