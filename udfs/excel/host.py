"""The buttons' Host, on Excel's own Workbook object."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import groupby
from pathlib import Path
from typing import Any

from xlcalc.book.layout import Layout
from xlcalc.errors import XlcalcError
from xlcalc.functions.registry import Grid, as_grid

SAID = "said.jsonl"

_MANUAL, _FOLDER_PICKER = -4135, 4
_YES_NO, _QUESTION, _WARNING, _INFORMATION, _FOREGROUND, _YES = 0x4, 0x20, 0x30, 0x40, 0x10000, 6
_FIRST_ERROR = -2146826288  # COM gives an error value as an int, and every number as a float
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ALLOWANCES = (
    "FormattingCells", "FormattingColumns", "FormattingRows", "InsertingColumns", "InsertingRows", "InsertingHyperlinks",
    "DeletingColumns", "DeletingRows", "Sorting", "Filtering", "UsingPivotTables",
)  # fmt: skip


class ExcelHost:
    def __init__(self, workbook: Any) -> None:
        self._book, self._app = workbook, workbook.Application
        self._mode: int | None = None

    @property
    def title(self) -> str:
        name = self._book.Name  # has no suffix before the first save, and may hold dots of its own
        return name.removesuffix(self._suffix) if self._book.Path else name

    def read(self, name: str) -> Grid | None:
        try:
            cells = self._range(name)
        except XlcalcError:
            return None
        return [[plain(value) for value in row] for row in as_grid(cells.Value2)]

    def write(self, name: str, rows: Grid) -> None:
        cells = self._to_change(name)
        height, width = cells.Rows.Count, cells.Columns.Count
        if len(rows) > height or any(len(row) > width for row in rows):
            raise _too_small(name)
        padded = [[*row, *[None] * (width - len(row))] for row in [*rows, *[()] * (height - len(rows))]]
        with _unlocked(cells.Worksheet):
            cells.Value2 = [[_constant(value) for value in row] for row in padded]

    def formulas(self, name: str) -> list[str]:
        return [str(row[0]) for row in as_grid(self._range(name).Formula)]

    def set_formulas(self, name: str, typed: list[str]) -> None:
        cells = self._to_change(name)
        height = cells.Rows.Count
        if any(typed[height:]):
            raise _too_small(name)
        with _unlocked(cells.Worksheet):
            cells.Formula = [[text] for text in (typed + [""] * height)[:height]]

    def calculate(self) -> None:
        self._resume()
        self._app.CalculateFull()

    def lay_out(self, sheet: str, layout: Layout) -> None:
        self._pause()  # hiding a row would start a recalculation
        page = self._book.Worksheets(sheet)
        self._app.ScreenUpdating = False
        try:
            with _unlocked(page):
                for first, last, hidden in _runs(layout.hidden):
                    page.Range(f"{first}:{last}").EntireRow.Hidden = hidden
                page.ResetAllPageBreaks()
                setup = page.PageSetup
                setup.Zoom, setup.FitToPagesWide, setup.FitToPagesTall = False, 1, False
                if layout.first_page:
                    setup.FirstPageNumber = layout.first_page
                for row in layout.breaks:
                    page.HPageBreaks.Add(page.Range(f"A{row}"))
        finally:
            self._app.ScreenUpdating = True

    def select(self, name: str, row: int) -> None:
        cells = self._range(name)
        cells.Worksheet.Activate()
        cells.Worksheet.Cells(cells.Row + row, cells.Column).Select()

    def save_copy(self, folder: Path) -> Path:
        """This works where the workbook's own path does not: on OneDrive, and before its first save."""
        self._resume()  # or the copy would be set to calculate by hand
        path = folder / f"copy{self._suffix}"
        self._book.SaveCopyAs(str(path))
        return path

    def open(self, path: Path) -> None:
        self._app.Workbooks.Open(str(path)).Activate()

    def ask_path(self, suggestion: str) -> Path | None:
        suffix = Path(suggestion).suffix
        chosen = self._app.GetSaveAsFilename(
            self._folder + suggestion, f"{suffix[1:].upper()} (*{suffix}),*{suffix}"
        )
        return _local(chosen) if isinstance(chosen, str) else None

    def ask_folder(self, title: str) -> Path | None:
        dialog = self._app.FileDialog(_FOLDER_PICKER)
        dialog.Title, dialog.InitialFileName = title, self._folder
        return _local(dialog.SelectedItems.Item(1)) if dialog.Show() else None

    def confirm(self, question: str) -> bool:
        return self._box(question, _YES_NO | _QUESTION) == _YES

    def say(self, message: str, alarm: bool = False) -> None:
        self._box(message, _WARNING if alarm else _INFORMATION)

    def status(self, text: str | None) -> None:
        if text is None:
            self._resume()
        self._app.StatusBar = text or False

    @property
    def _suffix(self) -> str:
        return Path(self._book.Name).suffix if self._book.Path else ".xlsx"

    @property
    def _folder(self) -> str:
        """Where a dialog starts: beside the workbook, unless that is a web address."""
        folder = self._book.Path
        return folder.rstrip("\\") + "\\" if folder and "://" not in folder else ""

    def _box(self, text: str, style: int) -> int:
        return import_module("win32api").MessageBox(self._app.Hwnd, text, "xlcalc", style | _FOREGROUND)

    def _range(self, name: str) -> Any:
        try:
            return self._book.Names(name).RefersToRange
        except Exception as error:  # a COM error, whether the name or its cells are gone
            raise XlcalcError(
                f"the name {name} has been deleted", f"名前 {name} かそのセルが削除されています。"
            ) from error

    def _to_change(self, name: str) -> Any:
        self._pause()
        return self._range(name)

    def _pause(self) -> None:
        """Calculation waits until every change is made."""
        if self._mode is None:
            self._mode, self._app.Calculation = self._app.Calculation, _MANUAL

    def _resume(self) -> None:
        if self._mode is not None:
            self._app.Calculation, self._mode = self._mode, None


