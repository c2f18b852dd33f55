"""展開図: the wall seen from the front, unrolled along its stations."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise

from xlcalc.inputs.fields import Values
from xlcalc.reports.kit.charts import SERIES_COLORS
from xlcalc.reports.kit.styles import RED, text_width
from xlcalc.reports.road.frame import FRAME, LETTER, PAGE_WIDTH, TITLE_HEIGHT, TITLE_WIDTH, WORDS, title_block
from xlcalc.reports.road.scene import Dimension, Pen, Point, Scene
from xlcalc.results.road.layout import Layout, Stretch
from xlcalc.results.road.schemes import Layer

CAD_SCALE = 100

_TOP, _BASE = Pen("天端", width=0.5), Pen("基礎", "555555", 0.7)
_GROUND = Pen("地盤", "8A6A3B", 0.35, dashed=True)
_JOINT, _GUIDE, _SIZES = Pen("区間", "777777", 0.13), Pen("測点", "999999", 0.13), Pen("寸法", "444444", 0.13)
_FAILED = Pen("不成立", RED, 0.35)
_COLORS = [color for color in SERIES_COLORS if color not in (RED, _GROUND.color)]

_MARGIN, _END = 18.0, 3.0  # mm, left and right of the wall
_STRETCH_ROWS = {"区間長": 4.4, "区間": 3.6, "最大壁高": 3.6, "基礎高": 3.6}
_STATION_ROWS = {"天端高": 10.5, "地盤高": 10.5, "追加距離": 11.5, "測点": 13.0}
_BAND = sum(_STRETCH_ROWS.values()) + sum(_STATION_ROWS.values())
_TALLEST = 98.0  # mm left for the wall on a page
_SCALES = (50, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750, 1000, 2000, 5000)


@dataclass(frozen=True)
class _View:
    """The part that is drawn, and the drawing's units to a metre along and up. `origin` is where (0, 0) falls."""

    start: float
    end: float
    bottom: float
    top: float
    along: float = 1.0
    up: float = 1.0
    origin: Point = (0.0, 0.0)

    def x(self, distance: float) -> float:
        return self.origin[0] + self.along * min(max(distance, self.start), self.end)

    def y(self, level: float) -> float:
        return self.origin[1] + self.up * level


def true_elevation(layout: Layout, cover: Values) -> Scene:
    """In metres: x is the distance and y the elevation, lettered for printing at CAD_SCALE."""
    scene, (start, end) = Scene(CAD_SCALE / 1000), (layout.profile.start, layout.profile.end)
    view = _View(start, end, *_levels(layout, start, end))
    _draw(scene, layout, view)
    right = max(view.x(end) + _END * scene.mm, view.x(start) + (PAGE_WIDTH - _MARGIN) * scene.mm)
    foot = view.y(view.bottom) - (_BAND + TITLE_HEIGHT + 2) * scene.mm
    _legend(scene, layout, (view.x(start) - _MARGIN * scene.mm, foot))
    title_block(scene, (right, foot), cover, _title(layout), f"1:{CAD_SCALE}", "")
    return scene


def elevation_pages(layout: Layout, cover: Values) -> list[Scene]:
    """In millimetres on A4 pages. Heights are drawn larger than lengths, so that each layer can be labelled."""
    profile, room = layout.profile, (PAGE_WIDTH - _MARGIN - _END) / 1000
    smallest = 250 if layout.rules.least_length >= 4 else 100
    along = min(_scale_for(profile.end - profile.start, room), smallest)
    count = math.ceil((profile.end - profile.start) / (room * along) - 1e-9)
    width = min(math.ceil((profile.end - profile.start) / count), room * along)
    cuts = sorted({min(profile.start + k * width, profile.end) for k in range(count)} | {profile.end})
    windows = [(start, end, *_levels(layout, start, end)) for start, end in pairwise(cuts)]
    up = _scale_for(max(top - bottom for _, _, bottom, top in windows), _TALLEST / 1000)
    pages = []
    for number, (start, end, bottom, top) in enumerate(windows, start=1):
        scene, origin = (
            Scene(),
            (_MARGIN - start * 1000 / along, TITLE_HEIGHT + 2 + _BAND - bottom * 1000 / up),
        )
        _draw(scene, layout, _View(start, end, bottom, top, 1000 / along, 1000 / up, origin))
        _legend(scene, layout, (0.0, 0.0))
        scale = f"横 1:{along}　縦 1:{up}（A4）"
        title_block(scene, (PAGE_WIDTH, 0.0), cover, _title(layout), scale, f"{number} / {len(windows)}")
        pages.append(scene)
    return pages


