"""A scene in metres as CAD files: DXF through ezdxf, and SXF (SFC and P21) through ezsxf."""

import io
import math
import unicodedata
from typing import Any

import ezsxf
from ezdxf import units, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from xlcalc.reports.road.scene import Dimension, Pen, Point, Scene, Text

_STYLE, _DASHED = "JAPANESE", "DASHED"
_CAPITALS = 0.75  # of the em: a DXF gives the height of capital letters
_A1, _EDGE = (841, 594), 20  # mm
_LONGEST_SXF_TEXT = 120  # characters, within the format's 256 bytes


def to_dxf(scene: Scene) -> bytes:
    document = new("R2010", units=units.M)  # from R2007 on, a DXF is UTF-8
    space = document.modelspace()
    document.styles.add(_STYLE, font="msgothic.ttc").set_extended_font_data("MS Gothic")
    document.linetypes.add(_DASHED, [4 * scene.mm, 3 * scene.mm, -scene.mm])
    size = _CAPITALS * min((dimension.size for dimension in scene.dimensions), default=scene.mm)
    document.dimstyles.new(_STYLE).dxf.update(
        {"dimtxsty": _STYLE, "dimtxt": size, "dimzin": 0, "dimdsep": ord("."), "dimtad": 1, "dimlfac": 1}
        | {"dimtsz": size / 3, "dimgap": size / 4, "dimse1": 1, "dimse2": 1}
    )

    def on(pen: Pen) -> dict[str, Any]:
        rgb = None if pen.color == "000000" else int(pen.color, 16)  # black would vanish on a dark screen
        if pen.layer not in document.layers:
            document.layers.add(pen.layer)
        style = {"lineweight": round(pen.width * 100), "linetype": _DASHED if pen.dashed else "BYLAYER"}
        return {"layer": pen.layer} | style | ({"true_color": rgb} if rgb else {})

    for pen, points in scene.lines:
        if len(points) == 2:
            space.add_line(points[0], points[1], dxfattribs=on(pen))
        else:
            space.add_lwpolyline(points, dxfattribs=on(pen))
    for text in scene.texts:
        name = f"{('BOTTOM', 'MIDDLE', 'TOP')[int(2 * text.up)]}_{('LEFT', 'CENTER', 'RIGHT')[int(2 * text.across)]}"
        entity = space.add_text(
            text.words, height=_CAPITALS * text.size, rotation=90 * text.upright, dxfattribs=on(text.pen) | {"style": _STYLE}
        )  # fmt: skip
        entity.set_placement(text.at, align=TextEntityAlignment[name])
    for d in scene.dimensions:
        space.add_linear_dim(
            d.start, d.start, d.end, text=d.words, angle=90 * d.upright, dimstyle=_STYLE, dxfattribs=on(d.pen)
        ).render()
    left, bottom, right, top = scene.extents()
    zoom.window(space, (left, bottom), (right, top))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def to_sxf(scene: Scene, name: str) -> dict[str, bytes]:
    """By suffix. One partial drawing (部分図) in true millimetres, on A1 or else a sheet as long as it needs."""
    left, bottom, right, top = (edge / scene.mm for edge in scene.extents())
    size = math.ceil(right - left) + 2 * _EDGE, math.ceil(top - bottom) + 2 * _EDGE
    paper: dict[str, Any] = {"paper": "A1", "orientation": "landscape"}
    if size[0] > _A1[0] or size[1] > _A1[1]:
        paper = {"width_mm": size[0], "height_mm": size[1]}
    files = {}
    for suffix in (".sfc", ".p21"):
        document = ezsxf.new_sfc(name + suffix, name=name, **paper)
        drawing = {
            "kind": "partial_drawing",
            "name": name,
            "position": (round(_EDGE - left, 3), round(_EDGE - bottom, 3)),
            "scale": (round(0.001 / scene.mm, 9),) * 2,
            "elements": _Features(document, scene.mm).of(scene),
        }
        document.extend([drawing])
        files[suffix] = document.to_bytes() if suffix == ".sfc" else document.to_p21_bytes()
    return files


class _Features:
    def __init__(self, document: ezsxf.SfcDocument, mm: float) -> None:
        self._document, self._mm = document, mm
        self._layers: dict[str, int] = {}
        self._pens: dict[Pen, dict[str, int]] = {}

    def of(self, scene: Scene) -> list[dict[str, Any]]:
        lines = [(pen, list(map(_true, points))) for pen, points in scene.lines]
        return [
            *(
                {"kind": "polyline", "points": points, **self._pen(pen)}
                for pen, points in lines
                if len(set(points)) > 1
            ),
            *map(self._text, scene.texts),
            *map(self._dimension, scene.dimensions),
        ]

    def _text(self, text: Text) -> dict[str, Any]:
        pen = self._pen(text.pen)
        return {
            "kind": "text", "text": _in_cp932(text.words), "anchor": _true(text.at), "height": round(1000 * text.size, 3),
            "angle": 90.0 * text.upright, "base_point": 1 + int(2 * text.across) + 3 * int(2 * text.up),
            "layer": pen["layer"], "color": pen["color"],
        }  # fmt: skip

    def _dimension(self, dimension: Dimension) -> dict[str, Any]:
        label, size = dimension.label, round(1000 * dimension.size, 3)
        places = {"start": dimension.start, "end": dimension.end, "text": label.at}
        places |= {"arrow1": dimension.start, "arrow2": dimension.end}
        return {
            "kind": "linear_dimension", **self._pen(dimension.pen),
            **{f"{name}_{axis}": value for name, at in places.items() for axis, value in zip("xy", _true(at), strict=True)},
            "text": label.words, "text_height": size, "text_width": round(size * len(label.words) / 2, 3),
            "text_angle": 90.0 * label.upright, "text_base_point": 2,
            **{f"arrow{k}_{name}": value for k in (1, 2) for name, value in (("code", 10), ("direction", 1), ("scale", 200 * self._mm))},
        }  # fmt: skip

    def _pen(self, pen: Pen) -> dict[str, int]:
        if pen not in self._pens:
            # The format allows 256 layers, so lengths do not get one each.
            layer = _in_cp932(pen.layer.rpartition("_L")[0] or pen.layer)
            if layer not in self._layers:
                self._layers[layer] = self._document.add_layer(layer)
            red, green, blue = bytes.fromhex(pen.color)
            self._pens[pen] = {
                "layer": self._layers[layer],
                "color": self._document.add_color((red, green, blue) if red or green or blue else "black"),
                "line_type": self._document.add_line_type("dashed" if pen.dashed else "continuous"),
                "line_width": self._document.add_line_width(pen.width),
            }
        return self._pens[pen]


def _true(point: Point) -> Point:
    return round(1000 * point[0], 3), round(1000 * point[1], 3)


def _in_cp932(words: str) -> str:
    """m² becomes m2, and what has no stand-in becomes 〓."""

    def spelt(character: str) -> str:
        for form in (
            character.replace("\\", "￥").replace("'", "’"),
            unicodedata.normalize("NFKC", character),
        ):
            if form >= " " and form.encode("cp932", "ignore").decode("cp932") == form:
                return form
        return "〓"

    return "".join(map(spelt, words))[:_LONGEST_SXF_TEXT]
