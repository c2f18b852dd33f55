"""The figures of the reinforced block: the thrust on it, its bearing, and sliding along a sheet."""

import math

from xlcalc.figures import notes
from xlcalc.figures.backdrop import over_near, over_site
from xlcalc.figures.scene import Scene
from xlcalc.figures.subject import CASES, SUFFIXES, Subject
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.block import shape_of
from xlcalc.methods.stability.external import Totals, check_sheets, external_of
from xlcalc.methods.stability.forces import tan
from xlcalc.methods.stability.foundation import SPREAD, Slope, beds_under

_ARROW = 30.0  # points


def wedge(subject: Subject, seismic: bool) -> Scene | None:
    site, found = subject.site, subject.loading(seismic)
    if found is None:
        return None
    scene, shape = over_near(subject), shape_of(subject.block.layers[seismic], site.H)
    heel, end = site.back_of(shape)
    rise = found.measures.height
    top = heel[0] + (end[0] - heel[0]) * rise / site.H, rise
    scene.line("outline", (0.0, 0.0), heel, top)
    path = found.thrust.path
    surface = path[-1][0], lines.height(site.behind, path[-1][0])
    scene.line("circle", *path, surface)
    if surface[1] - path[-1][1] > 0.01 and scene.view.window.holds(*surface):
        scene.label((surface[0], (surface[1] + path[-1][1]) / 2), "亀裂", "r", "red")
    weight, _, _, thrust, water, _ = found.lasting
    at = scene.view.moved((weight.x, weight.y), 0, -12)
    scene.label(scene.arrow("force", at, 0, -24), f"W = {weight.V:.3f}", "t", "red")
    for name, force, size in (("P", thrust, found.thrust.P), ("Pw", water, water.H)):
        if force.H > 0:
            tail = scene.arrow("force", (force.x, force.y), *_along(force.H, force.V))
            scene.label(tail, f"{name} = {size:.3f}", "r", "red")
    notes.size_base(scene, 0.0, heel[0], f"L = {shape.base:.3f}")
    notes.size_wall(scene, subject)
    plane = f"（ω = {found.thrust.plane[0]:.3f}°）" if found.thrust.plane else ""
    notes.footnote(scene, f"赤線：土圧が最大となるくさびのすべり面{plane}　黒線：補強領域の底面と背面")
    return scene


def bearing(subject: Subject, seismic: bool) -> Scene | None:
    """The worse combination's resultant on the effective width, and its spread down to each stratum."""
    if subject.loading(seismic) is None:
        return None
    site, layers = subject.site, subject.block.layers[seismic]
    scene, L = over_site(subject), shape_of(layers, site.H).base
    totals = min(external_of(site, site.cases[seismic], layers).totals, key=lambda each: each.Fs_bearing)
    width = L - 2 * max(totals.e, 0.0)
    if width > 0:
        tail = scene.arrow("force", (L / 2 - totals.e, 0.0), *_along(totals.H, totals.V))
        scene.label(tail, "合力", "t", "red")
        notes.headline(scene, f"e = {totals.e:.3f}　B' = {width:.3f}")
        _spread(scene, subject, totals, L, width)
    else:
        notes.headline(scene, "合力が底面の外に出る", pen="note_red")
    return scene


def _spread(scene: Scene, subject: Subject, totals: Totals, L: float, width: float) -> None:
    beds = beds_under(subject.site, L)
    ends = [((-bed.z * tan(SPREAD), -bed.z), (width + bed.z * tan(SPREAD), -bed.z)) for bed in beds]
    k = next(k for k, found in enumerate(totals.beds) if (found.q, found.qu) == (totals.q, totals.qu))
    # One stroke: each stratum's width hangs from the left side, which is then the way back up.
    rungs = [point for left, right in ends for point in (left, right, left)]
    scene.line("outline", ends[-1][1], (width, 0.0), (0.0, 0.0), *rungs)
    scene.line("failing", *ends[k])
    words = (
        f"赤線：第{beds[k].number}層 q = {totals.q:.3f}　qu = {totals.qu:.3f}　Fs = {totals.Fs_bearing:.3f}"
    )
    notes.headline(scene, words, row=1, pen="note_red")
    if totals.beds[k].slope.beta:
        _slope(scene, subject, totals.beds[k].slope, run=(ends[k][1][0] - ends[k][0][0]) / 2)


def _slope(scene: Scene, subject: Subject, slope: Slope, run: float) -> None:
    edge = -slope.b, min(lines.height(subject.site.natural, -slope.b), 0.0)
    foot = edge[0] - run, edge[1] - run * tan(slope.beta)
    scene.line("path", edge, foot)
    notes.headline(
        scene, f"紫線：前面の斜面 β = {slope.beta:.2f}°　b = {slope.b:.3f}", row=2, pen="note_purple"
    )


def sheet(subject: Subject) -> Scene | None:
    """The part of the block that is least safe on its sheet, in each load case."""
    site = subject.site
    if not site.sheet:
        return None
    scene = over_near(subject)
    for case, layers, suffix in zip(site.cases, subject.block.layers, SUFFIXES, strict=True):
        checks = check_sheets(site, case, layers)
        Fs, k = min((check.Fs, k) for k, check in enumerate(checks))
        y = layers[k].y
        heel, end = site.back_of(shape_of(layers, site.H, round(y, 9)))
        scene.line(f"circle{suffix}", (site.n * y, y), heel, end)
        scene.label(heel, f"{CASES[case.seismic]} {k + 1}段 Fs = {Fs:.3f}", "rt", "red")
    notes.size_wall(scene, subject)
    notes.footnote(scene, "赤線：すべる部分の底面と背面（実線 常時、破線 地震時）")
    return scene


def _along(H: float, V: float) -> tuple[float, float]:
    """An arrow's run, for a force that acts toward the face and downward."""
    size = math.hypot(H, V)
    return -_ARROW * H / size, -_ARROW * V / size
