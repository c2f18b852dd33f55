"""Totals that leave out hidden rows, errors or other subtotals."""

from collections.abc import Iterable
from typing import Any

from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.library.totals import REDUCTIONS, has_blanks, numbers_among, ranked
from xlcalc.engine.references import Ref, key_of
from xlcalc.engine.setting import Setting
from xlcalc.engine.values import VALUE, not_error, to_number, unusual
from xlcalc.xlsx.cells import CellError

_BY_CODE = {
    1: "AVERAGE", 4: "MAX", 5: "MIN", 6: "PRODUCT", 7: "STDEV STDEV.S", 8: "STDEVP STDEV.P", 9: "SUM",
    10: "VAR VAR.S", 11: "VARP VAR.P", 12: "MEDIAN",
}  # fmt: skip
_COUNT, _COUNTA, _LARGE, _SMALL = 2, 3, 14, 15


def _values(setting: Setting, ref: Ref, without_rows: set[int], without_cells: set[int]) -> list[Any]:
    used = setting.cells.used(ref)
    rows = (row for row in range(used.top, used.bottom + 1) if row not in without_rows)
    keys = (key_of(ref.sheet, row, column) for row in rows for column in range(used.left, used.right + 1))
    return [setting.cells[key] for key in keys if key not in without_cells]


def _reduced(code: int, values: Iterable[Any]) -> float:
    if code in (_COUNT, _COUNTA):
        return sum(type(value) is float if code == _COUNT else value is not None for value in values)
    return REDUCTIONS[_BY_CODE[code]](numbers_among(values))


@builtin("SUBTOTAL", "ir(r)*", setting=True, spreads=False)
def _subtotal(setting: Setting, code: int, *ranges: Any) -> float:
    """Leaves out other subtotals, filtered rows and, from code 101 on, every hidden row."""
    require(1 <= code <= 11 or 101 <= code <= 111, VALUE)
    values = []
    for ref in ranges:
        if type(not_error(ref)) is not Ref:
            raise unusual("SUBTOTAL")
        values += _values(setting, ref, setting.hidden_rows(ref.sheet, code < 100), setting.subtotals)
        _refuse_aggregates(setting, "SUBTOTAL", ref)
    return _reduced(code % 100, values)


@builtin("AGGREGATE", "iia|v", setting=True, spreads=False)
def _aggregate(setting: Setting, code: int, options: int, cells: Any, *k: Any) -> float:
    """Of the options' bits, 1 leaves out hidden rows, 2 errors, and 4 keeps other subtotals."""
    require(0 <= options <= 7, VALUE)
    is_ranked = code in (_LARGE, _SMALL)
    if is_ranked != bool(k) or not (is_ranked or code in (*_BY_CODE, _COUNT, _COUNTA)):
        raise unusual("AGGREGATE")
    if type(cells) is Ref:
        hidden = setting.hidden_rows(cells.sheet, False) if options & 1 else set()
        values = _values(setting, cells, hidden, set() if options & 4 else setting.subtotals)
        _refuse_aggregates(setting, "AGGREGATE", cells)
    elif is_ranked and type(cells) is list and not options & 1 and not has_blanks([cells]):
        values = setting.cells.across(cells)
    else:
        raise unusual("AGGREGATE")
    values = [value for value in values if not (options & 2 and type(value) is CellError)]
    if not is_ranked:
        return _reduced(code, values)
    return ranked("AGGREGATE", sorted(numbers_among(values), reverse=code == _LARGE), to_number(k[0]))


def _refuse_aggregates(setting: Setting, name: str, ref: Ref) -> None:
    """Whether Excel leaves out an AGGREGATE within the range depends on that one's own options."""
    for place in setting.aggregates:
        if (
            place.sheet == ref.sheet
            and ref.top <= place.top <= ref.bottom
            and ref.left <= place.left <= ref.right
        ):
            raise unusual(name)
