"""Which GEO_* calls an edit makes Excel repeat: those that read the cell, directly or through other formulas."""

from functools import cache

from xlcalc.book.checker.calls import Reader, calls_in
from xlcalc.xlsx.cells import FORMULA
from xlcalc.xlsx.package import Area


def calls_after(evaluation, *names):
    """A volatile formula on the way would be repeated on every edit; `Reader` refuses INDIRECT and OFFSET."""
    edited = {(area.sheet, area.top, area.left) for area in map(evaluation.package.area, names)}
    reader, formulas = Reader(evaluation), {}
    for title, sheet in evaluation.sheets.items():
        for formula in sheet.root.iter(FORMULA):
            place = Area.on(title, formula.get("ref") or formula.getparent().get("r"))
            formulas |= {(title, r, c): (formula.text, place) for r in place.rows for c in place.columns}

    @cache
    def follows(area):
        cells = ((area.sheet, row, column) for row in area.rows for column in area.columns)
        return any(cell in edited or (cell in formulas and reads(*formulas[cell])) for cell in cells)

    @cache
    def reads(text, place):
        # ROW($A$5) and ROWS(range) count too, which errs towards more calls.
        return any(follows(area) for area in reader.areas(text, place))

    return [call for call in calls_in(evaluation) if any(map(follows, call.reads))]
