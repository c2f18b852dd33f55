"""Edits that leave an input sheet showing something else than is computed, and how a workbook reports them.

A formula that finds one gives a mark, "#EDIT:what:sheet row", where the value would be. A mark about a whole
section is staged under "#" and the name of the section's first input.
"""

from collections.abc import Mapping
from typing import Any

from xlcalc.inputs.fields import Form, Problem

WHOLE = "#"
MOVED, RELABELLED, DELETED, STRAY = "moved", "relabelled", "deleted", "stray"
HEADINGS, ABOVE, OUTSIDE, NUMBERS = "headings", "above", "outside", "numbers"
REPEATED, COPIED, FROZEN = "repeated", "copied", "frozen"
SAID = "said"  # the rest of the mark is the cause itself

_MARK = "#EDIT:"
CURE = (
    "; undo the edit, or let `xlcalc upgrade` rebuild the sheet",
    "。元に戻すか、「様式の更新」で作り直してください",
)
_CAUSES = {
    MOVED: (
        "its cell was cut, shifted or deleted, so the value beside its label is not the one that is read" + CURE[0],
        "入力欄が切り取り・移動・削除されています" + CURE[1],
    ),
    RELABELLED: (
        "its label, symbol or unit is no longer beside its cell: rows were sorted, pasted over or retyped" + CURE[0],
        "項目名・記号・単位が入力欄と合いません（並べ替え・貼り付け・書換え）" + CURE[1],
    ),
    DELETED: (
        "its rows or cells were deleted or moved away" + CURE[0],
        "行かセルが削除・移動されています" + CURE[1],
    ),
    STRAY: (
        "a row that is no input holds a value, which would be ignored; move it to the right or to a sheet of your own",
        "入力欄ではない行に値があり、計算に入りません。メモは右の余白か別のシートに書いてください",
    ),
    HEADINGS: (
        "its headings or columns were inserted, deleted, shifted or retyped" + CURE[0],
        "見出しか列が挿入・削除・移動されています" + CURE[1],
    ),
    ABOVE: (
        "a row was inserted above the table's first, and is not read; delete it and insert lower down, or run `xlcalc upgrade`",
        "表の1行目の上に挿入した行は計算に入りません。2行目以降に挿入し直すか、「様式の更新」をしてください",
    ),
    REPEATED: (
        "stands on the sheet twice, and only one is read; delete the copy",
        "同じ見出しが2つあり、片方しか計算に入りません。コピーした方を削除してください",
    ),
    FROZEN: (
        "the verdict was typed or pasted over, and no longer follows the inputs" + CURE[0],
        "判定のセルが値で上書きされ、入力に追従しません" + CURE[1],
    ),
    OUTSIDE: (
        "a value stands above the table's headings or past its last row, and would be ignored",
        "表の見出しより上か、最後の行より下に値があり、計算に入りません",
    ),
    NUMBERS: (
        "the column No was typed or pasted over; clear it there, or fill it from the row above",
        "No の列が書き換えられています。消すか、上の行からコピーしてください",
    ),
    COPIED: (
        "is a copy of the input sheet, and nothing reads it; delete it, and copy the whole workbook for another case",
        "「入力」の複製は計算に使われません。複製は削除し、別のケースはブックごとコピーしてください",
    ),
}  # fmt: skip


def mark(what: str) -> str:
    """The start of a mark, which the sheet's row completes."""
    return f"{_MARK}{what}:"


def is_mark(value: Any) -> bool:
    return isinstance(value, str) and value.startswith(_MARK)


def edit_problem(name: str, what: str, place: str = "", whole: bool = False) -> Problem:
    return Problem(name, *_CAUSES[what], place=place, whole=whole)


def marked_problems(form: Form, typed: Mapping[str, Any]) -> list[Problem]:
    problems = []
    for key, value in typed.items():
        if is_mark(value):
            what, _, rest = value.removeprefix(_MARK).partition(":")
            name = key.removeprefix(WHOLE)
            if what in _CAUSES and name in form.fields:
                place = f"入力!{rest}:{rest}" if rest else ""
                problems.append(edit_problem(name, what, place, key.startswith(WHOLE)))
            else:
                problems.append(Problem("", rest, rest))
    return problems
