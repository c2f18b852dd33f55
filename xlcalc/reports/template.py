"""A kind's empty workbook, the same byte for byte on every run."""

import datetime
import io
from importlib import import_module
from zipfile import ZipFile

from openpyxl.writer.excel import ExcelWriter

from xlcalc.inputs.kinds import form_of
from xlcalc.reports.kit.book import Book


def blank_template(kind: str) -> bytes:
    book = Book(form_of(kind))
    import_module(f"xlcalc.reports.{kind}").write(book)
    workbook = book.workbook
    workbook.properties.creator, workbook.properties.title = "xlcalc", book.form.title
    workbook.properties.created = workbook.properties.modified = datetime.datetime(2026, 1, 1)
    # Results are stored, so Excel need not recompute on opening, which would fail without the add-in.
    workbook.calculation.calcId, workbook.calculation.fullCalcOnLoad = 191029, None
    buffer = io.BytesIO()
    ExcelWriter(workbook, ZipFile(buffer, "w")).save()
    return buffer.getvalue()
