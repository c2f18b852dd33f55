"""The figures of the slip surfaces, and the map of Fs over the circles' centres."""

from xlcalc.figures import notes
from xlcalc.figures.backdrop import over_site
from xlcalc.figures.scene import GRAPH, Arc, Scene, points_of
from xlcalc.figures.subject import Subject, attempt
from xlcalc.methods.stability.safety_map import safety_map


def slip(subject: Subject, seismic: bool, family: str) -> Scene | None:
    found = next((s for s in subject.slips if (s.family, s.seismic) == (family, seismic)), None)
    if found is None:
        return None
    scene, shape = over_site(subject), found.shape
    pen, color = ("path", "note_purple") if family == "path" else ("circle", "note_red")
    scene.draw(pen, shape)
    notes.headline(scene, f"Fs = {found.Fs:.3f}", pen=color)
    if isinstance(shape, Arc):
        points = points_of(shape)
        scene.line("guide", points[0], (shape.Xc, shape.Yc), points[-1])
        notes.headline(scene, f"中心 ({shape.Xc:.3f}, {shape.Yc:.3f})　R = {shape.R:.3f}", row=1, pen=color)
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
