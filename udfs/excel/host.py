"""The buttons' Host, on an xlwings Book."""

from itertools import groupby
from pathlib import Path
from typing import Any

from xlcalc.book.layout import Layout
from xlcalc.errors import XlcalcError
from xlcalc.functions.registry import Grid, as_grid

_MANUAL = "manual"
_FOLDER_PICKER = 4


class ExcelHost:
    def __init__(self, book: Any) -> None:
        self._book, self._app = book, book.app
        self._mode: str | None = None

    @property
    def title(self) -> str:
        return Path(self._book.name).stem

    def read(self, name: str) -> Grid | None:
        try:
            cells = self._range(name)
        except XlcalcError:
            return None
        return cells.options(ndim=2, err_to_str=True).value

    def write(self, name: str, rows: Grid) -> None:
        cells = self._to_change(name)
        cells.clear_contents()
        if rows:
            cells[0, 0].value = [[f"'{x}" if isinstance(x, str) and x else x for x in row] for row in rows]

    def formulas(self, name: str) -> list[str]:
        return [str(row[0]) for row in as_grid(self._range(name).formula)]

    def set_formulas(self, name: str, typed: list[str]) -> None:
        cells = self._to_change(name)
        cells.formula = [[text] for text in (typed + [""] * cells.shape[0])[: cells.shape[0]]]

    def calculate(self) -> None:
        self._resume()
        self._app.api.CalculateFull()

    def lay_out(self, sheet: str, layout: Layout) -> None:
        page = self._book.sheets[sheet]
        with self._app.properties(screen_updating=False):
            # Neighbouring rows in the same state change together, since each call to Excel is slow.
            for (hidden, _), run in groupby(
                enumerate(layout.hidden.items()), lambda item: (item[1][1], item[1][0] - item[0])
            ):
                rows = [row for _, (row, _) in run]
                page.range(f"{rows[0]}:{rows[-1]}").api.EntireRow.Hidden = hidden
            page.api.ResetAllPageBreaks()
            setup = page.api.PageSetup
            setup.Zoom, setup.FitToPagesWide, setup.FitToPagesTall = False, 1, False
            if layout.first_page:
                setup.FirstPageNumber = layout.first_page
            for row in layout.breaks:
                page.api.HPageBreaks.Add(page.range(f"A{row}").api)

    def select(self, name: str, row: int) -> None:
        cell = self._range(name)[row, 0]
        cell.sheet.activate()
        cell.select()

    def save_copy(self, folder: Path) -> Path:
        """This works where the workbook's own path does not: on OneDrive, and before its first save."""
        path = folder / f"copy{Path(self._book.name).suffix or '.xlsx'}"
        self._book.api.SaveCopyAs(str(path))
        return path

    def open(self, path: Path) -> None:
        self._app.books.open(path).activate()

    def ask_path(self, suggestion: str) -> Path | None:
        suffix = Path(suggestion).suffix
        chosen = self._app.api.GetSaveAsFilename(suggestion, f"{suffix[1:].upper()} (*{suffix}),*{suffix}")
        return _local(chosen) if isinstance(chosen, str) else None

    def ask_folder(self, title: str) -> Path | None:
        dialog, folder = self._app.api.FileDialog(_FOLDER_PICKER), self._book.api.Path
        dialog.Title = title
        if folder and "://" not in folder:
            dialog.InitialFileName = folder + "\\"
        return _local(dialog.SelectedItems.Item(1)) if dialog.Show() else None

    def confirm(self, question: str) -> bool:
        return self._app.alert(question, "xlcalc", buttons="yes_no") == "yes"

    def say(self, message: str, alarm: bool = False) -> None:
        self._app.alert(message, "xlcalc", mode="critical" if alarm else "info")

    def status(self, text: str | None) -> None:
        if text is None:
            self._resume()
        self._app.status_bar = text or False

    def _range(self, name: str) -> Any:
        try:
            return self._book.names[name].refers_to_range
        except Exception as error:  # a COM error, whether the name or its cells are gone
            raise XlcalcError(
                f"the name {name} has been deleted", f"名前 {name} かそのセルが削除されています。"
            ) from error

    def _to_change(self, name: str) -> Any:
        """Calculation waits until every write is done."""
        if self._mode is None:
            self._mode, self._app.calculation = self._app.calculation, _MANUAL
        return self._range(name)

    def _resume(self) -> None:
        if self._mode is not None:
            self._app.calculation, self._mode = self._mode, None


def _local(chosen: str) -> Path:
    if "://" in chosen:
        raise XlcalcError(
            "a web address",
            "Web 上の場所には保存できません。この PC のフォルダー（同期フォルダーも可）を選んでください。",
        )
    return Path(chosen)
