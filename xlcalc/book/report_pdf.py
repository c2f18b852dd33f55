"""A computed report as a PDF: its printed sheets, with bookmarks and with contents that are true."""

from collections.abc import Sequence

from lxml import etree

from xlcalc.book.evaluation import Evaluation
from xlcalc.book.layout import Link, paginate, write_page_numbers
from xlcalc.book.pdf import to_pdf, to_pdfs
from xlcalc.book.values_only import show_only, strip_to_values
from xlcalc.reports.kit.marks import COLUMNS
from xlcalc.xlsx.cells import Sheet
from xlcalc.xlsx.package import Area, M, Package


class Printable:
    """A computed workbook made ready to print. It keeps a copy, so the evaluation may go on to other inputs."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.pages = paginate(evaluation.package, evaluation.named)
        self._texts = [_text(evaluation, link) for link in self.pages.links]
        package = Package(evaluation.package.to_bytes(level=0), evaluation.package.label)
        strip_to_values(package)
        printed = {sheet for sheet, layout in self.pages.layouts.items() if layout.count}
        if printed:
            show_only(package, printed)
        for sheet in printed:  # LibreOffice would print a linked cell in its own colour and font
            links = package.edit(package.sheets[sheet]).find(f"{M}hyperlinks")
            if links is not None:
                links[:] = [link for link in links if not link.get("location")]
                if not len(links):
                    links.getparent().remove(links)
        self.workbook = package.to_bytes()

    def finished(self, pdf: bytes) -> bytes:
        """The PDF that was printed from `workbook`, with its bookmarks and links."""
        from xlcalc.book.bookmarks import Entry, page_count, with_bookmarks

        pages = self.pages
        if not pages.links:
            return pdf
        indexes = {area: pages.index(area) for link in pages.links for area in (link.row, link.heading)}
        if page_count(pdf) != pages.count:
            indexes = self._as_printed(pdf)
            pdf = to_pdf(self._renumbered(indexes))
        entries = [
            Entry(text, link.level, indexes[link.row], indexes[link.heading], depth)
            for link, text in zip(pages.links, self._texts, strict=True)
            if link.row in indexes and link.heading in indexes
            for depth in [pages.layouts[link.heading.sheet].depth(link.heading.top)]
        ]
        return with_bookmarks(pdf, entries, pages.first_page)

    def _as_printed(self, pdf: bytes) -> dict[Area, int]:
        """Where the rows really are, when the program broke pages of its own: with other margins, say."""
        from xlcalc.book.bookmarks import find_in_order

        linked = list(zip(self.pages.links, self._texts, strict=True))
        rows = {link.row: text for link, text in linked}
        rows |= {link.heading: text for link, text in linked if link.level}
        sheets = list(self.pages.layouts)
        ordered = sorted(rows, key=lambda area: (sheets.index(area.sheet), area.top))
        found = find_in_order(pdf, [rows[area] for area in ordered])
        return {area: index for area, index in zip(ordered, found, strict=True) if index is not None}

    def _renumbered(self, indexes: dict[Area, int]) -> bytes:
        package, contents = Package(self.workbook), self.pages.contents
        if contents:
            write_page_numbers(Sheet(package, contents.sheet), contents, self.pages.page_numbers(indexes.get))
        for sheet in list(self.pages.layouts)[1:]:
            etree.strip_attributes(
                package.edit(package.sheets[sheet]), "firstPageNumber", "useFirstPageNumber"
            )
        return package.to_bytes()


def report_pdfs(reports: Sequence[Printable]) -> list[bytes]:
    pdfs = to_pdfs([report.workbook for report in reports])
    return [report.finished(pdf) for report, pdf in zip(reports, pdfs, strict=True)]


def _text(evaluation: Evaluation, link: Link) -> str:
    """An entry's number and title, or a summary row's first cell."""
    (cells,) = evaluation.values(Area(link.row.sheet, link.row.top, 1, link.row.top, COLUMNS - 1))
    words = [str(cell).replace("　", " ") for cell in cells if cell]
    return " ".join(words if link.level else words[:1])
