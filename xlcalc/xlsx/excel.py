"""The one place that imports xlwings, which left to itself ends Excel processes that it did not start."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

_KEEP_LINKS, _PDF = 0, 0


def xlwings() -> ModuleType:
    """On Windows it would kill every Excel with no workbook window, at exit and on each `quit`."""
    import xlwings

    if engine := sys.modules.get("xlwings._xlwindows"):
        engine.Apps.cleanup = staticmethod(lambda: None)
    return xlwings


@contextmanager
def own_excel() -> Iterator[Any]:
    """A hidden Excel of our own, as an xlwings App, so that the user's open workbooks are not disturbed."""
    excel = xlwings().App(visible=False, add_book=False)
    try:
        yield excel
    finally:
        # Asked, not killed: once it has gone, its process id may be another program's.
        with suppress(Exception):
            excel.quit()


def print_to_pdf(sources: Sequence[Path]) -> None:
    """Each workbook's visible sheets, to a PDF beside it."""
    if sys.platform not in ("win32", "darwin"):
        raise OSError("not on this system")
    with own_excel() as excel:
        for source in sources:
            if sys.platform == "win32":
                book = excel.api.Workbooks.Open(str(source), _KEEP_LINKS, True)
                book.ExportAsFixedFormat(_PDF, str(source.with_suffix(".pdf")))
                book.Close(False)
            else:
                book = excel.books.open(source, update_links=False, read_only=True)
                book.to_pdf(source.with_suffix(".pdf"))
                book.close()
