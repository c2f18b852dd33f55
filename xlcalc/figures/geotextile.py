"""The geotextile wall's own figures."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from xlcalc.figures import notes
from xlcalc.figures.backdrop import over_near
from xlcalc.figures.scene import WIDTH, Arc, Box, Scene, View, Zone, around, shortened
from xlcalc.figures.subject import EDGE, SUFFIXES, Row, Subject
from xlcalc.inputs.fields import Values
from xlcalc.inputs.geotextile import block_of, wall_of
from xlcalc.methods.geotextile import Circle, check_internal
from xlcalc.methods.geotextile.circles import face_to_arc
from xlcalc.methods.geotextile.internal import LoadCase
from xlcalc.methods.geotextile.wall import Wall
from xlcalc.methods.rounding import printed, ratio
from xlcalc.methods.stability import lines

MASS_HEIGHT = 200.0


def figures_of(values: Values) -> tuple[Subject, dict[str, Callable[[], Scene | None]]]:
    wall = wall_of(values)
    internal = check_internal(wall)
    cases, rows = (internal.normal, internal.seismic), []
    for layer, *checks in zip(wall.layers, *(case.layers for case in cases), strict=True):
        ratios = tuple(
            {"引張": check.tension_ratio, "敷設長": check.length_ratio}
            | ({"連結": ratio(check.T, wall.connection[k])} if wall.connection else {})
            for k, check in enumerate(checks)
        )
        T, TA = tuple(check.T for check in checks), tuple(check.TA for check in checks)
        rows.append(Row(layer.depth, shortened(layer.material.name or ""), T, TA, ratios))
    block = block_of(values)
    subject = Subject(
        block=block, rows=tuple(rows), inner=tuple(_arc(wall, case.case.circle) for case in cases),
        inner_name="内的安定の円弧", facing=(((0.0, 0.0), (block.site.crest, wall.H)),), connection=wall.connection,
    )  # fmt: skip
    parts: dict[str, Callable[[], Scene | None]] = {
        "sizes": partial(_sizes, subject, values["in_facing"] or ""),
        "spread": partial(_spread, subject, internal.normal.case),
        "gaps": partial(_gaps, subject, wall.spacing_max),
        "mass_dash": partial(_mass, wall, internal.dash),
    }
    for suffix, case, arc in zip(SUFFIXES, cases, subject.inner, strict=True):
        parts[f"mass{suffix}"] = partial(_mass, wall, case.case.circle)
        parts[f"cover{suffix}"] = partial(_cover, subject, case.case, arc)
    return subject, parts


def _arc(wall: Wall, circle: Circle) -> Arc:
    leaves = face_to_arc(circle.Xc, circle.Yc, 0.0, wall.H)
    return Arc(circle.Xc, circle.Yc, math.hypot(circle.Xc, circle.Yc), 0.0, leaves)


def _sizes(subject: Subject, facing: str) -> Scene:
    site, scene = subject.site, over_near(subject)
    view, foot = scene.view, site.crest + site.berm
    notes.size_wall(scene, subject)
    if site.H1 and not site.top:
        shoulder, top = foot + site.n1 * site.H1, site.H + site.H1
        x, y = view.moved((0.0, top), -14, 5)
        scene.dimension((x, site.H), (x, top), f"H1 = {site.H1:.3f}", "l")
        scene.dimension((site.crest, y), (foot, y), f"B = {site.berm:.3f}", "t")
        if view.window.holds(shoulder, top):
            scene.label(((foot + shoulder) / 2, site.H + site.H1 / 2), f"1:{site.n1:g}", "rb", away=-1)
    start, end = subject.layers[-1]
    notes.size_base(scene, start[0], end[0], f"L = {end[0] - start[0]:.3f}")
    notes.name_layers(scene, subject)
    notes.name_lines(scene, subject)
    embedded = f"　根入れ Df = {site.Df:.3f}（破線）" * bool(site.Df)
    notes.footnote(
        scene, f"壁面勾配 1:{site.n:g}{f'　壁面材 {shortened(facing, 16)}' * bool(facing)}{embedded}"
    )
    return scene


def _gaps(subject: Subject, limit: float) -> Scene:
    """The widest gap is sized, and each one past the limit is marked on the face."""
    site, scene = subject.site, over_near(subject)
    levels = [site.H, *(start[1] for start, _ in subject.layers), 0.0]
    gaps = [(printed(high - low), low, high) for high, low in pairwise(levels)]
    V, low, high = max(gaps)
    x = scene.view.moved((site.n * low, 0.0), -12)[0]
    scene.dimension((x, low), (x, high), f"V = {V:.3f}", "l")
    wide = [(a + b) / 2 for gap, a, b in gaps if ratio(gap, limit) > 1]
    scene.line("failing" if wide else "governing", (site.n * low, low), (site.n * high, high))
    if wide:
        scene.line("failed", *((site.n * y, y) for y in wide))
        notes.footnote(scene, f"◆ 上限 {limit:.3f} を超える間隔（{len(wide)} か所）", "note_red")
    else:
        notes.footnote(scene, f"太線：最も広い間隔（上限 {limit:.3f}）")
    return scene


def _mass(wall: Wall, circle: Circle) -> Scene:
    """The sliding mass alone. The centre is drawn where that leaves the wall a readable size."""
    arc, crest = _arc(wall, circle), (wall.n * wall.H, wall.H)
    centre, near = (arc.Xc, arc.Yc), arc.R <= 3.5 * wall.H
    wanted = around([(0.0, 0.0), (max(arc.x2, crest[0]) + wall.H / 4, wall.H), *[centre] * near])
    frame = Box(EDGE, WIDTH - EDGE, EDGE, MASS_HEIGHT - EDGE)
    scene = Scene(View.fitting(wanted, frame, Box(80, 70, 14, 14), (WIDTH, MASS_HEIGHT)))
    window = scene.view.window
    surface = lines.between(((0.0, 0.0), crest), window.left, window.right)
    slip = lines.between(lines.lower(arc.points(), surface), window.left, window.right)
    scene.zones = {"block": Zone(surface, slip), "back": Zone(slip, lines.level(window.bottom))}
    scene.line("surface", *surface)
    scene.draw("inner", arc)
    if near:
        scene.line("guide", (0.0, 0.0), centre, (arc.x2, wall.H))
    scene.dimension((wanted.right, 0.0), (wanted.right, wall.H), f"H = {wall.H:.3f}", "r")
    words = f"中心 ({circle.Xc:.3f}, {circle.Yc:.3f})　R = {circle.R:.3f}"
    scene.label(centre if near else crest, words, "t", "green")
    scene.label((0.0, 0.0), "(0, 0)", "b")
    return scene


def _cover(subject: Subject, case: LoadCase, arc: Arc | lines.Points) -> Scene:
    """The fill above the wall as a level one of the height H2."""
    site, scene = subject.site, over_near(subject)
    view, focus, top = scene.view, site.crest + case.Lsmax, site.H + case.H2
    scene.draw("inner", arc)
    right = view.moved((view.window.right, 0.0), -70)[0]
    scene.line("outline", (site.crest, site.H), (site.crest, top), (right, top), (right, site.H))
    above = view.moved((0.0, top), 0, 8)[1]
    scene.line("guide", (focus, site.H), (focus, above))
    scene.dimension((site.crest, above), (focus, above), f"Lsmax = {case.Lsmax:.3f}", "t")
    scene.label((right, (site.H + top) / 2), f"H2 = {case.H2:.3f}", "r")
    notes.size_wall(scene, subject)
    return scene


def _spread(subject: Subject, case: LoadCase) -> Scene:
    """Each load spreads at 1:2, and counts from where it reaches the line from the toe to Lsmax."""
    site, scene = subject.site, over_near(subject)
    focus = site.crest + case.Lsmax, site.H
    scene.line("inner", (0.0, 0.0), focus)
    for load in site.loads:
        (x1, y1), (x2, y2) = ((site.crest + x, site.H + site.fill_height(x)) for x in (load.start, load.end))
        low = max((y1 / 2 - x1) / (0.5 - site.n), 0.0) if site.n < 0.5 else 0.0
        top = lines.between(site.behind, x1, x2)
        scene.line("guide", (x1 - (y1 - low) / 2, low), *top, (x2 + y2 / 2, 0.0))
    scene.label(focus, "着目点", "rb", "green", away=-1)
    notes.size_wall(scene, subject)
    return scene
