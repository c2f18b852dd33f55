"""Small workbooks for the engine's tests. Formulas stand in column K, from row 21, clear of the data."""

import io

import openpyxl
from openpyxl.worksheet.formula import ArrayFormula

from xlcalc.book.evaluation import Evaluation
from xlcalc.xlsx.package import Area, Package

FIRST_ROW = 21
DATA = [
    [10, 100, "OK", 1.5, "sand", 2, 1],
    [20, 200, "NG", None, "clay", 1, 3],
    [30, 300, "OK", -2.25, "rock", None, None],
    [40, 250, "ok", 7, "silt", None, None],
]


def book(*formulas, cells=None, then=None):
    """A formula in braces is an array formula."""
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title = "S"
    for row in DATA:
        sheet.append(row)
    for row, text in enumerate(formulas, FIRST_ROW):
        is_array = text.startswith("{=")
        sheet[f"K{row}"] = ArrayFormula(f"K{row}", text[1:-1]) if is_array else f"={text}"
    for address, value in (cells or {}).items():
        sheet[address] = value
    if then:
        then(workbook)
    return workbook


def packed(workbook):
    buffer = io.BytesIO()
    workbook.save(buffer)
    return Package(buffer.getvalue())


def results(workbook, count):
    """Each formula's value, or its Fault if it is unknown."""
    evaluation = Evaluation(workbook if isinstance(workbook, Package) else packed(workbook))
    return [
        evaluation.fault("S", row, 11) or evaluation.values(Area("S", row, 11, row, 11))[0][0]
        for row in range(FIRST_ROW, FIRST_ROW + count)
    ]


def computed(*formulas, **options):
    return results(book(*formulas, **options), len(formulas))


def at(evaluation, cells, sheet="S"):
    return [value for row in evaluation.values(Area.on(sheet, cells)) for value in row]
