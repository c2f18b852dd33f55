"""Functions that every workbook uses."""

from dataclasses import replace
from typing import Any

from xlcalc.functions.registry import Grid, function
from xlcalc.inputs.check import check, describe, fingerprint
from xlcalc.inputs.edits import WHOLE
from xlcalc.inputs.fields import Field, Form, Group
from xlcalc.inputs.kinds import form_of
from xlcalc.inputs.mend import LONGEST_TEXT, BadValueError
from xlcalc.version import __version__

ACCEPTED = "正常"
CELLS = Field("", "入力の名前と値の2列", type="range", note="表の列は同じ名前を行数だけ繰り返す")


@function("GEO_VERSION", "xlcalc のバージョンを返します。")
def version() -> str:
    """The version of xlcalc that computed the cell."""
    return __version__


@function(
    "GEO_INPUTS",
    "入力値を整えて検査します。1行目は結果（正常、または最初の誤り）、以降は各行の整えた値と誤りの理由です。",
    Field("", "計算書の種類", type="text"),
    CELLS,
    array=True,
)
def inputs(kind: str, cells: Grid) -> Grid:
    """Inputs mended and checked: a status row, then (clean value, cause) for each row of (name, value).

    If any input is bad, every clean value is blank, so that nothing can be computed from them.
    """
    return _checked_rows(form_of(kind), cells)


@function(
    "GEO_COVER",
    "表紙など、印刷にだけ使う入力値を整えて検査します。返す表は GEO_INPUTS と同じ形です。",
    Field("", "計算書の種類", type="text"),
    CELLS,
    array=True,
)
def cover(kind: str, cells: Grid) -> Grid:
    """As GEO_INPUTS, for the inputs that are only printed. They are checked apart, so that no search follows them."""
    form = form_of(kind)
    printed = tuple(
        replace(section, fields=tuple(field for field in section.fields if field.presentation))
        for section in form.sections
        if isinstance(section, Group)
    )
    return _checked_rows(replace(form, sections=printed, rules=lambda values: ()), cells)


def _checked_rows(form: Form, cells: Grid) -> Grid:
    checked = check(form, typed_inputs(form, cells))
    causes = {(p.name, p.row or 0): p.japanese for p in reversed(checked.problems) if not p.whole}
    status = describe(form, checked.problems[0])[:LONGEST_TEXT] if checked.problems else ACCEPTED
    result: Grid = [[status, len(checked.problems)]]
    seen: dict[str, int] = {}
    for name, _ in cells:
        row = seen[name] = seen.get(name, -1) + 1
        value = None if checked.problems else checked.values.get(name)
        if isinstance(value, list):
            value = value[row] if row < len(value) else None
        result.append([value, causes.get((name, row))])
    return result


@function(
    "GEO_FINGERPRINT",
    "入力値の指紋（短い文字列）を返します。表紙以外の入力か xlcalc の版が変わると変わります。",
    Field("", "計算書の種類", type="text"),
    CELLS,
)
def fingerprint_of(kind: str, cells: Grid) -> str:
    """A short text that changes with any input but the cover's, and with xlcalc's version. Blank for bad input."""
    form = form_of(kind)
    checked = check(form, typed_inputs(form, cells))
    return "" if checked.problems else fingerprint(checked.values)


def typed_inputs(form: Form, cells: Grid) -> dict[str, Any]:
    """Rows of (name, value) gathered into single values and columns."""
    if len(cells[0]) != 2:
        raise BadValueError("cells needs two columns: name and value", "名前と値の2列を指定してください")
    typed: dict[str, Any] = {}
    for name, value in cells:
        if name in form.tables:
            typed.setdefault(name, []).append(value)
        elif name and (value or not str(name).startswith(WHOLE)):
            typed[name] = value
    return typed
