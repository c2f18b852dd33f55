"""The two views that most figures share, each worked out once: the wall close up, and the whole site."""

from functools import lru_cache

from xlcalc.figures import notes
from xlcalc.figures.ground import draw_ground, draw_loads
from xlcalc.figures.scene import Scene, points_of
from xlcalc.figures.subject import Subject


@lru_cache(maxsize=1)
def near(subject: Subject) -> Scene:
    scene = Scene(subject.near_view)
    draw_ground(scene, subject, strata=False)
    return scene


@lru_cache(maxsize=1)
def site(subject: Subject) -> Scene:
    """The strata's tags keep clear of every surface that may be laid over them."""
    scene = Scene(subject.site_view)
    draw_ground(scene, subject)
    for slip in subject.slips:
        scene.paper.rule([scene.view.on_paper(point) for point in points_of(slip.shape)])
    notes.size_wall(scene, subject)
    notes.tag_soils(scene, subject, fills=False)
    return scene


def over_near(subject: Subject) -> Scene:
    return Scene(subject.near_view, under=near(subject).ruled())


def over_site(subject: Subject) -> Scene:
    return Scene(subject.site_view, under=site(subject).ruled())


def loads(subject: Subject, close: bool, seismic: bool) -> Scene:
    scene = Scene(subject.near_view if close else subject.site_view, subject.site.behind)
    draw_loads(scene, subject.site, seismic)
    return scene