def layer_pen(layout: Layout, layer: Layer) -> Pen:
    """A CAD layer for each product and length, so that quantities can be summed from the drawing alone."""
    grade = re.sub(r'[<>/\\":;?*|=`,\s]', "_", layout.scheme.grades[layer.grade - 1].name)[:40]
    spacing = f"_B{layer.spacing:g}" if layer.spacing else ""
    return Pen(f"補強材_{grade}_L{layer.length:g}{spacing}", _color(layer.grade), 0.35)


def _color(grade: int) -> str:
    return _COLORS[(grade - 1) % len(_COLORS)]


def _title(layout: Layout) -> str:
    return f"{layout.scheme.form.title}　展開図" + "（不成立の区間あり）" * bool(layout.failures)


def _scale_for(length: float, room: float) -> int:
    return next((scale for scale in _SCALES if length <= room * scale), math.ceil(length / room))


def _within(layout: Layout, start: float, end: float) -> list[Stretch]:
    return [s for s in layout.stretches if s.outline.start < end and s.outline.end > start]


def _levels(layout: Layout, start: float, end: float) -> tuple[float, float]:
    outlines = [stretch.outline for stretch in _within(layout, start, end)]
    return min(outline.base for outline in outlines) - 0.5, max(outline.top for outline in outlines)


def _draw(scene: Scene, layout: Layout, view: _View) -> None:
    corners, stretches = layout.profile.corners(view.start, view.end), _within(layout, view.start, view.end)
    scene.line(_TOP, *((view.x(p.distance), view.y(p.top)) for p in corners))
    scene.line(_GROUND, *((view.x(p.distance), view.y(p.ground)) for p in corners))
    steps = [(view.x(d), view.y(s.outline.base)) for s in stretches for d in (s.outline.start, s.outline.end)]
    scene.line(_BASE, *steps)
    for stretch in stretches:
        _stretch(scene, layout, view, stretch)
    _step_heights(scene, view, stretches)
    _level_scale(scene, view)
    _band(scene, layout, view, stretches)


def _stretch(scene: Scene, layout: Layout, view: _View, stretch: Stretch) -> None:
    outline, mm = stretch.outline, scene.mm
    left, right = view.x(outline.start), view.x(outline.end)
    for distance in (outline.start, outline.end)[: 1 + (stretch is layout.stretches[-1])]:
        if view.start <= distance <= view.end:
            pen = _BASE if distance in (layout.profile.start, layout.profile.end) else _JOINT
            crest = layout.profile.at(distance).top
            scene.line(pen, (view.x(distance), view.y(outline.base)), (view.x(distance), view.y(crest)))
    if stretch.fit.error:
        middle = view.y(outline.base + outline.low / 2)
        scene.text(_FAILED, ((left + right) / 2, middle), "不成立", 3.0, 0.5, 0.5, right - left < 14 * mm)
    labelled, last = -math.inf, ""
    for course in stretch.courses:
        pen, y = layer_pen(layout, course.layer), view.y(course.level)
        spans = [
            (view.x(start), view.x(end))
            for start, end in course.spans
            if start < view.end and end > view.start
        ]
        for start, end in spans:
            scene.line(pen, (start, y), (end, y))
        if spans:
            start, end = max(spans, key=lambda span: span[1] - span[0])
            words = _label(layout, course.layer, (end - start) / mm - 1.5)
            # Where lettering would overlap, a layer like the one below it goes unlabelled.
            if y - labelled >= LETTER * mm or words != last:
                under = (
                    course is stretch.courses[-1]
                    and view.y(outline.base + outline.low) - y < (LETTER + 0.6) * mm
                )
                at = start + 0.8 * mm, y + (-0.25 if under else 0.25) * mm
                scene.text(WORDS._replace(color=pen.color), at, words, LETTER, up=float(under))
                labelled, last = y, words


def _step_heights(scene: Scene, view: _View, stretches: list[Stretch]) -> None:
    """Beside each step, on its open side."""
    for a, b in pairwise(stretch.outline for stretch in stretches):
        low, high = sorted((a.base, b.base))
        if (high - low) * view.up >= 6.5 * scene.mm:
            x = view.x(a.end) + (-1.5 if a.base > b.base else 4) * scene.mm
            foot, head = (x, view.y(low)), (x, view.y(high))
            scene.dimensions.append(Dimension(_SIZES, foot, head, f"{high - low:.3f}", LETTER * scene.mm))


def _label(layout: Layout, layer: Layer, room: float) -> str:
    """The fullest that fits in `room` millimetres."""
    length = f"{layer.length:.1f}" if round(layer.length, 1) == layer.length else f"{layer.length:g}"
    name = layout.scheme.grades[layer.grade - 1].name
    forms = (
        (f"L={length} @{layer.spacing:g}", f"{length}@{layer.spacing:g}")
        if layer.spacing
        else (f"{name} L={length}", f"{name} {length}", f"({layer.grade}) {length}")
    )
    return next(
        (form for form in forms if text_width(form) * LETTER / 2 <= room), forms[-1] if room > 3 else ""
    )


