"""A table of sections: which input each column is, and which file each row becomes."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc.book.batch.grid import Row, is_name_heading, read_rows
from xlcalc.errors import FileError
from xlcalc.inputs.check import nearest
from xlcalc.inputs.fields import Field, Form
from xlcalc.inputs.mend import folded, is_blank, plain, same_unit

SUMMARY = "summary"
LONGEST_STEM = 60  # characters: within every file system's limit, and most of Windows' for a whole path

_NAME = "name"
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]|^[.~]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\..*)?")
_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True, slots=True)
class Entry:
    """One row. `cells` are its inputs that are not blank; `error` is set if the row itself cannot be read."""

    line: int
    name: str
    stem: str
    cells: dict[str, Any]
    error: str | None


def read_table(path: Path, form: Form) -> tuple[list[str], list[Entry]]:
    """The inputs that the table has columns for, and its rows."""
    (line, headings), *rows = read_rows(path)
    columns = [
        None if is_blank(cell) else _column(form, str(cell), f"{path}, line {line}") for cell in headings
    ]
    for name in filter(None, columns):
        if columns.count(name) > 1:
            raise FileError(f"{path}, line {line}: has two columns for {name}")
    # A header may be repeated, merged over two rows, or followed by its units.
    rows = [row for row in rows if not _is_heading(form, columns, row[1])]
    if not rows:
        raise FileError(f"{path}: has no rows below its header")
    taken = {SUMMARY: 1}
    return [name for name in columns if name and name != _NAME], [
        _entry(form, columns, row, taken) for row in rows
    ]


def _column(form: Form, heading: str, where: str) -> str:
    if is_name_heading(heading):
        return _NAME
    bracketed = _BRACKETED.fullmatch(plain(heading))
    for text, unit in ((heading, ""), *([bracketed.groups()] if bracketed else ())):
        named = [field for field in form.fields.values() if folded(text) in _spellings(field)]
        # A label that a single value shares with a table's column means the single value.
        named = [field for field in named if field.name not in form.tables] or named
        if len(named) > 1:
            raise FileError(
                f"{where}: the column '{heading}' could be {' or '.join(f.name for f in named)}; use one of those names"
            )
        if named and unit and not same_unit(unit, named[0].unit):
            raise FileError(
                f"{where}: the column '{heading}' has the wrong unit: {named[0].name} takes {named[0].unit or 'none'}"
            )
        if named:
            return named[0].name
    guess = nearest(heading, [text for field in form.fields.values() for text in (field.name, field.label)])
    raise FileError(
        f"{where}: the column '{heading}' is not an input of {form.kind}"
        + (f"; did you mean {guess}?" if guess else "")
    )


def _spellings(field: Field) -> set[str]:
    labels = (field.label, re.sub(r" \(?1:n1?\)?$", "", field.label))
    return {folded(text) for text in (field.name, *labels, *(label + field.symbol for label in labels))}


def _is_heading(form: Form, columns: list[str | None], cells: list[Any]) -> bool:
    given = [(name, cell) for name, cell in zip(columns, cells, strict=False) if name and not is_blank(cell)]
    units = (
        name != _NAME and isinstance(cell, str) and same_unit(cell, form.fields[name].unit or "-")
        for name, cell in given
    )
    return any(name == _NAME and is_name_heading(cell) for name, cell in given) or (
        bool(given) and all(units)
    )


def _entry(form: Form, columns: list[str | None], row: Row, taken: dict[str, int]) -> Entry:
    line, cells = row
    given = {name: cell for name, cell in zip(columns, cells, strict=False) if name and not is_blank(cell)}
    typed = given.pop(_NAME, "")
    name = f"{typed:.15g}" if isinstance(typed, float) else " ".join(str(typed).split())
    stray = [c for k, c in enumerate(cells) if not is_blank(c) and (k >= len(columns) or not columns[k])]
    error = None
    if stray:
        error = f"'{stray[0]}' stands under no heading; is there a comma too many?"
    elif any(columns[len(cells) :]):
        error = f"has {len(cells)} of the header's {len(columns)} columns"
    elif not name:
        error = "name (測点) is blank"
    inputs = {
        key: _listed(form.fields[key], cell) if key in form.tables else cell for key, cell in given.items()
    }
    return Entry(line, name, _stem(name, taken), inputs, error)


def _listed(field: Field, cell: Any) -> list[Any]:
    """A whole column written in one cell: 1; 2; 3 or [1, 2, 3]."""
    if not isinstance(cell, str):
        return [cell]
    text = cell.strip().strip("[]")
    if re.search(r"[;；|\n]", text):
        items = re.split(r"[;；|\n]", text)
    elif field.numeric and re.fullmatch(r"[1-9]\d{0,2},\d00", plain(text)) and (field.high or 0) > 2000:
        items = [text]  # a price such as 2,000
    else:
        items = re.split(r"[,，、]|(?<=\d)\s+(?=\d)" if field.numeric else "[,，、]", text)
    return [item.strip().strip("\"'") for item in items] if text else []


def _stem(name: str, taken: dict[str, int]) -> str:
    """A file name that Windows accepts, that stays in its folder, and that no earlier row has in any letter case."""
    stem = _FORBIDDEN.sub("_", unicodedata.normalize("NFC", name))[:LONGEST_STEM].rstrip(". ") or "_"
    stem = f"_{stem}" if _DEVICE.fullmatch(plain(stem).casefold()) else stem
    unique = stem
    while unique.upper().casefold() in taken:
        taken[stem.upper().casefold()] += 1
        unique = f"{stem} ({taken[stem.upper().casefold()]})"
    taken[unique.upper().casefold()] = 1
    return unique
