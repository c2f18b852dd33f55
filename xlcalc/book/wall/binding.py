"""The wall's workbook and its sections' reports as one PDF, numbered through."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate

from pypdf import PdfWriter

from xlcalc.book.bookmarks import bind, page_count
from xlcalc.book.compute import compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import checked_inputs, input_areas
from xlcalc.book.pdf import to_pdfs
from xlcalc.book.report_pdf import Printable
from xlcalc.book.templates import template_path
from xlcalc.inputs.fields import Form, Values
from xlcalc.xlsx.package import Package

Parts = Sequence[tuple[str, int]]  # titles, with their page counts
Front = Callable[
    [Parts], tuple[bytes, Parts]
]  # the wall's workbook and its parts, given those that follow it

_LAST_CHAPTER = "xlcalc_last_chapter"


def bound_pdf(
    form: Form, front: Front, front_pages: int, reports: Mapping[str, Values], cover: Values
) -> bytes:
    """`reports` go by title. A program that breaks pages of its own gets a second run, with the counts that it made."""
    counts: list[int] = []
    for _ in range(2):
        first_page = cover["in_first_page"] + (counts[0] if counts else front_pages)
        printables = list(_numbered(form, reports, first_page, cover["in_first_chapter"], counts[1:]))
        expected = counts or [front_pages, *(printable.pages.count for printable in printables)]
        workbook, parts = front(list(zip(reports, expected[1:], strict=True)))
        first, *rest = to_pdfs([workbook, *(printable.workbook for printable in printables)])
        counts = [page_count(pdf) for pdf in (first, *rest)]
        if counts == expected:
            break
    finished = (printable.finished(pdf) for printable, pdf in zip(printables, rest, strict=True))
    whole = PdfWriter(
        clone_from=io.BytesIO(bind([("", _marked(first, parts)), *zip(reports, finished, strict=True)]))
    )
    whole.set_page_label(0, len(whole.pages) - 1, "/D", start=cover["in_first_page"])  # type: ignore[arg-type]
    return _written(whole)


def _numbered(
    form: Form, reports: Mapping[str, Values], page: int, chapter: int, counts: list[int]
) -> Iterator[Printable]:
    if not reports:
        return
    evaluation = Evaluation(Package.open(template_path(form.kind)))
    package = evaluation.package
    for number, typed in enumerate(reports.values()):
        # Beyond what a cover can hold, numbering starts again.
        own = {"in_first_page": page, "in_first_chapter": chapter}
        own = {
            name: value if value <= (form.fields[name].high or value) else 1 for name, value in own.items()
        }
        evaluation.change(input_areas(package, form, checked_inputs(package, form, typed | own)))
        if error := compute(evaluation).error:
            raise error
        yield (printable := Printable(evaluation))
        page = own["in_first_page"] + (counts[number] if counts else printable.pages.count)
        chapter = int((evaluation.named(_LAST_CHAPTER) or [[0]])[0][0] or 0) + 1


def _marked(pdf: bytes, parts: Parts) -> bytes:
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    for (title, _), page in zip(parts, accumulate((pages for _, pages in parts), initial=0), strict=False):
        writer.add_outline_item(title=title, page_number=min(page, len(writer.pages) - 1))
    return _written(writer)


def _written(writer: PdfWriter) -> bytes:
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()
