"""Finding a value in a row or a column."""

from typing import Any

from xlcalc.engine.library.criteria import wildcards
from xlcalc.engine.library.declare import builtin, require
from xlcalc.engine.library.places import part_of, size_of
from xlcalc.engine.setting import Setting
from xlcalc.engine.values import NA, REF, VALUE, Failure, compare_texts, not_error, untried, unusual


def _order(value: Any, wanted: Any) -> int:
    """Unlike =, a search tells numbers apart by their last bit."""
    return compare_texts(value, wanted) if type(value) is str else (value > wanted) - (value < wanted)


def _exact(setting: Setting, wanted: Any, values: list[Any], patterns: bool = True) -> int | None:
    kind = type(wanted)
    if kind is str and patterns and not {"*", "?", "~"}.isdisjoint(wanted):
        matches = wildcards(wanted).fullmatch
        return next((k for k, value in enumerate(values) if type(value) is str and matches(value)), None)
    return setting.cells.places(values).get((kind, wanted.lower() if kind is str else wanted))


def _nearest(wanted: Any, values: list[Any], direction: int) -> int | None:
    """Excel halves the range. Its answer is known where the order of the values leaves it no choice."""
    places = [k for k, value in enumerate(values) if type(value) is type(wanted)]
    orders = [direction * _order(values[k], wanted) for k in places]
    if orders != sorted(orders) or (direction < 0 and orders.count(0) > 1):
        raise untried(
            "an approximate search among values that are not in order", "並べ替えていない範囲の近似一致の検索"
        )
    reached = len(orders) - orders.count(1)
    return places[reached - 1] if reached else None


def _place(setting: Setting, wanted: Any, values: list[Any], direction: int) -> int:
    require(wanted is not None, NA)
    found = _nearest(wanted, values, direction) if direction else _exact(setting, wanted, values)
    if found is None:
        raise Failure(NA)
    return found


def _table(name: str, cells: Any) -> tuple[int, int]:
    if not isinstance(not_error(cells), tuple | list):
        raise unusual(name)
    return size_of(cells)


@builtin("MATCH", "vr|n", setting=True)
def _match(setting: Setting, wanted: Any, cells: Any, direction: float = 1) -> int:
    require(1 in _table("MATCH", cells), NA)
    return _place(setting, wanted, setting.cells.across(cells), (direction > 0) - (direction < 0)) + 1


@builtin("VLOOKUP", "vri|b", setting=True, spreads=False)
def _vlookup(setting: Setting, wanted: Any, cells: Any, column: int, nearest: bool = True) -> Any:
    height, width = _table("VLOOKUP", cells)
    row = _place(setting, wanted, setting.cells.across(part_of(cells, 0, 0, height, 1)), nearest)
    require(column >= 1, VALUE)
    require(column <= width, REF)
    return setting.cells.whole(part_of(cells, row, column - 1))


@builtin("HLOOKUP", "vri|b", setting=True, spreads=False)
def _hlookup(setting: Setting, wanted: Any, cells: Any, row: int, nearest: bool = True) -> Any:
    height, width = _table("HLOOKUP", cells)
    column = _place(setting, wanted, setting.cells.across(part_of(cells, 0, 0, 1, width)), nearest)
    require(row >= 1, VALUE)
    require(row <= height, REF)
    return setting.cells.whole(part_of(cells, row - 1, column))


@builtin("LOOKUP", "va|a", setting=True)
def _lookup(setting: Setting, wanted: Any, cells: Any, results: Any = None) -> Any:
    height, width = _table("LOOKUP", cells)
    if results is None:
        return (
            _hlookup(setting, wanted, cells, height)
            if width > height
            else _vlookup(setting, wanted, cells, width)
        )
    rows, columns = _table("LOOKUP", results)
    if 1 not in (height, width) or 1 not in (rows, columns) or rows * columns < height * width:
        raise unusual("LOOKUP")
    place = _place(setting, wanted, setting.cells.across(cells), 1)
    return setting.cells.whole(part_of(results, *((place, 0) if columns == 1 else (0, place))))


def _searched(setting: Setting, wanted: Any, cells: Any, match: int | None, search: int | None) -> int | None:
    """For XMATCH and XLOOKUP, which need no order."""
    require(1 in _table("XLOOKUP", cells), VALUE)
    require(match in (None, -1, 0, 1, 2, 3) and search in (None, -2, -1, 1, 2), VALUE)
    if wanted is None or match == 3 or search in (2, -2):
        raise unusual("XLOOKUP or XMATCH")
    values = setting.cells.across(cells)[:: search or 1]
    found = _exact(setting, wanted, values, patterns=match == 2)
    if found is None and match in (1, -1):
        if {type(value) for value in values} - {type(wanted), type(None)} or (match == 1 and None in values):
            raise unusual("XLOOKUP or XMATCH")
        for k, value in enumerate(values):
            beyond = value is not None and _order(value, wanted) == match
            if beyond and (found is None or _order(values[found], value) == match):
                found = k
    return len(values) - 1 - found if search == -1 and found is not None else found


@builtin("XMATCH", "va|II", setting=True)
def _xmatch(
    setting: Setting, wanted: Any, cells: Any, match: int | None = None, search: int | None = None
) -> Any:
    found = _searched(setting, wanted, cells, match, search)
    return NA if found is None else found + 1


@builtin("XLOOKUP", "vaa|rII", setting=True, refers=True)
def _xlookup(
    setting: Setting,
    wanted: Any,
    cells: Any,
    results: Any,
    otherwise: Any = None,
    match: int | None = None,
    search: int | None = None,
) -> Any:
    (height, width), (rows, columns) = _table("XLOOKUP", cells), _table("XLOOKUP", results)
    downward = width == 1 and height == rows
    require(downward or (height == 1 and width == columns), VALUE)
    found = _searched(setting, wanted, cells, match, search)
    if found is None:
        return NA if otherwise is None else otherwise
    return part_of(results, found, 0, 1, columns) if downward else part_of(results, 0, found, rows, 1)
