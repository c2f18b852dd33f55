"""The figures of the external and the overall checks, and the graph of each layer's tension."""

import math

from xlcalc.figures import notes
from xlcalc.figures.scene import Arc, Box, Scene, View
from xlcalc.figures.subject import EDGE, Subject, attempt, points_of
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.block import shape_of
from xlcalc.methods.stability.external import check_sheets
from xlcalc.methods.stability.safety_map import safety_map

GRAPH = View(0.0, (0.0, 0.0), Box(0, 0, 0, 0), (0.0, 0.0))  # of no scale: a graph has axes of its own
NOTE = (EDGE, 7.0)  # where the line of text under a near view starts


def wedge(subject: Subject, seismic: bool) -> Scene | None:
    site, found = subject.site, subject.loading(seismic)
    if found is None:
        return None
    scene, shape = Scene(subject.near_view), shape_of(subject.block.layers[seismic], site.H)
    heel, end = site.back_of(shape)
    rise = found.measures.height
    top = heel[0] + (end[0] - heel[0]) * rise / site.H, rise
    scene.line("outline", (0.0, 0.0), heel, top)
    path = found.thrust.path
    surface = path[-1][0], lines.height(site.behind, path[-1][0])
    scene.line("circle", *path, surface)
    weight, _, _, thrust, water, _ = found.lasting
    at = scene.view.moved((weight.x, weight.y), 0, -12)
    scene.label(scene.arrow("force", at, 0, -24), f"W = {weight.V:.3f}", "t", "red")
    for name, force, size in (("P", thrust, found.thrust.P), ("Pw", water, water.H)):
        if force.H > 0:
            dx, dy = (-30 * part / math.hypot(force.H, force.V) for part in (force.H, force.V))
            scene.label(scene.arrow("force", (force.x, force.y), dx, dy), f"{name} = {size:.3f}", "r", "red")
    below = scene.view.moved(heel, 0, -7)[1]
    scene.dimension((0.0, below), (heel[0], below), f"L = {shape.base:.3f}", "b")
    notes.size_wall(scene, subject)
    plane = f"（ω = {found.thrust.plane[0]:.3f}°）" if found.thrust.plane else ""
    scene.note(*NOTE, f"赤線：土圧が最大となるくさびのすべり面{plane}　黒線：補強領域の底面と背面")
    return scene


def sheet(subject: Subject) -> Scene | None:
    """The part of the block that is least safe on its sheet in an earthquake."""
    site, layers = subject.site, subject.block.layers[True]
    if not site.sheet:
        return None
    checks = check_sheets(site, site.cases[True], layers)
    k = min(range(len(checks)), key=lambda k: checks[k].Fs)
    scene, y = Scene(subject.near_view), layers[k].y
    heel, end = site.back_of(shape_of(layers, site.H, round(y, 9)))
    scene.line("circle", (site.n * y, y), heel, end)
    scene.label(heel, f"{k + 1}段　Fs = {checks[k].Fs:.3f}", "r", "red")
    notes.size_wall(scene, subject)
    return scene


def slip(subject: Subject, seismic: bool, family: str) -> Scene | None:
    found = next((s for s in subject.slips if (s.family, s.seismic) == (family, seismic)), None)
    if found is None:
        return None
    scene, shape = Scene(subject.site_view), found.shape
    pen, color = ("path", "purple") if family == "path" else ("circle", "red")
    scene.strokes[pen].append(shape)
    points, text = points_of(shape), f"Fs = {found.Fs:.3f}"
    if isinstance(shape, Arc):
        scene.line("guide", points[0], (shape.Xc, shape.Yc), points[-1])
        text += f"　中心 ({shape.Xc:.3f}, {shape.Yc:.3f})　R = {shape.R:.3f}"
    frame = scene.view.frame
    scene.label(scene.view.place(frame.left, frame.top), text, "r", color)
    notes.size_wall(scene, subject)
    if family != "upper":
        notes.tag_soils(scene, subject, fills=False)
    return scene


def centres(subject: Subject, seismic: bool) -> Scene | None:
    """The grid's x, its y, then each row's least Fs from the top."""
    site = subject.site
    if not site.checks_overall:
        return None
    found = attempt(safety_map, site, site.cases[seismic], subject.block.layers[seismic])
    if found is None:
        return None
    scene = Scene(GRAPH)
    scene.numbers = [*found.x, *found.y, *(Fs for row in found.Fs for Fs in row)]
    return scene


def tension(subject: Subject, seismic: bool) -> Scene:
    """T and TA by depth. The layers past their strength are marked, or else the one nearest to it."""
    scene, rows = Scene(GRAPH), subject.rows
    demand = [(row.T[seismic], row.depth) for row in rows]
    scene.line("demand", *demand)
    capacity = [(row.TA[seismic], row.depth) for row in rows]
    scene.line(
        "capacity", (capacity[0][0], 0.0), *capacity, (capacity[-1][0], max(rows[-1].depth, subject.site.H))
    )
    ratios = [row.T[seismic] / max(row.TA[seismic], 1e-9) for row in rows]
    failed = [point for point, ratio in zip(demand, ratios, strict=True) if ratio > 1 + 1e-9]
    scene.line("failed", *(failed or [demand[ratios.index(max(ratios))]]))
    return scene


def layout(subject: Subject, seismic: bool) -> Scene:
    """The layers against the internal method's surface."""
    scene = Scene(subject.near_view)
    scene.strokes["inner"].append(subject.inner[seismic])
    notes.size_wall(scene, subject)
    notes.name_layers(scene, subject)
    words, pen = notes.mark_layers(scene, subject, (seismic,))
    scene.note(*NOTE, words, pen)
    return scene


def loading(subject: Subject) -> Scene:
    scene = Scene(subject.near_view)
    notes.name_loads(scene, subject)
    return scene
