"""A stand-in for Excel's objects, with the members that we use, as Microsoft's VBA reference describes them.

Our own engine computes. `python` plays the VBA's part: it has the functions, and the server's `Press`.
"""

import io
import re
from pathlib import Path
from types import SimpleNamespace

import openpyxl
from lxml import etree
from pypdf import PdfWriter

from udfs.excel.server import Services
from xlcalc import FUNCTIONS
from xlcalc.engine.setting import AddIn
from xlcalc.engine.workbook import Workbook as Engine
from xlcalc.vba.buttons import BUTTONS
from xlcalc.xlsx.cells import CellError, Sheet
from xlcalc.xlsx.package import Area, M, Package

AUTOMATIC, MANUAL = -4105, -4135
ERROR_CODES = {"#DIV/0!": -2146826281, "#N/A": -2146826246, "#NAME?": -2146826259, "#NUM!": -2146826252}
ERROR_CODES |= {"#REF!": -2146826265, "#VALUE!": -2146826273}
ALLOWANCES = {  # in the order of Protect's arguments, with the attribute that forbids each
    "FormattingCells": "formatCells", "FormattingColumns": "formatColumns", "FormattingRows": "formatRows",
    "InsertingColumns": "insertColumns", "InsertingRows": "insertRows", "InsertingHyperlinks": "insertHyperlinks",
    "DeletingColumns": "deleteColumns", "DeletingRows": "deleteRows", "Sorting": "sort", "Filtering": "autoFilter",
    "UsingPivotTables": "pivotTables",
}  # fmt: skip


class ExcelError(Exception):
    """Run-time error 1004."""


class Members(SimpleNamespace):
    """An object that is only properties."""


class InThisProcess(Services):
    functions = FUNCTIONS


class Application:
    Version, OperatingSystem, Hwnd = "stand-in", "none", 0

    def __init__(self, python=None):
        self.python, self.Workbooks, self.ActiveWorkbook = python or InThisProcess(), Workbooks(self), None
        self.Calculation, self.ScreenUpdating, self.DisplayAlerts, self.Visible = AUTOMATIC, True, True, False
        self.StatusBar, self.chosen, self.suggested, self.selected, self.quits = False, False, None, None, 0
        self._trial_folders = {}

    def CalculateFull(self):
        for book in self.Workbooks.open:
            book.engine.change([])
            book.engine.store()

    def GetSaveAsFilename(self, suggestion, filters):
        self.suggested = suggestion
        return self.chosen

    def FileDialog(self, kind):
        items = Members(Item=lambda number: self.chosen)
        return Members(Title="", InitialFileName="", SelectedItems=items, Show=lambda: -bool(self.chosen))

    def Run(self, macro, argument=None):
        match = re.fullmatch(r"'((?:[^']|'')+)'!(\w+)", macro)
        owner, name = self.Workbooks.by_name(match[1].replace("''", "'")), match[2]
        if not any(part.endswith("vbaProject.bin") for part in owner.package.parts):
            raise ExcelError(f"{owner.Name} has no macros")
        if name == "XlcalcUnattended":
            self._trial_folders[owner.Name] = argument
        elif name not in ("Auto_Open", "XlcalcHelpState"):
            (button,) = (button for button in BUTTONS.values() if button.macro == name)
            self.python.Press(button.name, self.ActiveWorkbook, self._trial_folders.get(owner.Name, ""))
        return ""

    def Quit(self):
        self.quits += 1


class Workbooks:
    """As in Excel, an add-in is found by name but not counted."""

    def __init__(self, application):
        self._application, self.open, self.addins = application, [], []

    @property
    def Count(self):
        return len(self.open)

    def Item(self, number):
        return self.open[number - 1]

    def __call__(self, name):
        return self.by_name(name)

    def by_name(self, name):
        (book,) = (book for book in self.open + self.addins if book.Name.lower() == name.lower())
        return book

    def Add(self):
        openpyxl.Workbook().save(data := io.BytesIO())
        return self._opened(Workbook(self._application, Package(data.getvalue()), "Book1", ""))

    def Open(self, file, *options):
        path = Path(file)
        return self._opened(Workbook(self._application, Package.open(path), path.name, str(path.parent)))

    def _opened(self, book):
        if book.Name.endswith(".xlam"):
            self.addins.append(book)
        else:
            self.open.append(book)
            book.Activate()
        return book


class Workbook:
    def __init__(self, application, package, name, folder):
        self.Application, self.package, self.Name, self.Path = application, package, name, folder
        self._engine, self._sheets = None, {name: Worksheet(self, name) for name in package.sheets}

    @property
    def engine(self):
        self._engine = self._engine or Engine(self.package, AddIn("GEO_", self.Application.python.functions))
        return self._engine

    def reload(self):
        self._engine = None

    def Names(self, name):
        area = self.package.area(name)
        if area is None:
            raise ExcelError(name)
        return Members(RefersToRange=Range(self._sheets[area.sheet], area))

    def Worksheets(self, key):
        return self._sheets[key] if isinstance(key, str) else list(self._sheets.values())[key - 1]

    def Activate(self):
        self.Application.ActiveWorkbook = self

    def SaveCopyAs(self, file):
        assert self.Application.Calculation == AUTOMATIC, "the copy would keep the mode"
        Path(file).write_bytes(self.package.to_bytes())

    def ExportAsFixedFormat(self, kind, file):
        """Blank pages, as many as the page breaks make."""
        writer, listed = PdfWriter(), self.package.tree(self.package.workbook_part).iter(f"{M}sheet")
        for sheet in (s.get("name") for s in listed if s.get("state", "visible") == "visible"):
            for _ in range(1 + len(self._sheets[sheet].root.findall(f"{M}rowBreaks/{M}brk"))):
                writer.add_blank_page(595, 842)
        writer.write(file)

    def Close(self, save):
        self.Application.Workbooks.open.remove(self)


