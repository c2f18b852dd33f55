"""A kind's empty workbook, the same byte for byte on every run."""

import datetime
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from openpyxl.worksheet.protection import SheetProtection

from xlcalc.inputs.check import check
from xlcalc.inputs.kinds import form_of
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.saving import saved
from xlcalc.reports.road.stations import add_station_sheet
from xlcalc.results.road.schemes import SCHEMES


def blank_template(kind: str, example: Mapping[str, Any] | None = None) -> bytes:
    """An input that holds its value in `example` is marked so."""
    form = form_of(kind)
    book = Book(form, check(form, example).entered if example else None)
    import_module(f"xlcalc.reports.{kind}").write(book)
    workbook = book.workbook
    for sheet in workbook.worksheets[1:]:
        # Against typing only: False allows. There is no password.
        sheet.protection = SheetProtection(
            sheet=True, formatRows=False, formatColumns=False, autoFilter=False
        )
    if kind in SCHEMES:
        add_station_sheet(workbook)
    workbook.properties.creator, workbook.properties.title = "xlcalc", book.form.title
    workbook.properties.created = workbook.properties.modified = datetime.datetime(2026, 1, 1)
    # Results are stored, so Excel need not recompute on opening, which would fail without the add-in.
    workbook.calculation.calcId, workbook.calculation.fullCalcOnLoad = 191029, None
    return saved(workbook)
