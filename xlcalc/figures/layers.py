"""The figures of the layers, or rows of strips: where they lie, and what they carry."""

from xlcalc.figures import notes
from xlcalc.figures.backdrop import over_near
from xlcalc.figures.scene import GRAPH, Scene
from xlcalc.figures.subject import Subject
from xlcalc.methods.rounding import ratio


def layout(subject: Subject, seismic: bool) -> Scene:
    """The layers against the internal method's surface."""
    scene = over_near(subject)
    scene.draw("inner", subject.inner[seismic])
    notes.size_wall(scene, subject)
    notes.name_layers(scene, subject)
    words, failed = notes.mark_layers(scene, subject, (seismic,))
    notes.footnote(scene, words, "note_red" if failed else "note")
    return scene


def tension(subject: Subject, seismic: bool) -> Scene:
    """T and TA by depth. The layers past their strength are marked, or else the one nearest to it."""
    scene, rows = Scene(GRAPH), subject.rows
    demand = [(row.T[seismic], row.depth) for row in rows]
    capacity = [(row.TA[seismic], row.depth) for row in rows]
    scene.line("demand", *demand)
    scene.line("capacity", (capacity[0][0], 0.0), *capacity)
    if subject.connection:
        scene.line("connection", *((subject.connection[seismic], depth) for depth in (0.0, rows[-1].depth)))
    ratios = [ratio(row.T[seismic], row.TA[seismic]) for row in rows]
    if failed := [point for point, each in zip(demand, ratios, strict=True) if each > 1]:
        scene.line("failed", *failed)
    else:
        scene.line("worst", demand[ratios.index(max(ratios))])
    return scene


def loading(subject: Subject) -> Scene:
    scene = over_near(subject)
    notes.name_loads(scene, subject)
    return scene