class Worksheet:
    def __init__(self, book, name):
        self.book, self.Name, self.breaks, self.password = book, name, [], ""
        self.root = book.package.tree(book.package.sheets[name])
        self.PageSetup = Members(Zoom=100, FitToPagesWide=1, FitToPagesTall=1, FirstPageNumber=AUTOMATIC)
        self.HPageBreaks = Members(Add=self._break_before)
        lock = self.root.find(f"{M}sheetProtection")
        flags = {} if lock is None else {key: value in ("1", "true") for key, value in lock.items()}
        self._lock(
            flags.get("objects", False), flags.get("sheet", False), flags.get("scenarios", False),
            [not flags.get(key, True) for key in ALLOWANCES.values()],
        )  # fmt: skip

    def _lock(self, drawings, contents, scenarios, allowed):
        self.ProtectDrawingObjects, self.ProtectContents, self.ProtectScenarios = (
            drawings,
            contents,
            scenarios,
        )
        self.Protection = Members(**{f"Allow{k}": v for k, v in zip(ALLOWANCES, allowed, strict=True)})

    def Protect(self, password, drawings, contents, scenarios, interface_only, *allowed):
        self._lock(drawings, contents, scenarios, allowed)

    def Unprotect(self, password):
        if password != self.password:
            raise ExcelError("wrong password")
        self._lock(False, False, False, [False] * len(ALLOWANCES))

    def check_unlocked(self):
        if self.ProtectContents:
            raise ExcelError(f"{self.Name} is protected")

    def Range(self, address):
        rows = re.fullmatch(r"(\d+):(\d+)", address)
        area = Area(self.Name, int(rows[1]), 1, int(rows[2]), 16384) if rows else Area.on(self.Name, address)
        return Range(self, area)

    def Cells(self, row, column):
        return Range(self, Area(self.Name, row, column, row, column))

    def Activate(self):
        self.book.Activate()

    def ResetAllPageBreaks(self):
        self.check_unlocked()
        self.breaks = []

    def _break_before(self, cell):
        self.check_unlocked()
        self.breaks.append(cell.Row)


class Range:
    def __init__(self, sheet, area):
        self.Worksheet, self._area, self._book = sheet, area, sheet.book
        self.Row, self.Column, self.EntireRow = area.top, area.left, self
        self.Rows, self.Columns = Members(Count=len(area.rows)), Members(Count=len(area.columns))

    @property
    def Value2(self):
        return as_excel_gives(self._book.engine.values(self._area))

    @Value2.setter
    def Value2(self, rows):
        self.Worksheet.check_unlocked()
        assert (len(rows), len(rows[0])) == (self.Rows.Count, self.Columns.Count)
        self._book.engine.change([(self._area, [[_typed(value) for value in row] for row in rows])])

    @property
    def Formula(self):
        def text(cell, value):
            formula = cell.findtext(f"{M}f")
            return f"={formula}" if formula else f"{value:.15g}" if type(value) is float else value or ""

        pairs = zip(self._cells(), self._book.engine.values(self._area), strict=True)
        return as_excel_gives([list(map(text, *pair)) for pair in pairs])

    @Formula.setter
    def Formula(self, given):
        rows = [[given]] if isinstance(given, str) else given
        self.Value2 = [[None if text.startswith("=") else text for text in row] for row in rows]
        for cells, row in zip(self._cells(), rows, strict=True):
            for cell, text in zip(cells, row, strict=True):
                if text.startswith("="):
                    etree.SubElement(cell, f"{M}f").text = text[1:]
                    self._book.reload()

    @property
    def Hidden(self):
        return all(self._sheet().row(number).get("hidden") for number in self._area.rows)

    @Hidden.setter
    def Hidden(self, hidden):
        self.Worksheet.check_unlocked()
        for row in map(self._sheet().row, self._area.rows):
            row.set("hidden", "1") if hidden else row.attrib.pop("hidden", None)

    def Select(self):
        self._book.Application.selected = self._area

    def _sheet(self):
        return self._book.engine.sheets[self._area.sheet]

    def _cells(self):
        sheet = Sheet(self._book.package, self._area.sheet)
        return [sheet.cells(number, self._area.columns) for number in self._area.rows]


def as_excel_gives(rows):
    """One cell as its value, more as a tuple of rows, and an error as its code."""
    made = tuple(tuple(ERROR_CODES[v] if isinstance(v, CellError) else v for v in row) for row in rows)
    return made[0][0] if len(made) == len(made[0]) == 1 else made


def _typed(value):
    """Excel reads text as if it had been typed, unless it starts with an apostrophe."""
    if not isinstance(value, str):
        return value
    assert not value.startswith("="), "this would become a formula"
    return float(value) if re.fullmatch(r"-?[\d.]+", value) else value.removeprefix("'") or None
