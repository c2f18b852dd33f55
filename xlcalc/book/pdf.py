"""Printing a values-only workbook to PDF, with Excel where there is one and LibreOffice otherwise."""

import sys
import tempfile
from pathlib import Path

from xlcalc.errors import XlcalcError
from xlcalc.xlsx.office import libreoffice, run_headless


def to_pdf(workbook: bytes) -> bytes:
    causes = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, target = Path(folder, "report.xlsx"), Path(folder, "report.pdf")
        source.write_bytes(workbook)
        for printer in (_with_excel, _with_libreoffice):
            try:
                printer(source, target)
                return target.read_bytes()
            except Exception as error:  # Excel's failures come as COM or AppleScript errors of many classes
                causes.append(f"{printer.__name__.removeprefix('_with_')}: {error}")
    raise XlcalcError(
        f"a PDF needs Excel or LibreOffice, and neither made one ({'; '.join(causes)}). Install one, or export to .xlsx and print that",
        "PDF の作成には Excel か LibreOffice が必要ですが、どちらでも作成できませんでした",
    )


def _with_excel(source: Path, target: Path) -> None:
    if sys.platform not in ("win32", "darwin"):
        raise OSError("not on this system")
    import xlwings

    # Its own instance, so that neither the user's open workbooks nor a running button is disturbed.
    with xlwings.App(visible=False, add_book=False) as excel:
        book = excel.books.open(source, update_links=False, read_only=True)
        book.to_pdf(target)
        book.close()


def _with_libreoffice(source: Path, target: Path) -> None:
    program = libreoffice()
    if program is None:
        raise OSError("not found")
    # With the user's own profile, a LibreOffice that is already open would take the job and return at once.
    run_headless(
        program, target.parent / "profile", "--convert-to", "pdf", "--outdir", str(target.parent), str(source)
    )
