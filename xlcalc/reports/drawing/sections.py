"""What each kind draws."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from xlcalc.inputs.fem_embankment import embankment_of
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.inputs.fields import Values
from xlcalc.reports.drawing.canvas import GROUND, REINFORCEMENT, STRUCTURE, Canvas, rectangle
from xlcalc.reports.drawing.walls import wall_section

Outputs = Mapping[str, Any]


def _mattress(values: Values, outputs: Outputs) -> Canvas:
    """The origin is the middle of the underside. The mattress is drawn as wide as the load spreads."""
    H, edge, ground = outputs["out_H"], values["in_B"] / 2, outputs["out_H"] + values["in_Df"]
    half = edge + H * math.tan(math.radians(values["in_alpha"]))
    canvas = Canvas(3 * half)
    canvas.line(REINFORCEMENT, *rectangle(-half, half, 0, H))
    canvas.line(STRUCTURE, (-edge, ground), (-edge, H), (edge, H), (edge, ground))
    for side in (-1, 1):
        canvas.line(GROUND, (side * edge, ground), (side * 1.5 * half, ground))
    canvas.load((-edge, H), (edge, H), f"q = {values['in_q']:g} kN/m²")
    canvas.text((0, H / 2), "マットレス", "MIDDLE_CENTER")
    canvas.dimension((-half, 0), (half, 0), (0, -3 * canvas.letter))
    canvas.dimension((-edge, ground), (edge, ground), (0, ground + 5 * canvas.letter))
    _heights(canvas, -half - 3 * canvas.letter, 0, H, ground)
    return canvas


def _footing(values: Values, outputs: Outputs) -> Canvas:
    footing = footing_of(values)
    half, edge, end = footing.width / 2, footing.B / 2, footing.L / 2
    canvas = Canvas(footing.width)
    canvas.line(GROUND, *rectangle(-half, half, -footing.depth, 0))
    canvas.load((-edge, 0), (edge, 0), f"B = {footing.B:.3f}")
    for depth in footing.depths if values["in_interface"] != "none" else ():
        canvas.line(REINFORCEMENT, (-end, -depth), (end, -depth))
        canvas.text((end + canvas.letter, -depth), f"L = {footing.L:.3f}　D = {depth:.3f}")
    canvas.dimension((-half, -footing.depth), (half, -footing.depth), (0, -footing.depth - 3 * canvas.letter))
    _heights(canvas, -half - 3 * canvas.letter, -footing.depth, 0)
    return canvas


def _embankment(values: Values, outputs: Outputs) -> Canvas:
    fill = embankment_of(values)
    crest = fill.slope * fill.H
    canvas = Canvas(crest + fill.back)
    canvas.line(STRUCTURE, (0, 0), (crest, fill.H), (crest + fill.back, fill.H))
    _layers(canvas, fill.slope, [(*layer, "") for layer in fill.layers if values["in_interface"] != "none"])
    _strata(canvas, values["in_stratum_thickness"], values["in_stratum_name"], -fill.front, crest + fill.back)
    _heights(canvas, -3 * canvas.letter, 0, fill.H)
    return canvas


SECTIONS: dict[str, Callable[[Values, Outputs], Canvas]] = {
    "geotextile": lambda values, _: wall_section("geotextile", values),
    "terre_armee": lambda values, _: wall_section("terre_armee", values),
    "mattress": _mattress,
    "fem_footing": _footing,
    "fem_embankment": _embankment,
}


def _layers(canvas: Canvas, slope: float, rows: Sequence[tuple[float, float, str]]) -> None:
    """Rows of (height, length, remark)."""
    gaps = [abs(a[0] - b[0]) for a, b in pairwise(rows)]
    height = min([canvas.letter, *(0.6 * gap for gap in gaps)])
    for number, (y, length, remark) in enumerate(rows, start=1):
        canvas.line(REINFORCEMENT, (slope * y, y), (slope * y + length, y))
        canvas.text(
            (slope * y + length + height, y),
            f"{number}段　L = {length:.3f}　{remark}".strip(),
            "BOTTOM_LEFT",
            height,
        )


def _heights(canvas: Canvas, x: float, *levels: float) -> None:
    for bottom, top in pairwise(levels):
        canvas.dimension(
            (x + 2 * canvas.letter, bottom), (x + 2 * canvas.letter, top), (x, bottom), upright=True
        )


def _strata(
    canvas: Canvas, thicknesses: Sequence[float], remarks: Sequence[str | None], left: float, right: float
) -> None:
    for depth in (0, *accumulate(thicknesses)):
        canvas.line(GROUND, (left, -depth), (right, -depth))
    for thickness, depth, remark in zip(thicknesses, accumulate(thicknesses), remarks, strict=True):
        canvas.text((left, thickness / 2 - depth), f"層厚 {thickness:.3f}　{remark or ''}".strip())
