"""The Terre Armée wall's own figures. The origin is the back of the panel, at its foot."""

from collections.abc import Callable
from functools import partial

from xlcalc.figures import notes
from xlcalc.figures.backdrop import over_near
from xlcalc.figures.scene import Scene
from xlcalc.figures.subject import Row, Subject
from xlcalc.inputs.fields import Values
from xlcalc.inputs.terre_armee import block_of, wall_of
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.terre_armee import Wall, active_width, check_internal


def figures_of(values: Values) -> tuple[Subject, dict[str, Callable[[], Scene | None]]]:
    wall = wall_of(values)
    strength = wall.strip.capacity(False), wall.strip.capacity(True)
    checks = check_internal(wall)
    rows = tuple(
        Row(
            depth=checked.row.depth, grade=f"ΔB={checked.dB:g}", T=tuple(case.T for case in checked.cases), TA=strength,
            ratios=tuple(
                {"水平間隔": case.spacing_ratio, "長さ": case.length_ratio, "連結": case.connection_ratio}
                for case in checked.cases
            ),
        )
        for checked in checks
    )  # fmt: skip
    facing = [
        _rectangle(wall.Tw, *levels)
        for levels in ((0.0, wall.Hw), (wall.Hw, wall.H))
        if levels[1] > levels[0]
    ]
    subject = Subject(
        block=block_of(values), rows=rows, inner=(_active_zone(wall, 0.0), _active_zone(wall, wall.kh)),
        inner_name="主働領域", facing=tuple(facing), connection=wall.connection,
    )  # fmt: skip
    parts: dict[str, Callable[[], Scene | None]] = {
        "sizes": partial(_sizes, subject, wall),
        "virtual": partial(_virtual, subject, wall),
        "coping": partial(_coping, subject, wall, checks[0].row.cases[0].coping),
    }
    return subject, parts


def _rectangle(thickness: float, bottom: float, top: float) -> Points:
    return (-thickness, bottom), (0.0, bottom), (0.0, top), (-thickness, top), (-thickness, bottom)


def _active_zone(wall: Wall, kh: float) -> Points:
    width = active_width(0.0, wall.Ha, kh)
    return (0.0, 0.0), (width, wall.Ha / 2), (width, wall.Ha)


def _sizes(subject: Subject, wall: Wall) -> Scene:
    site, scene = subject.site, over_near(subject)
    top = wall.H + wall.H1
    x, y = scene.view.moved((-wall.Tw, top), -14, 5)
    for name, low, high in (("Hw", 0.0, wall.Hw), ("Ht", wall.Hw, wall.H), ("H1", wall.H, top)):
        scene.dimension((x, low), (x, high), f"{name} = {high - low:.3f}", "l")
    if wall.H1 and not site.top:
        scene.dimension((wall.berm, y), (wall.berm + wall.Bb, y), f"Bb = {wall.Bb:.3f}", "t")
        scene.dimension((-wall.Tw, y), (wall.Bt - wall.Tw, y), f"Bt = {wall.Bt:.3f}", "t")
    notes.name_layers(scene, subject)
    notes.name_lines(scene, subject)
    notes.footnote(
        scene, f"壁面材の厚さ Tw = {wall.Tw:.3f}" + f"　根入れ Df = {site.Df:.3f}（破線）" * bool(site.Df)
    )
    return scene


def _coping(subject: Subject, wall: Wall, thrust: float) -> Scene:
    scene = over_near(subject)
    x = scene.view.moved((-wall.Tw, 0.0), -14)[0]
    scene.dimension((x, wall.Hw), (x, wall.H), f"Ht = {wall.Ht:.3f}", "l")
    scene.label(scene.arrow("force", (0.0, wall.Hw + wall.Ht / 2), -30, 0), f"Pc = {thrust:.3f}", "r", "red")
    scene.line("governing", *subject.layers[0])
    notes.footnote(scene, "太線：笠石の土圧を受け持つ最上段")
    return scene


def _virtual(subject: Subject, wall: Wall) -> Scene:
    """Ha where a 1:0.3 line meets the ground, and the cover H3 at H/2 behind the panel."""
    scene = over_near(subject)
    x, below = scene.view.moved((-wall.Tw, 0.0), -14, -7)
    scene.line("outline", (0.0, 0.0), (0.3 * wall.Ha, wall.Ha), (x, wall.Ha))
    scene.line("guide", (wall.H / 2, below), (wall.H / 2, wall.Hw))
    scene.dimension((x, 0.0), (x, wall.Ha), f"Ha = {wall.Ha:.3f}", "l")
    scene.dimension((wall.H / 2, wall.Hw), (wall.H / 2, wall.Hw + wall.H3), f"H3 = {wall.H3:.3f}", "r")
    scene.dimension((0.0, below), (wall.H / 2, below), "H/2", "b")
    scene.label((0.15 * wall.Ha, wall.Ha / 2), "1:0.3", "r")
    return scene
