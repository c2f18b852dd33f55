"""Runs in LibreOffice's Python: makes each trial's edits, and writes down what is then on the screen."""

import contextlib
import json
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.table import TableSortField

SHOWN = "A1:P{}"


def main(pipe, job):
    desktop = _desktop(pipe)
    try:
        with job.with_suffix(".out").open("w", encoding="utf-8") as out:
            for seen in _trials(desktop, json.loads(job.read_text(encoding="utf-8"))):
                print(json.dumps(seen), file=out, flush=True)
    finally:
        with contextlib.suppress(DisposedException):
            desktop.terminate()


def _desktop(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        except NoConnectException:
            time.sleep(0.2)
    raise TimeoutError("LibreOffice did not start")


def _trials(desktop, trials):
    """Undoing is far quicker than opening anew, and is trusted only if it brings every formula and result back."""
    book = source = pristine = None
    for trial in trials:
        # Undoing a new sheet can crash LibreOffice.
        if book and (
            trial["source"] != source
            or book.Sheets.ElementNames != pristine[0]
            or _undone(book, trial) != pristine
        ):
            book = book.close(True)
        if not book:
            source = trial["source"]
            book = desktop.loadComponentFromURL(
                source, "_blank", 0, (PropertyValue(Name="Hidden", Value=True),)
            )
            book.IsAdjustHeightEnabled = False
            book.lockControllers()
            pristine = _undone(book, trial)
        yield _trial(book, trial)
    book.close(True)


@contextlib.contextmanager
def _calculating_once(book):
    """Only what the edits have made dirty is then calculated, as it would be after each."""
    book.enableAutomaticCalculation(False)
    yield
    book.enableAutomaticCalculation(True)


def _undone(book, trial):
    with _calculating_once(book):
        while book.UndoManager.isUndoPossible():
            book.UndoManager.undo()
    return (
        book.Sheets.ElementNames,
        book.Sheets.getByName("入力").getCellRangeByName(SHOWN.format(trial["rows"])).getFormulaArray(),
        [_named(book, name) for name in trial["results"]],
    )


def _trial(book, trial):
    name = "入力"
    with _calculating_once(book):
        for action, *arguments in trial["edits"]:
            # Fetched anew, since shifting cells can shrink the range that a sheet's object stands for.
            name = globals()[f"_{action}"](book, book.Sheets.getByName(name), *arguments) or name
    sheet = book.Sheets.getByName(name)
    seen = {
        "cells": sheet.getCellRangeByName(SHOWN.format(trial["rows"])).getDataArray(),
        "results": {name: _named(book, name) for name in trial["results"]},
    }
    if trial["target"]:
        book.storeToURL(trial["target"], (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),))
    return seen


def _named(book, name):
    cells = book.NamedRanges.getByName(name).ReferredCells
    return cells and cells.getDataArray()[0][0]


def _range(sheet, top, left, rows, columns):
    return sheet.getCellRangeByPosition(left - 1, top - 1, left + columns - 2, top + rows - 2)


def _type(book, sheet, row, column, text):
    _range(sheet, row, column, 1, 1).getCellByPosition(0, 0).setFormula(str(text))


def _scale(book, sheet, row, column, factor):
    cell = _range(sheet, row, column, 1, 1).getCellByPosition(0, 0)
    if cell.Type.value == "VALUE":
        cell.Value = round(cell.Value * factor, 2)


def _insert_rows(book, sheet, row, count):
    sheet.Rows.insertByIndex(row - 1, count)


def _delete_rows(book, sheet, row, count):
    sheet.Rows.removeByIndex(row - 1, count)


def _insert_column(book, sheet, column):
    sheet.Columns.insertByIndex(column - 1, 1)


def _delete_column(book, sheet, column):
    sheet.Columns.removeByIndex(column - 1, 1)


def _insert_cells(book, sheet, block, way):
    sheet.insertCells(_range(sheet, *block).RangeAddress, uno.Enum("com.sun.star.sheet.CellInsertMode", way))


def _delete_cells(book, sheet, block, way):
    sheet.removeRange(_range(sheet, *block).RangeAddress, uno.Enum("com.sun.star.sheet.CellDeleteMode", way))


def _cut(book, sheet, block, row, column):
    sheet.moveRange(
        sheet.getCellByPosition(column - 1, row - 1).CellAddress, _range(sheet, *block).RangeAddress
    )


def _cut_to_new_sheet(book, sheet, block):
    name = f"メモ{book.Sheets.Count}"
    book.Sheets.insertNewByName(name, book.Sheets.Count)
    corner = book.Sheets.getByName(name).getCellByPosition(block[1] - 1, block[0] - 1)
    sheet.moveRange(corner.CellAddress, _range(sheet, *block).RangeAddress)


def _copy(book, sheet, block, row, column):
    sheet.copyRange(
        sheet.getCellByPosition(column - 1, row - 1).CellAddress, _range(sheet, *block).RangeAddress
    )


def _sort(book, sheet, block, key, ascending):
    fields = uno.Any(
        "[]com.sun.star.table.TableSortField", (TableSortField(Field=key, IsAscending=ascending),)
    )
    _range(sheet, *block).sort(
        (PropertyValue(Name="SortFields", Value=fields), PropertyValue(Name="ContainsHeader", Value=False))
    )


def _copy_sheet(book, sheet, name):
    """Later edits go to the copy."""
    name += str(book.Sheets.Count) * book.Sheets.hasByName(name)
    book.Sheets.copyByName(sheet.Name, name, 1)
    return name


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
