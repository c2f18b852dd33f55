"""Pages of drawing as a worksheet's own vector shapes. Nothing in them follows a cell, so they need not be charts."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from xml.sax.saxutils import escape

from xlcalc.reports.kit.styles import SANS
from xlcalc.reports.road.frame import PAGE_HEIGHT, PAGE_WIDTH
from xlcalc.reports.road.scene import Line, Pen, Scene, Text

ROWS_PER_PAGE, ROW_HEIGHT = 34, 15.0

_EMU = 36_000  # to a millimetre
_INSET = 1.0  # mm
_DRAWINGML = "http://schemas.openxmlformats.org/drawingml/2006"
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def drawing_part(pages: Sequence[Scene]) -> bytes:
    """A group of shapes for each page, ROWS_PER_PAGE rows apart."""
    ids = count(2)
    size = f'cx="{_emu(PAGE_WIDTH + _INSET)}" cy="{_emu(PAGE_HEIGHT + _INSET)}"'
    anchors = (
        f"<xdr:oneCellAnchor><xdr:from><xdr:col>0</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>{k * ROWS_PER_PAGE}</xdr:row>"
        f"<xdr:rowOff>0</xdr:rowOff></xdr:from><xdr:ext {size}/><xdr:grpSp><xdr:nvGrpSpPr>"
        f'<xdr:cNvPr id="{next(ids)}" name="図 {k + 1}"/><xdr:cNvGrpSpPr/></xdr:nvGrpSpPr><xdr:grpSpPr><a:xfrm>'
        f'<a:off x="0" y="{round(k * ROWS_PER_PAGE * ROW_HEIGHT * 12_700)}"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/>'
        f"</a:xfrm></xdr:grpSpPr>{''.join(_shapes(page, ids))}</xdr:grpSp><xdr:clientData/></xdr:oneCellAnchor>"
        for k, page in enumerate(pages)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<xdr:wsDr xmlns:xdr="{_DRAWINGML}/spreadsheetDrawing" xmlns:a="{_DRAWINGML}/main">{"".join(anchors)}</xdr:wsDr>'
    ).encode()


def _shapes(page: Scene, ids: Iterator[int]) -> Iterator[str]:
    alike: dict[Pen, list[Line]] = {}
    for line in (*page.lines, *(stroke for dimension in page.dimensions for stroke in dimension.strokes())):
        alike.setdefault(line.pen._replace(layer=""), []).append(line)
    for pen, lines in alike.items():
        yield _strokes(next(ids), pen, lines)
    for text in (*page.texts, *(dimension.label for dimension in page.dimensions)):
        yield _words(next(ids), text)


def _strokes(number: int, pen: Pen, lines: list[Line]) -> str:
    """One shape, as large as the page, for all the lines of one pen."""
    width, height = _emu(PAGE_WIDTH + _INSET), _emu(PAGE_HEIGHT + _INSET)
    moves = "".join(
        f'<a:{verb}><a:pt x="{_emu(x + _INSET / 2)}" y="{_emu(PAGE_HEIGHT - y + _INSET / 2)}"/></a:{verb}>'
        for line in lines
        for k, (x, y) in enumerate(line.points)
        for verb in ["lnTo" if k else "moveTo"]
    )
    return (
        f'{_opening(number, "線")}<xdr:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>'
        '<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/>'
        f'<a:pathLst><a:path w="{width}" h="{height}" fill="none">{moves}</a:path></a:pathLst></a:custGeom><a:noFill/>'
        f'<a:ln w="{_emu(pen.width)}">{_filled(pen)}<a:prstDash val="{"dash" if pen.dashed else "solid"}"/></a:ln></xdr:spPr></xdr:sp>'
    )


def _words(number: int, text: Text) -> str:
    """Its box is longer than it needs, so that a wider substitute font neither wraps nor shifts."""
    left, bottom, right, top = text.box
    if text.upright:
        spare = (top - bottom) * 0.4
        bottom, top = bottom - text.across * spare, top + (1 - text.across) * spare
    else:
        spare = max(min((right - left) * 0.4, PAGE_WIDTH - right), 0) + text.size / 2
        left, right = left - text.across * spare, right + (1 - text.across) * spare
    points = max(round(text.size / 25.4 * 7200), 100)
    return (
        f"{_opening(number, '文字')}<xdr:spPr><a:xfrm>"
        f'<a:off x="{_emu(left + _INSET / 2)}" y="{_emu(PAGE_HEIGHT - top + _INSET / 2)}"/>'
        f'<a:ext cx="{_emu(right - left)}" cy="{_emu(top - bottom)}"/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom><a:noFill/><a:ln><a:noFill/></a:ln></xdr:spPr><xdr:txBody>'
        f'<a:bodyPr vertOverflow="overflow" horzOverflow="overflow" vert="{"vert270" if text.upright else "horz"}" wrap="square" '
        'lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"><a:noAutofit/></a:bodyPr><a:lstStyle/>'
        f'<a:p><a:pPr algn="{("l", "ctr", "r")[int(2 * text.across)]}"/><a:r><a:rPr lang="ja-JP" sz="{points}">{_filled(text.pen)}<a:latin typeface="{SANS}"/>'
        f'<a:ea typeface="{SANS}"/></a:rPr><a:t>{escape(_NOT_XML.sub("", text.words))}</a:t></a:r></a:p></xdr:txBody></xdr:sp>'
    )


def _opening(number: int, name: str) -> str:
    return f'<xdr:sp macro="" textlink=""><xdr:nvSpPr><xdr:cNvPr id="{number}" name="{name} {number}"/><xdr:cNvSpPr/></xdr:nvSpPr>'


def _filled(pen: Pen) -> str:
    return f'<a:solidFill><a:srgbClr val="{pen.color}"/></a:solidFill>'


def _emu(millimetres: float) -> int:
    return round(millimetres * _EMU)
