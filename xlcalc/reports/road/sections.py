"""標準断面図: a section's own DXF drawing, read back so that SXF and the workbook show the very same."""

import io
import math
from collections.abc import Iterable, Iterator
from typing import Any

import ezdxf
from ezdxf import colors, path

from xlcalc.inputs.fields import Values
from xlcalc.reports.road.frame import PAGE_HEIGHT, PAGE_WIDTH, TITLE_HEIGHT, title_block
from xlcalc.reports.road.scene import Pen, Scene, Text

_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "SPLINE", "SOLID")
_FINE = 0.005  # m, from a curve to its chords


def traced(dxf: bytes) -> Scene:
    """In metres, for printing at 1:100. Hatching is left out."""
    document, scene = ezdxf.read(io.StringIO(dxf.decode(), newline=None)), Scene(0.1)
    for entity, layer in _flat(document.modelspace()):
        pen = Pen(layer, _color(document, entity, layer), 0.25, _is_dashed(document, entity, layer))
        if entity.dxftype() in _CURVES:
            scene.line(pen, *((p.x, p.y) for p in path.make_path(entity).flattening(_FINE, segments=2)))
        elif entity.dxftype() in ("TEXT", "MTEXT") and entity.plain_text().strip():
            scene.texts.append(_text(entity, pen))
    return scene


def section_page(section: Scene, cover: Values, title: str) -> Scene:
    """In millimetres on an A4 page, at the largest round scale that fits."""
    left, bottom, right, top = section.extents()
    room = PAGE_HEIGHT - TITLE_HEIGHT - 6
    scale = 25 * math.ceil(max((right - left) / (PAGE_WIDTH - 4), (top - bottom) / room) * 1000 / 25)
    page, factor = Scene(), 1000 / scale
    centre = (
        PAGE_WIDTH / 2 - factor * (left + right) / 2,
        TITLE_HEIGHT + 3 + room / 2 - factor * (bottom + top) / 2,
    )
    page.add(section, factor, centre)
    title_block(page, (PAGE_WIDTH, 0.0), cover, title, f"1:{scale}（A4）", "")
    return page


def _flat(entities: Iterable[Any], outer: str = "") -> Iterator[tuple[Any, str]]:
    for entity in entities:
        if entity.dxftype() in ("DIMENSION", "INSERT"):
            yield from _flat(entity.virtual_entities(), outer or entity.dxf.layer)
        else:
            yield entity, outer or entity.dxf.layer


def _color(document: Any, entity: Any, layer: str) -> str:
    own = document.layers.get(layer) if layer in document.layers else None
    index = entity.dxf.color if 0 < entity.dxf.color < 256 else own.color if own else 7
    rgb = entity.rgb or (own and own.rgb) or ((0, 0, 0) if index == 7 else colors.aci2rgb(index))
    return "{:02X}{:02X}{:02X}".format(
        *(round(0.75 * part) for part in rgb)
    )  # a screen's colours are pale on paper


def _is_dashed(document: Any, entity: Any, layer: str) -> bool:
    name = entity.dxf.linetype.upper()
    if name == "BYLAYER" and layer in document.layers:
        name = document.layers.get(layer).dxf.linetype.upper()
    return name not in ("BYLAYER", "BYBLOCK", "CONTINUOUS")


def _text(entity: Any, pen: Pen) -> Text:
    if entity.dxftype() == "MTEXT":
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        at, size, angle = entity.dxf.insert, entity.dxf.char_height, entity.get_rotation()
        across, up = column / 2, 1 - row / 2
    else:
        at, size, angle = entity.get_placement()[1], entity.dxf.height, entity.dxf.rotation
        across, up = min(entity.dxf.halign, 2) / 2, max(entity.dxf.valign - 1, 0) / 2
    return Text(
        pen,
        (at.x, at.y),
        " ".join(entity.plain_text().splitlines()),
        size,
        across,
        up,
        45 < angle % 180 < 135,
    )
