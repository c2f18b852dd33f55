"""A wall's whole section, from the same scene as the report's figure. The origin is the toe."""

import math
from itertools import pairwise

from xlcalc.figures import subject_of
from xlcalc.figures.clearing import LETTER
from xlcalc.figures.pens import PENS
from xlcalc.figures.scene import Arc, Scene
from xlcalc.figures.section import at_true_size
from xlcalc.figures.subject import Subject
from xlcalc.inputs.fields import Values
from xlcalc.methods.stability import lines
from xlcalc.reports.drawing.canvas import Canvas, rectangle

_CAPITALS = 0.75  # of the size of type: CAD programs measure lettering by its capitals


def wall_section(kind: str, values: Values) -> Canvas:
    subject = subject_of(kind, values)
    scene = at_true_size(subject)
    canvas = Canvas(letter=_CAPITALS * LETTER / scene.view.scale)
    for name, (top, bottom) in scene.zones.items():
        for outline in _patches(top, bottom):
            canvas.shade(PENS[name].layer, PENS[name].color, outline)
    _draw_strokes(canvas, scene)
    _letter(canvas, scene)
    _letter_each_layer(canvas, subject)
    return canvas


def _patches(top: lines.Points, bottom: lines.Points) -> list[lines.Points]:
    """The outline of each stretch in which a soil has thickness."""
    stretches: list[list[float]] = []
    thickness = lines.between(lines.excess(top, bottom), top[0][0], top[-1][0])
    for (x1, t1), (x2, t2) in pairwise(thickness):
        if x2 > x1 and max(t1, t2) > 1e-6:
            if stretches and stretches[-1][1] == x1 and t1 > 1e-6:
                stretches[-1][1] = x2
            else:
                stretches.append([x1, x2])
    return [(*lines.between(top, *ends), *lines.between(bottom, *ends)[::-1]) for ends in stretches]


def _draw_strokes(canvas: Canvas, scene: Scene) -> None:
    for name, pen in PENS.items():
        for stroke in scene.strokes[name] if pen.layer else ():
            if isinstance(stroke, Arc):
                start, end = (math.degrees(angle) - 90 for angle in stroke.angles)
                canvas.arc(pen.layer, stroke[:2], stroke.R, start, end, dash=pen.dash)
            else:
                canvas.line(pen.layer, *stroke, dash=pen.dash)


def _letter(canvas: Canvas, scene: Scene) -> None:
    half = canvas.letter * 0.6
    for name, labels in scene.labels.items():
        for (x, y), text in labels:
            if name.startswith("key_"):
                soil = PENS[name.removeprefix("key_")]
                canvas.shade(soil.layer, soil.color, rectangle(x - half, x + half, y - half, y + half))
                canvas.text((x + 2 * half, y), text)
            else:
                color = None if name in ("text", "note") else PENS[name].color
                canvas.text(
                    (x, y), text, "MIDDLE_LEFT" if PENS[name].role == "note" else "MIDDLE_CENTER", color=color
                )
    for start, end, _ in scene.dimensions:
        canvas.dimension(start, end, start, upright=start[0] == end[0])


def _letter_each_layer(canvas: Canvas, subject: Subject) -> None:
    """Small enough to stand on the layer, for whoever sets it out."""
    gaps = [a[0][1] - b[0][1] for a, b in pairwise(subject.layers)]
    for number, (row, (start, end)) in enumerate(zip(subject.rows, subject.layers, strict=True), start=1):
        words = f"{number}段　L = {end[0] - start[0]:.3f}　{row.grade}".strip()
        height = min(canvas.letter, (end[0] - start[0]) / (1.2 * len(words)), *(0.5 * gap for gap in gaps))
        canvas.text((end[0], end[1] + height / 4), words, "BOTTOM_RIGHT", height)
