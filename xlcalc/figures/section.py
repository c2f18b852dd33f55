"""The whole section: every soil with its constants, the water, the loads, the wall and the critical surfaces."""

import math
from dataclasses import replace
from itertools import pairwise

from xlcalc.figures import notes
from xlcalc.figures.backdrop import over_site
from xlcalc.figures.clearing import LINE
from xlcalc.figures.ground import draw_ground, draw_loads, materials
from xlcalc.figures.scene import WIDTH, Box, Scene, View, around
from xlcalc.figures.subject import CASES, EDGE, SUFFIXES, Subject
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import TOUCHING

INPUT_SIZE = (410.0, 178.0)  # points: what the head of 入力 has room for
LEGEND_HEIGHT = 56.0
LISTED_GROUPS = 4

_FAMILIES = {
    "circle": ("円弧", "circle", "note_red"),
    "path": ("折れ線", "path", "note_purple"),
    "upper": ("法面", "circle", "note_red"),
}
_LEGEND_WIDTH = 146.0
_SHEET_WIDTH = 760.0  # points, in which the DXF's lettering is measured

Entry = tuple[str, str]  # the pen of a key or a note, and the words


def whole(subject: Subject) -> Scene:
    """With the legend beneath."""
    scene = over_site(subject)
    _legend(scene, subject, EDGE + 4, 0.0, columns=3, pitch=(WIDTH - EDGE) / 3)
    for row, (_, text) in enumerate(notes.layer_groups(subject, LISTED_GROUPS)):
        notes.headline(scene, text, row)
    _annotate(scene, subject)
    return scene


def beside_inputs(subject: Subject) -> Scene:
    """Smaller, with the legend at its right."""
    width, height = INPUT_SIZE
    frame = Box(EDGE, width - _LEGEND_WIDTH, EDGE, height - EDGE)
    scene = Scene(View.fitting(subject.extent, frame, Box(22, 8, 7, 14), INPUT_SIZE), subject.site.behind)
    draw_ground(scene, subject)
    draw_loads(scene, subject.site)
    _legend(scene, subject, frame.right + 8, height - 8)
    notes.size_wall(scene, subject)
    notes.tag_soils(scene, subject, fills=False)
    _annotate(scene, subject)
    return scene


def at_true_size(subject: Subject) -> Scene:
    """For the DXF: as far as the survey goes, and down to the firm base."""
    site, seen = subject.site, subject.extent
    surveyed = [point for line in (*site.tops, site.top, site.water, site.original) for point in line]
    box = around([(seen.left, min(seen.bottom, site.firm_level)), (seen.right, seen.top), *surveyed])
    room = Box(30, 30, 14, 30)
    scale = _SHEET_WIDTH / max(box.right - box.left, 1.4 * (box.top - box.bottom))
    size = (_SHEET_WIDTH + room.left + room.right, (box.top - box.bottom) * scale + room.bottom + room.top)
    view = View.fitting(box, Box(0, size[0], 0, size[1]), room, size)
    scene = Scene(replace(view, paper=(size[0], size[1] + 4 * LINE)), site.behind)
    draw_ground(scene, subject)
    draw_loads(scene, site)
    _legend(scene, subject, 4, -1.5 * LINE, columns=3, pitch=size[0] / 3, marks=False)
    notes.size_wall(scene, subject)
    notes.tag_soils(scene, subject, fills=False)
    _annotate(scene, subject, loads=10)
    return scene


def _annotate(scene: Scene, subject: Subject, loads: int = 3) -> None:
    notes.name_loads(scene, subject, most=loads)
    notes.tag_soils(scene, subject, fills=True)
    notes.name_lines(scene, subject)


def _soils(subject: Subject) -> list[Entry]:
    """A fill that is not there is left out."""
    found = materials(subject)
    entries = []
    for material, below in pairwise(found):
        there = max(y for _, y in lines.excess(material.top, below.top)) > TOUCHING
        if material.soil and (there or material.pen.startswith("stratum")):
            entries.append(
                (f"key_{material.pen}", f"{material.tag}{material.name} {_constants(material.soil)}")
            )
    return entries


def _constants(soil: Soil) -> str:
    return f"γ={soil.gamma:.4g} φ={soil.phi:.3g} c={soil.c:.4g}"


def _surfaces(scene: Scene, subject: Subject, marks: bool) -> list[Entry]:
    """Draws them, and returns their lines of the legend."""
    for suffix, shape in zip(SUFFIXES, subject.inner, strict=True):
        scene.draw(f"inner{suffix}", shape)
    entries = [("note_green", f"━ {subject.inner_name}")]
    for family, (name, pen, color) in _FAMILIES.items():
        slips = [slip for slip in subject.slips if slip.family == family]
        for slip in slips:
            scene.draw(pen + SUFFIXES[slip.seismic], slip.shape)
        if slips:
            factors = {slip.seismic: f"{slip.Fs:.3f}{'' if slip.ok else ' NG'}" for slip in slips}
            both = "/".join(factors.get(case, "－") for case in (False, True))
            entries.append((color, f"━ {name} Fs={both}"))
    entries.append(("note", f"実線 {CASES[0]} / 破線 {CASES[1]}"))
    if marks:
        failed = notes.mark_layers(scene, subject, (False, True))[1]
        entries.append(
            ("note_red", "◆ 内的安定が NG の段") if failed else ("note", "太線 余裕が最も小さい段")
        )
    return entries


def _legend(
    scene: Scene, subject: Subject, x: float, y: float, columns: int = 1, pitch: float = 0, marks: bool = True
) -> None:
    entries = [*_soils(subject), *_surfaces(scene, subject, marks)]
    rows = math.ceil(len(entries) / columns)
    for k, (pen, text) in enumerate(entries):
        scene.note(x + pitch * (k // rows), y - (LINE - 0.25) * (k % rows), text, pen)
