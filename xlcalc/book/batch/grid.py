"""A CSV file or a workbook as numbered rows of cells, from the header on."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from xlcalc.book.evaluation import Evaluation
from xlcalc.errors import FileError
from xlcalc.inputs.mend import folded, is_blank
from xlcalc.xlsx.files import decode, read_file
from xlcalc.xlsx.package import Area, M, Package, position

NAME_HEADINGS = ("name", "測点", "測点名")
MOST_ROWS = 50_000
MOST_COLUMNS = 200
HEADER_WITHIN = 50  # rows

Row = tuple[int, list[Any]]


def read_rows(path: Path) -> list[Row]:
    """The header, then every row that is not blank. Each has the line or row number that its editor shows."""
    data = read_file(path)
    is_workbook = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    for reading in _sheets(Package(data, str(path))) if is_workbook else _dialects(path, decode(path, data)):
        rows = (row for row in reading if not all(map(is_blank, row[1])))
        header = next((row for row in islice(rows, HEADER_WITHIN) if _is_header(row[1])), None)
        if header:
            found = list(chain([header], islice(rows, MOST_ROWS + 1)))
            if len(found) > MOST_ROWS + 1 or len(header[1]) > MOST_COLUMNS:
                raise _too_large(str(path))
            return found
    raise FileError(f"{path}: has no header row with a column called name or 測点")


def is_name_heading(cell: Any) -> bool:
    return isinstance(cell, str) and folded(cell) in NAME_HEADINGS


def _is_header(cells: Iterable[Any]) -> bool:
    return any(map(is_name_heading, cells))


def _dialects(path: Path, text: str) -> Iterator[Iterator[Row]]:
    """The text read with each delimiter. Only the right one gives a header."""

    def rows(delimiter: str) -> Iterator[Row]:
        reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
        try:
            for cells in reader:
                yield line, [re.sub(r'^="(.*)"$', r"\1", cell) for cell in cells]
                line = reader.line_num + 1
        except csv.Error as error:
            raise FileError(
                f"{path}, line {line}: cannot be read ({error}); is a quote left open?"
            ) from error

    return map(rows, ",\t;，|")


def _sheets(package: Package) -> Iterator[Iterator[Row]]:
    """Formulas are evaluated, because one that was saved without its result would read as a blank."""
    listed = package.tree(package.workbook_part).iterfind(f"{M}sheets/{M}sheet")
    visible = [
        s.get("name")
        for s in listed
        if s.get("state", "visible") == "visible" and s.get("name") in package.sheets
    ]
    evaluation = Evaluation(package)
    for name in visible:
        root = evaluation.sheets[name].root
        used = [position(cell.get("r")) for cell in root.iter(f"{M}c") if len(cell)]
        bottom, right = (max(side) for side in zip((1, 1), *used, strict=True))
        if bottom > 2 * MOST_ROWS or right > MOST_COLUMNS:
            raise _too_large(package.label)
        cells = evaluation.values(Area(name, 1, 1, bottom, right))
        for merge in root.iter(f"{M}mergeCell"):
            area = Area.on(name, merge.get("ref"))
            if area.left <= right:  # a value merged down a column holds for each of its rows
                for row in cells[area.top : area.bottom]:
                    row[area.left - 1] = cells[area.top - 1][area.left - 1]
        yield enumerate(cells, start=1)


def _too_large(label: str) -> FileError:
    return FileError(f"{label}: is beyond the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns")
