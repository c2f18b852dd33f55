"""A wall's figures, worked out from its one cross-section for the workbook's charts and for the DXF.

A figure is a few parts laid over each other, so that the ground is worked out once for all that share a view.
"""

from collections.abc import Callable
from functools import partial

from xlcalc.figures import block, geotextile, layers, section, slips, terre_armee
from xlcalc.figures.ground import draw_ground, draw_loads
from xlcalc.figures.scene import Scene, View
from xlcalc.figures.subject import SUFFIXES, Subject
from xlcalc.inputs.fields import Values

WALLS = {"geotextile": geotextile.figures_of, "terre_armee": terre_armee.figures_of}


def subject_of(kind: str, values: Values) -> Subject:
    return WALLS[kind](values)[0]


def parts_of(kind: str, values: Values) -> dict[str, Callable[[], Scene | None]]:
    """By name, each drawn when it is called. None is a part that this wall does not have."""
    subject, parts = WALLS[kind](values)
    parts |= {
        "near": lambda: _ground(subject, subject.near_view, strata=False),
        "site": lambda: _ground(subject, subject.site_view, strata=True),
        "whole": partial(section.whole, subject),
        "beside_inputs": partial(section.beside_inputs, subject),
        "sheet": partial(block.sheet, subject),
        "loading": partial(layers.loading, subject),
    }
    for seismic, suffix in zip((False, True), SUFFIXES, strict=True):
        for name in ("near", "site"):
            parts[f"{name}_loads{suffix}"] = partial(_loads, subject, f"{name}_view", seismic)
        for draw in (layers.layout, layers.tension, block.wedge, block.bearing, slips.centres):
            parts[draw.__name__ + suffix] = partial(draw, subject, seismic)
        for family in ("circle", "path", "upper"):
            parts[family + suffix] = partial(slips.slip, subject, seismic, family)
    return parts


def _ground(subject: Subject, view: View, strata: bool) -> Scene:
    scene = Scene(view)
    draw_ground(scene, subject, strata)
    return scene


def _loads(subject: Subject, view: str, seismic: bool) -> Scene:
    scene = Scene(getattr(subject, view), subject.site.behind)
    draw_loads(scene, subject.site, seismic)
    return scene
