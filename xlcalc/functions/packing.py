"""A report's inputs as a few cells of text.

Their list has some 1,600 rows, mostly blank, and a host would be slow to hand it to each of a wall's twenty calls.
"""

import json
from functools import lru_cache
from typing import Any

from xlcalc.functions.general import CELLS, typed_inputs
from xlcalc.functions.registry import Grid, function
from xlcalc.inputs.check import clean
from xlcalc.inputs.fields import Field, Values
from xlcalc.inputs.kinds import form_of
from xlcalc.inputs.mend import LONGEST_TEXT, BadValueError, is_blank

PACKED_ROWS = 300
_MARK = "p"  # so that no piece is taken for a number or an error value
_LENGTH = LONGEST_TEXT - len(_MARK)

LISTED_OR_PACKED = CELLS.but(note=f"{CELLS.note}。GEO_PACK の結果でもよい")


@function(
    "GEO_PACK",
    "入力値を1列の文字列にまとめます。GEO_WALL_ の関数に渡すと、名前と値の2列より速く計算されます。",
    Field("", "計算書の種類", type="text"),
    CELLS,
    array=True,
)
def pack(kind: str, cells: Grid) -> Grid:
    """Rows of (name, value) as one column of text, which the GEO_WALL_* functions take in their place."""
    typed = {name: _trimmed(value) for name, value in typed_inputs(form_of(kind), cells).items()}
    text = json.dumps(typed, separators=(",", ":"), default=str).replace(" ", r"\u0020")
    pieces: Grid = [[_MARK + text[start : start + _LENGTH]] for start in range(0, len(text), _LENGTH)]
    if len(pieces) > PACKED_ROWS:
        raise BadValueError("the inputs hold too much text", "入力の文字数が多すぎます")
    return pieces + [[""]] * (PACKED_ROWS - len(pieces))


def frozen(cells: Grid) -> tuple[tuple[Any, ...], ...]:
    """As a key to what has been computed from them."""
    return tuple(map(tuple, cells))


@lru_cache(maxsize=8)
def values_in(kind: str, cells: tuple[tuple[Any, ...], ...]) -> Values:
    """The clean values of listed or packed inputs."""
    form = form_of(kind)
    if len(cells[0]) != 1:
        return clean(form, typed_inputs(form, list(map(list, cells))))
    try:
        typed = dict(json.loads("".join(piece.removeprefix(_MARK) for (piece,) in cells if piece)))
    except (ValueError, TypeError, AttributeError) as error:
        raise BadValueError(
            "cells needs two columns, name and value, or the whole result of GEO_PACK",
            "名前と値の2列か、GEO_PACK の結果の全体を指定してください",
        ) from error
    return clean(form, typed)


def _trimmed(value: Any) -> Any:
    """Hosts differ in how they pass a blank, and a whole number."""
    if not isinstance(value, list):
        return None if is_blank(value) else float(value) if type(value) is int else value
    column = list(map(_trimmed, value))
    while column and column[-1] is None:
        column.pop()
    return column
