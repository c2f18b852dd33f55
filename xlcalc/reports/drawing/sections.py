"""What each kind draws. A wall's origin is its toe, and x runs into the fill."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.fem_embankment import embankment_of
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.inputs.fields import Values
from xlcalc.methods.terre_armee import check_internal
from xlcalc.reports.drawing.canvas import GROUND, REINFORCEMENT, SLIP, STRUCTURE, WATER, Canvas, rectangle

Outputs = Mapping[str, Any]


def _geotextile(values: Values, outputs: Outputs) -> Canvas:
    wall = geotextile.wall_of(values)
    H, crest, shoulder = wall.H, wall.n * wall.H, wall.berm + wall.n1 * wall.H1
    reach = max(layer.length for layer in wall.layers)
    right = crest + max(reach, shoulder) + H / 2
    canvas = Canvas(max(right, H + wall.H1))
    canvas.line(STRUCTURE, (0, 0), (crest, H))
    _fill(canvas, (crest, H), wall.berm, shoulder, wall.H1, right)
    rows = [(H - layer.depth, layer.length, layer.material.name or "") for layer in wall.layers]
    _layers(canvas, wall.n, rows)
    for tier, load in enumerate(wall.loads):
        ends = [
            (crest + x, H + wall.fill_height(x))
            for x in (load.start, min(load.end, max(right - crest, load.start + 1)))
        ]
        canvas.load(
            ends[0], ends[1], f"q = {load.q:g} kN/m²（のり肩から {load.start:g}～{load.end:g} m）", tier
        )
    Xc, Yc, R = (outputs[f"out_{name}"] for name in ("Xc", "Yc", "R"))
    angles = (math.atan2(-Yc, -Xc), math.asin(max(min((H - Yc) / R, 1), -1)))
    canvas.arc(SLIP, (Xc, Yc), R, *map(math.degrees, angles))
    canvas.text((crest / 2 - canvas.letter, H / 2), f"1:{wall.n:g}", "MIDDLE_RIGHT")
    _heights(canvas, -6 * canvas.letter, 0, H, H + wall.H1)
    _foundation(canvas, values, -H / 2, right)
    return canvas


def _terre_armee(values: Values, outputs: Outputs) -> Canvas:
    wall = terre_armee.wall_of(values)
    checked, shoulder = check_internal(wall), wall.berm + wall.Bb
    right = max(*(row.L for row in checked), shoulder, wall.load.XR if wall.load else 0) + wall.H / 2
    canvas = Canvas(max(right, wall.H + wall.H1))
    for bottom, top in ((0, wall.Hw), (wall.Hw, wall.H)):
        canvas.line(STRUCTURE, *rectangle(-wall.Tw, 0, bottom, top))
    _fill(canvas, (0, wall.H), wall.berm, shoulder, wall.H1, right)
    _layers(canvas, 0, [(wall.Hw - row.row.depth, row.L, f"ΔB = {row.dB:.3f}") for row in checked])
    if wall.load:
        places = ((wall.load.XL - wall.Tw, wall.load.YL), (wall.load.XR - wall.Tw, wall.load.YR))
        ends = [(x, wall.H + (wall.fill_height(x) if y is None else y)) for x, y in places]
        canvas.load(ends[0], ends[1], f"q = {wall.load.q:g} kN/m²")
    if wall.w:
        canvas.load((shoulder, wall.H + wall.H1), (right, wall.H + wall.H1), f"w = {wall.w:g} kN/m²", 1)
    _heights(canvas, -wall.Tw - 3 * canvas.letter, 0, wall.Hw, wall.H, wall.H + wall.H1)
    _foundation(canvas, values, -wall.H / 2, right)
    return canvas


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
    "geotextile": _geotextile,
    "terre_armee": _terre_armee,
    "mattress": _mattress,
    "fem_footing": _footing,
    "fem_embankment": _embankment,
}


def _fill(
    canvas: Canvas, crest: tuple[float, float], berm: float, shoulder: float, H1: float, right: float
) -> None:
    x, y = crest
    canvas.line(GROUND, crest, *([(x + berm, y), (x + shoulder, y + H1)] if H1 else []), (right, y + H1))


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


def _foundation(canvas: Canvas, values: Values, left: float, right: float) -> None:
    soils = zip(values["in_ground_gamma"], values["in_ground_phi"], values["in_ground_c"], strict=True)
    _strata(
        canvas,
        values["in_ground_thickness"],
        [f"γ = {g:g}　φ = {phi:g}°　c = {c:g}" for g, phi, c in soils],
        left,
        right,
    )
    if values["in_Df"]:
        canvas.line(
            GROUND, (left, values["in_Df"]), (values.get("in_n", 0) * values["in_Df"], values["in_Df"])
        )
    if values["in_water_depth"] is not None:
        canvas.line(WATER, (left, -values["in_water_depth"]), (right, -values["in_water_depth"]))


def _strata(
    canvas: Canvas, thicknesses: Sequence[float], remarks: Sequence[str | None], left: float, right: float
) -> None:
    for depth in (0, *accumulate(thicknesses)):
        canvas.line(GROUND, (left, -depth), (right, -depth))
    for thickness, depth, remark in zip(thicknesses, accumulate(thicknesses), remarks, strict=True):
        canvas.text((left, thickness / 2 - depth), f"層厚 {thickness:.3f}　{remark or ''}".strip())
