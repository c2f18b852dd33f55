"""Cells as keys, ranges, and a formula split into its shape and the references and literals in it.

A report has some thirty times as many formulas as shapes, and only shapes are parsed.
"""

import re
from typing import Any, NamedTuple

from xlcalc.xlsx.package import letters, position

ROWS, COLUMNS = 2**20, 2**14
COLUMN_STEP = ROWS + 7919  # no power of two, so that the cells of a row do not collide in a dict
SHEET_STEP = COLUMN_STEP * (COLUMNS + 1)

CELL, RANGE, LITERAL, SHEETS = "\x01", "\x02", "\x03", "\x04"  # what stands for each in a shape

LETTER = r"[^\x00-\x20!\"#$%&'()*+,\-/:;<=>@\[\]^{}~]"
QUOTED = r"'(?:[^']|'')*+'"
BRACKETED = r"\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*+\])*+\]"
_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}+", r"\$?[0-9]{1,7}+"
ADDRESS = rf"(?:{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?!{LETTER}|[(\[!])"
NUMBER = rf"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+(?!{LETTER}|!)"
_PIECE = re.compile(
    rf"""(?![-+*/(),=<>&])((?:"[^"]*+")++|(?<!{LETTER})(?<![\]!$#])(?:(?:{QUOTED}|{LETTER}++(?::{LETTER}++)?)!)?{ADDRESS}|{QUOTED}|{BRACKETED}"""
    rf"""|(?=[0-9.][0-9.eE])(?<!{LETTER})(?<![\]!$#]){NUMBER})"""
)
_IS_NUMBER = re.compile(NUMBER)
_CORNER = re.compile(r"(\$?)([A-Z]*)(\$?)([0-9]*)")


class Ref(NamedTuple):
    """A rectangle on a sheet that is given by its number."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    def part(self, row: int, column: int, height: int = 1, width: int = 1) -> "Ref":
        """`row` and `column` count from 0."""
        top, left = self.top + row, self.left + column
        return Ref(self.sheet, top, left, top + height - 1, left + width - 1)

    @property
    def is_on_sheet(self) -> bool:
        return 1 <= self.top <= self.bottom <= ROWS and 1 <= self.left <= self.right <= COLUMNS


class Areas(tuple[Ref, ...]):
    """Several ranges as one argument: (A1,C1:C3), or the same cells of several sheets."""


def key_of(sheet: int, row: int, column: int) -> int:
    """Keys run down each column."""
    return sheet * SHEET_STEP + column * COLUMN_STEP + row


def ref_of(key: int) -> Ref:
    sheet, rest = divmod(key, SHEET_STEP)
    column, row = divmod(rest, COLUMN_STEP)
    return Ref._make((sheet, row, column, row, column))


def unquoted(name: str) -> str:
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


class Splitter:
    """Splits the formulas of one sheet. `sheets` are the workbook's, in order, in lower case."""

    def __init__(self, sheets: dict[str, int], sheet: int) -> None:
        self._sheets, self._sheet = sheets, sheet
        self._marks: dict[str, str] = {}
        self._slots: dict[str, Any] = {}

    def split(self, formula: str) -> tuple[str, tuple[Any, ...]]:
        parts = _PIECE.split(formula)
        pieces, marks = parts[1::2], self._marks
        for piece in pieces:
            if piece not in marks:
                marks[piece], self._slots[piece] = self._read(piece)
        parts[1::2] = map(marks.__getitem__, pieces)
        return "".join(parts), tuple(filter(None, map(self._slots.__getitem__, pieces)))

    def _read(self, piece: str) -> tuple[str, Any]:
        """Its mark and what the mark stands for. What is neither a literal nor cells of this workbook stays as it is."""
        if piece[0] == '"':
            return (LITERAL, piece[1:-1].replace('""', '"')) if len(piece) > 2 else (piece, None)
        if piece[-1] in "']":
            return piece, None
        if _IS_NUMBER.fullmatch(piece):
            return (LITERAL, float(piece)) if 0 < float(piece) < 1e308 and len(piece) <= 16 else (piece, None)
        prefix, _, address = piece.rpartition("!")
        names = unquoted(prefix).lower().split(":")
        sheets = [self._sheets.get(name, -1) for name in names] if prefix else [self._sheet]
        ref = _rectangle(sheets[0], address)
        if -1 in sheets or not ref.is_on_sheet:
            return piece, None
        if len(sheets) > 1:
            return SHEETS, Areas(ref._replace(sheet=k) for k in range(min(sheets), max(sheets) + 1))
        return (RANGE, ref) if ":" in address else (CELL, key_of(ref.sheet, ref.top, ref.left))


def _rectangle(sheet: int, address: str) -> Ref:
    first, _, last = address.replace("$", "").upper().partition(":")
    if first.isalpha():
        first, last = f"{first}1", f"{last}{ROWS}"
    elif first.isdigit():
        first, last = f"A{first}", f"XFD{last}"
    top, left = position(first)
    if not last:
        return Ref(sheet, top, left, top, left)
    bottom, right = position(last)
    return Ref(sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right))


def is_anchored(formula: str) -> bool:
    """Whether it means the same cells wherever it is used."""
    return shifted(formula, 1, 1) == shifted(formula, 0, 0)


def shifted(formula: str, down: int, across: int) -> str:
    """The formula as it reads when copied that far."""

    def corner(text: str) -> str:
        match = _CORNER.fullmatch(text.upper())
        assert match
        held_column, column, held_row, row = match.groups()
        if not column:
            held_column, held_row = "", held_column
        elif not held_column:
            column = letters((position(f"{column}1")[1] + across - 1) % COLUMNS + 1)
        if row and not held_row:
            row = str((int(row) + down - 1) % ROWS + 1)
        return held_column + column + held_row + row

    def move(match: re.Match[str]) -> str:
        prefix, bang, address = match[0].rpartition("!")
        if address[-1:] in "\"']" or _IS_NUMBER.fullmatch(address) or not _rectangle(0, address).is_on_sheet:
            return match[0]
        return prefix + bang + ":".join(map(corner, address.split(":")))

    return _PIECE.sub(move, formula)