def _level_scale(scene: Scene, view: _View) -> None:
    mm = scene.mm
    x, unit = view.x(view.start) - 3 * mm, next((u for u in (1, 2, 5, 10, 20) if u * view.up >= 6 * mm), 50)
    scene.line(_SIZES, (x, view.y(view.bottom)), (x, view.y(view.top)))
    for level in range(math.ceil((view.bottom + 0.2) / unit) * unit, math.floor(view.top) + 1, unit):
        scene.line(_SIZES, (x - mm, view.y(level)), (x, view.y(level)))
        scene.text(WORDS, (x - 1.5 * mm, view.y(level)), f"{level:.1f}", LETTER, 1.0, 0.5)


def _band(scene: Scene, layout: Layout, view: _View, stretches: list[Stretch]) -> None:
    """The table under the wall."""
    mm, top = scene.mm, view.y(view.bottom)
    left, right = view.x(view.start) - _MARGIN * mm, view.x(view.end) + _END * mm
    rows = {}
    for title, height in (_STRETCH_ROWS | _STATION_ROWS).items():
        rows[title], top = (top - height * mm, top), top - height * mm
        scene.box(FRAME._replace(width=0.13), left, rows[title][0], right, rows[title][1])
        scene.text(WORDS, (left + mm, sum(rows[title]) / 2), title, 2.4, up=0.5)
    scene.line(FRAME._replace(width=0.13), (left + 15 * mm, view.y(view.bottom)), (left + 15 * mm, top))
    for stretch in stretches:
        outline, y = stretch.outline, rows["区間長"][0] + mm
        start, end = view.x(outline.start), view.x(outline.end)
        for distance in (d for d in (outline.start, outline.end) if view.start <= d <= view.end):
            scene.line(
                _JOINT, (view.x(distance), rows["基礎高"][0]), (view.x(distance), view.y(outline.base))
            )
        if end - start > 8 * mm:
            scene.dimensions.append(
                Dimension(_SIZES, (start, y), (end, y), f"{outline.run:.3f}", LETTER * mm)
            )
            name = (
                f"{stretch.number}：{stretch.section or 'NG'}"
                if end - start > 15 * mm
                else f"{stretch.number}"
            )
            height = max(p.top for p in layout.profile.corners(outline.start, outline.end)) - outline.base
            for title, words in (
                ("区間", name),
                ("最大壁高", f"{height:.3f}"),
                ("基礎高", f"{outline.base:.3f}"),
            ):
                scene.text(WORDS, ((start + end) / 2, sum(rows[title]) / 2), words, LETTER, 0.5, 0.5)
    clear = -math.inf
    for station in layout.profile.around(view.start, view.end):
        x = view.x(station.distance)
        if view.start <= station.distance <= view.end and x >= clear:
            clear = x + LETTER * mm
            scene.line(_GUIDE, (x, view.y(station.top)), (x, view.y(station.top) + 2 * mm))
            figures = (f"{value:.3f}" for value in (station.top, station.ground, station.distance))
            for (title, height), words in zip(_STATION_ROWS.items(), (*figures, station.name), strict=True):
                size = min(LETTER, 2 * (height - 0.6) / text_width(words))
                scene.text(WORDS, (x, sum(rows[title]) / 2), words, size, 0.5, 0.5, upright=True)


def _legend(scene: Scene, layout: Layout, corner: Point) -> None:
    """`corner` is its lower left."""
    mm, (left, bottom) = scene.mm, corner
    used = sorted({course.layer.grade for course in layout.courses})
    entries = [(_TOP, "天端"), (_GROUND, "前面の地盤"), (_BASE, "基礎")]
    entries += [(Pen("", _color(k), 0.35), f"({k}) {layout.scheme.grades[k - 1].name[:9]}") for k in used]
    scene.box(FRAME, left, bottom, left + (PAGE_WIDTH - TITLE_WIDTH - 2) * mm, bottom + TITLE_HEIGHT * mm)
    scene.text(WORDS, (left + mm, bottom + 13.5 * mm), "凡例", 2.4, up=0.5)
    for k, (pen, words) in enumerate(entries):
        x, y = left + (9 + 29 * (k % 5)) * mm, bottom + (13.5 - 3.6 * (k // 5)) * mm
        scene.line(pen._replace(layer="凡例"), (x, y), (x + 6 * mm, y))
        scene.text(WORDS, (x + 7 * mm, y), words, LETTER, up=0.5)
    strips = "、@：ストリップの水平間隔" * any(course.layer.spacing for course in layout.courses)
    words = f"L：補強材の長さ{strips}。壁高は根入れを含む。区間の欄は、番号：計算書の断面名。単位 m"
    scene.text(WORDS, (left + mm, bottom + 2.3 * mm), words, LETTER, up=0.5)
