"""Lines, text and dimensions on named layers, through ezdxf."""

import io
from collections.abc import Sequence

from ezdxf import bbox, units, zoom
from ezdxf.colors import RGB
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

Point = tuple[float, float]

GROUND, STRUCTURE, REINFORCEMENT, LOAD = "地盤", "構造物", "補強材", "荷重"
SLIP, WATER = "すべり面", "地下水位"
_DIMENSION, _TEXT = "寸法", "文字"
_COLOURS = {
    GROUND: 32, STRUCTURE: 7, REINFORCEMENT: 5, LOAD: 30, WATER: 4, _TEXT: 7,
    SLIP: 94, f"{SLIP}-円弧": 1, f"{SLIP}-折れ線": 202,
}  # fmt: skip
_GREY = 8
_DASHES = {"dash": ("DASHED", (1.0, -0.5)), "dashDot": ("DASHDOT", (1.5, -0.4, 0.2, -0.4))}  # in letters
_STYLE = "JAPANESE"


class Canvas:
    """`size` is the section's extent in metres, to which lettering is scaled unless its height is given."""

    def __init__(self, size: float = 0.0, letter: float | None = None) -> None:
        self.letter = float(f"{letter or size / 60:.2g}")
        self._document = new("R2010", units=units.M)  # from R2007 on, a DXF is UTF-8
        self._space = self._document.modelspace()
        self._document.styles.add(_STYLE, font="msgothic.ttc").set_extended_font_data("MS Gothic")
        style = self._document.dimstyles.new(_STYLE)
        style.dxf.update(
            {
                "dimtxsty": _STYLE,
                "dimtxt": self.letter,
                "dimdec": 3,
                "dimzin": 0,
                "dimdsep": ord("."),
                "dimtad": 1,
            }
        )
        style.dxf.update(
            dict.fromkeys(("dimtsz", "dimgap", "dimexe", "dimexo"), self.letter / 3) | {"dimlfac": 1}
        )

    def line(self, layer: str, *points: Point, dash: str = "solid") -> None:
        self._space.add_lwpolyline(points, dxfattribs=self._on(layer, dash))

    def arc(
        self, layer: str, centre: Point, radius: float, start: float, end: float, dash: str = "solid"
    ) -> None:
        self._space.add_arc(centre, radius, start, end, dxfattribs=self._on(layer, dash))

    def shade(self, layer: str, color: str, outline: Sequence[Point]) -> None:
        """Half clear, so that lettering can be read over it on a dark screen too."""
        hatch = self._space.add_hatch(dxfattribs=self._on(layer))
        hatch.paths.add_polyline_path(outline)
        hatch.rgb, hatch.transparency = RGB.from_hex(color), 0.5

    def text(
        self,
        place: Point,
        words: str,
        align: str = "MIDDLE_LEFT",
        height: float | None = None,
        color: str | None = None,
    ) -> None:
        entity = self._space.add_text(
            " ".join(words.splitlines()),
            height=height or self.letter,
            dxfattribs=self._on(_TEXT) | {"style": _STYLE},
        )
        if color:
            entity.rgb = RGB.from_hex(color)
        entity.set_placement(place, align=TextEntityAlignment[align])

    def dimension(self, start: Point, end: Point, through: Point, upright: bool = False) -> None:
        if abs(end[upright] - start[upright]) > 1e-9:
            self._space.add_linear_dim(
                through, start, end, angle=90 * upright, dimstyle=_STYLE, dxfattribs=self._on(_DIMENSION)
            ).render()

    def load(self, start: Point, end: Point, words: str, tier: int = 0) -> None:
        """`tier` stacks loads that may overlap."""
        (x1, y1), (x2, y2), tall, barb = start, end, self.letter * (2 + 2.5 * tier), self.letter / 4
        self.line(LOAD, (x1, y1 + tall), (x2, y2 + tall))
        for x, y in ((x1 + (x2 - x1) * k / 4, y1 + (y2 - y1) * k / 4) for k in range(5)):
            self.line(LOAD, (x, y + tall), (x, y), (x - barb, y + 2 * barb), (x + barb, y + 2 * barb), (x, y))
        self.text(((x1 + x2) / 2, max(y1, y2) + tall + barb), words, "BOTTOM_CENTER")

    def title(self, *lines: str | None) -> None:
        corner = bbox.extents(self._space, fast=True).extmin
        for number, words in enumerate(filter(None, lines)):
            self.text((corner.x, corner.y - self.letter * (3 + 2 * number)), words.strip())

    def to_bytes(self) -> bytes:
        zoom.extents(self._space, 1.1)
        stream = io.StringIO()
        self._document.write(stream)
        return self._document.encode(stream.getvalue())

    def _on(self, layer: str, dash: str = "solid") -> dict[str, str]:
        if layer not in self._document.layers:
            self._document.layers.add(layer, color=_COLOURS.get(layer, _GREY))
        if dash not in _DASHES:
            return {"layer": layer}
        name, pattern = _DASHES[dash]
        if name not in self._document.linetypes:
            lengths = [self.letter * part for part in pattern]
            self._document.linetypes.add(name, [sum(map(abs, lengths)), *lengths])
        return {"layer": layer, "linetype": name}


def rectangle(left: float, right: float, bottom: float, top: float) -> Sequence[Point]:
    return (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)
