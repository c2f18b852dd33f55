"""An openpyxl workbook as a file, with what openpyxl writes otherwise than Excel mended."""

import io
import re
from zipfile import ZIP_DEFLATED, ZipFile

from lxml import etree
from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.constants import DRAWING_NS

_FONT_ORDER = (
    "b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign",
    "sz", "color", "name", "rFont", "family", "charset", "scheme",
)  # fmt: skip


def saved(workbook: Workbook) -> bytes:
    written, mended = io.BytesIO(), io.BytesIO()
    ExcelWriter(workbook, ZipFile(written, "w")).save()
    with ZipFile(written) as source, ZipFile(mended, "w") as target:
        for entry in source.infolist():
            data = source.read(entry)
            if entry.filename == "xl/styles.xml":
                data = _with_fonts_in_order(data)
            elif re.fullmatch(r"xl/charts/chart\d+\.xml", entry.filename):
                data = _compact(_without_automatic_title(data))
            target.writestr(entry, data, ZIP_DEFLATED, 1)
    return mended.getvalue()


def _with_fonts_in_order(styles: bytes) -> bytes:
    root = etree.fromstring(styles)
    for font in root.iter("{*}font"):
        font[:] = sorted(font, key=lambda child: _FONT_ORDER.index(etree.QName(child).localname))
    return etree.tostring(root)


def _without_automatic_title(part: bytes) -> bytes:
    """Excel would give a chart of one series that series' name as a title."""
    root = etree.fromstring(part)
    chart = root.find("{*}chart")
    if chart.find("{*}title") is None and chart.find("{*}autoTitleDeleted") is None:
        chart.insert(0, etree.Element(etree.QName(etree.QName(chart).namespace, "autoTitleDeleted"), val="1"))
    return etree.tostring(root)


def _compact(part: bytes) -> bytes:
    """openpyxl declares the drawing namespace anew on every line and label."""
    root = etree.fromstring(part)
    etree.cleanup_namespaces(root, top_nsmap={"a": DRAWING_NS})
    return etree.tostring(root, encoding="UTF-8")
