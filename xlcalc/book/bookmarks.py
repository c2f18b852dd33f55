"""Bookmarks and links in a report's PDF. Excel's export writes neither, so they are added afterwards."""

import io
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, Fit, FloatObject, NameObject, NullObject

_ABOVE_THE_ROWS = 45  # points from the paper's edge, a little less than the margin and the running title
_LEAST_SCALE = 0.93  # that a sheet is printed at; erring low opens a page just above the heading
_LEFT, _RIGHT = 55, 40
_SAME_LINE = 4


class Entry(NamedTuple):
    """A row that starts with `text`, on the page `source`, and where it leads. With a `level` it is a bookmark."""

    text: str
    level: int | None
    source: int
    target: int
    depth: float


def page_count(pdf: bytes) -> int:
    return len(PdfReader(io.BytesIO(pdf)).pages)


def find_in_order(pdf: bytes, texts: Sequence[str]) -> list[int | None]:
    """For each text, the page of the next line that starts with it."""
    lines = [(k, text) for k, page in enumerate(PdfReader(io.BytesIO(pdf)).pages) for _, text in _lines(page)]
    return [None if at is None else lines[at][0] for at in _matches([text for _, text in lines], texts)]


def with_bookmarks(pdf: bytes, entries: Sequence[Entry], first_page: int) -> bytes:
    writer = PdfWriter()
    writer.append(io.BytesIO(pdf), import_outline=False)  # LibreOffice bookmarks each sheet
    listed = [entry for entry in entries if entry.level]
    if listed:
        writer.add_outline_item(title="表紙", page_number=0)
        writer.add_outline_item(title="目次", page_number=listed[0].source)
        writer.page_mode = "/UseOutlines"
    parents: list[tuple[int, Any]] = []
    for entry in listed:
        parents = [(level, item) for level, item in parents if level < (entry.level or 1)]
        fit = Fit.xyz(top=_top(writer, entry))
        item = writer.add_outline_item(
            title=entry.text, page_number=entry.target, parent=parents[-1][1] if parents else None, fit=fit
        )
        parents.append((entry.level or 1, item))
    for source in sorted({entry.source for entry in entries}):
        _add_links(writer, source, [entry for entry in entries if entry.source == source])
    writer.set_page_label(0, len(writer.pages) - 1, "/D", start=first_page)  # type: ignore[arg-type]
    return _written(writer)


def bind(parts: Sequence[tuple[str, bytes]]) -> bytes:
    """PDFs in one, each under a bookmark of its title. One with no title keeps its bookmarks at the top."""
    writer = PdfWriter()
    for title, pdf in parts:
        writer.append(io.BytesIO(pdf), title or None)
    writer.page_mode = "/UseOutlines"
    return _written(writer)


def _add_links(writer: PdfWriter, source: int, entries: Sequence[Entry]) -> None:
    """Rows are found by their text, since each program scales the page a little differently."""
    page = writer.pages[source]
    lines = _lines(page)
    found = _matches([text for _, text in lines], [entry.text for entry in entries])
    for entry, at in zip(entries, found, strict=True):
        if at is not None:
            y = lines[at][0]
            area = (_LEFT, y - 3, float(page.mediabox.width) - _RIGHT, y + 9)
            link = writer.add_annotation(source, Link(rect=area, target_page_index=entry.target))
            # pypdf writes the page's index, where a link within one file needs the page itself.
            place = (NameObject("/XYZ"), NullObject(), FloatObject(_top(writer, entry)), NullObject())
            link[NameObject("/Dest")] = ArrayObject([writer.pages[entry.target].indirect_reference, *place])


def _top(writer: PdfWriter, entry: Entry) -> float:
    return float(writer.pages[entry.target].mediabox.height) - _ABOVE_THE_ROWS - _LEAST_SCALE * entry.depth


def _lines(page: PageObject) -> list[tuple[float, str]]:
    """Each line's height on the page and its text, from the top."""
    pieces: list[tuple[float, float, str]] = []

    def visit(text: str, page_matrix: Any, text_matrix: Any, *_: Any) -> None:
        a, b, c, d, e, f = page_matrix
        x, y = text_matrix[4:]
        if text.strip():
            pieces.append((b * x + d * y + f, a * x + c * y + e, text))

    page.extract_text(visitor_text=visit)
    lines: list[list[tuple[float, float, str]]] = []
    for piece in sorted(pieces, key=lambda piece: -piece[0]):
        if not lines or lines[-1][0][0] - piece[0] > _SAME_LINE:
            lines.append([])
        lines[-1].append(piece)
    return [(line[0][0], "".join(text for *_, text in sorted(line, key=lambda p: p[1]))) for line in lines]


def _matches(lines: Sequence[str], texts: Sequence[str]) -> list[int | None]:
    squeezed, start = [_squeezed(line) for line in lines], 0
    found: list[int | None] = []
    for text in texts:
        key = _squeezed(text)[:10]  # a long text is wrapped
        at = next((k for k in range(start, len(lines)) if squeezed[k].startswith(key)), None)
        found.append(at)
        start = start if at is None else at + 1
    return found


def _squeezed(text: str) -> str:
    return re.sub(r"\s", "", text)


def _written(writer: PdfWriter) -> bytes:
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()