class UnattendedHost(ExcelHost):
    """For the self-test: files go to one folder, nothing is overwritten, and messages go to a file there."""

    def __init__(self, workbook: Any, folder: Path) -> None:
        if not (folder / SAID).is_file():
            raise XlcalcError(
                f"{folder}: is no self-test's folder", f"{folder} はセルフテスト用ではありません"
            )
        super().__init__(workbook)
        self._trial = folder

    def ask_path(self, suggestion: str) -> Path | None:
        return self._trial / suggestion

    def ask_folder(self, title: str) -> Path | None:
        return self._trial

    def confirm(self, question: str) -> bool:
        return False

    def say(self, message: str, alarm: bool = False) -> None:
        with (self._trial / SAID).open("a", encoding="utf-8") as file:
            print(json.dumps([message, alarm]), file=file)


def plain(value: Any) -> Any:
    """A cell's value from COM, with an error as its text."""
    return _ERRORS.get(value - _FIRST_ERROR, "#VALUE!") if type(value) is int else value


def _constant(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value}" if value else None
    return value if value is None or isinstance(value, bool) else float(value)


def _runs(hidden: dict[int, bool]) -> Iterator[tuple[int, int, bool]]:
    """Neighbouring rows in the same state change together, since each call to Excel is slow."""
    for (state, _), run in groupby(enumerate(hidden), lambda item: (hidden[item[1]], item[1] - item[0])):
        rows = [row for _, row in run]
        yield rows[0], rows[-1], state


@contextmanager
def _unlocked(sheet: Any) -> Iterator[None]:
    """A locked sheet is locked again as it was."""
    if not sheet.ProtectContents:
        yield
        return
    protection = sheet.Protection
    locks = sheet.ProtectDrawingObjects, True, sheet.ProtectScenarios, False
    allowed = [getattr(protection, f"Allow{what}") for what in _ALLOWANCES]
    try:
        sheet.Unprotect("")  # with no argument, Excel would ask for a password
    except Exception as error:
        raise XlcalcError(
            f"the sheet {sheet.Name} has a password",
            f"シート「{sheet.Name}」がパスワードで保護されています。保護を解除してから押してください。",
        ) from error
    try:
        yield
    finally:
        sheet.Protect("", *locks, *allowed)


def _too_small(name: str) -> XlcalcError:
    return XlcalcError(
        f"{name} has too few cells", f"{name} の欄が足りません。削除した行を挿入し直してください。"
    )


def _local(chosen: str) -> Path:
    if "://" in chosen:
        raise XlcalcError(
            "a web address",
            "Web 上の場所には保存できません。この PC のフォルダー（同期フォルダーも可）を選んでください。",
        )
    return Path(chosen)
