"""The whole section: every soil with its constants, the water, the loads, the wall and the critical surfaces."""

import math
from dataclasses import replace
from itertools import pairwise

from xlcalc.figures import notes
from xlcalc.figures.ground import draw_ground, draw_loads, materials
from xlcalc.figures.scene import LINE, WIDTH, Box, Scene, View, around
from xlcalc.figures.subject import CASES, EDGE, SITE_HEIGHT, SUFFIXES, WHOLE_HEIGHT, Subject
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import TOUCHING

INPUT_ZOOM, INPUT_HEIGHT = 0.68, 178.0
LEGEND_HEIGHT = WHOLE_HEIGHT - SITE_HEIGHT

_FAMILIES = {
    "circle": ("円弧", "circle", "red"),
    "path": ("折れ線", "path", "purple"),
    "upper": ("法面", "circle", "red"),
}
_SHEET_WIDTH = 760.0  # points, in which the DXF's lettering is measured

Entry = tuple[str, str]  # a soil's pen or a colour of text, and the words


def whole(subject: Subject) -> Scene:
    """With the legend beneath."""
    scene = Scene(subject.site_view)
    _annotate(scene, subject, groups=4)
    soils, slips = _soils(subject), _surfaces(scene, subject)
    _legend(scene, soils, slips, EDGE, 1.0, columns=3, pitch=(WIDTH - EDGE) / 3)
    return scene


def beside_inputs(subject: Subject) -> Scene:
    """Smaller, with the legend at its right."""
    scene = Scene(subject.site_view.zoomed(INPUT_ZOOM, (WIDTH, INPUT_HEIGHT)))
    _annotate(scene, subject, groups=0)
    soils, slips = _soils(subject), _surfaces(scene, subject)
    _legend(scene, soils, slips, scene.view.frame.right + 4, INPUT_HEIGHT - 8, columns=1, pitch=0)
    return scene


def at_true_size(subject: Subject) -> Scene:
    """For the DXF: as far as the survey goes, and down to the firm base."""
    site, seen = subject.site, subject.extent
    surveyed = [point for line in (*site.tops, site.top, site.water, site.original) for point in line]
    box = around([(seen.left, min(seen.bottom, site.firm_level)), (seen.right, seen.top), *surveyed])
    room = Box(30, 90, 14, 30)
    scale = _SHEET_WIDTH / max(box.right - box.left, 1.4 * (box.top - box.bottom))
    size = (_SHEET_WIDTH + room.left + room.right, (box.top - box.bottom) * scale + room.bottom + room.top)
    view = View.fitting(box, Box(0, size[0], 0, size[1]), room, size)
    scene = Scene(replace(view, paper=(size[0], size[1] + 4 * LINE)), site.behind)
    draw_ground(scene, subject)
    draw_loads(scene, site)
    _annotate(scene, subject, groups=notes.MOST_GROUPS)
    _legend(
        scene,
        _soils(subject),
        _surfaces(scene, subject, marks=False),
        0,
        -1.5 * LINE,
        columns=3,
        pitch=size[0] / 3,
    )
    return scene


def _annotate(scene: Scene, subject: Subject, groups: int) -> None:
    notes.size_wall(scene, subject)
    notes.name_loads(scene, subject, most=3 if groups < notes.MOST_GROUPS else 10)
    if groups:
        notes.name_layers(scene, subject, groups)
    notes.name_lines(scene, subject)
    notes.tag_soils(scene, subject)


def _soils(subject: Subject) -> list[Entry]:
    """A fill that is not there is left out."""
    found = materials(subject)
    entries = []
    for material, below in pairwise(found):
        there = max(y for _, y in lines.excess(material.top, below.top)) > TOUCHING
        if material.soil and (there or material.pen.startswith("stratum")):
            entries.append((material.pen, f"{material.tag}{material.name} {_constants(material.soil)}"))
    return entries


def _constants(soil: Soil) -> str:
    return f"γ={soil.gamma:.4g} φ={soil.phi:.3g} c={soil.c:.4g}"


def _surfaces(scene: Scene, subject: Subject, marks: bool = True) -> list[Entry]:
    """Draws them, and returns their lines of the legend."""
    for suffix, shape in zip(SUFFIXES, subject.inner, strict=True):
        scene.strokes[f"inner{suffix}"].append(shape)
    entries = [("green", f"━ {subject.inner_name}")]
    for family, (name, pen, color) in _FAMILIES.items():
        slips = [slip for slip in subject.slips if slip.family == family]
        for slip in slips:
            scene.strokes[pen + SUFFIXES[slip.seismic]].append(slip.shape)
        if slips:
            factors = {slip.seismic: f"{slip.Fs:.3f}{'' if slip.ok else ' NG'}" for slip in slips}
            both = "/".join(factors.get(case, "－") for case in (False, True))
            entries.append((color, f"━ {name} Fs={both}"))
    entries.append(("text", f"実線 {CASES[0]} / 破線 {CASES[1]}"))
    if marks:
        failed = notes.mark_layers(scene, subject, (False, True))[1] == "red"
        entries.append(("red", "◆ 内的安定が NG の段") if failed else ("text", "太線 余裕が最も小さい段"))
    return entries


def _legend(
    scene: Scene, soils: list[Entry], slips: list[Entry], x: float, y: float, columns: int, pitch: float
) -> None:
    entries = [*soils, *slips]
    rows = math.ceil(len(entries) / columns)
    for k, (pen, text) in enumerate(entries):
        at = x + pitch * (k // rows), y - (LINE - 0.25) * (k % rows)
        if k < len(soils):
            scene.key(*at, pen, text)
        else:
            scene.note(*at, text, pen)
