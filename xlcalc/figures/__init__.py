"""A wall's figures, worked out from its one cross-section for the workbook's charts and for the DXF.

A figure is a few parts laid over each other, so that the ground is worked out once for all that share a view.
"""

from collections.abc import Callable
from functools import partial

from xlcalc.figures import backdrop, block, geotextile, layers, section, slips, terre_armee
from xlcalc.figures.scene import Scene
from xlcalc.figures.subject import SUFFIXES, Subject
from xlcalc.inputs.fields import Values

WALLS = {"geotextile": geotextile.figures_of, "terre_armee": terre_armee.figures_of}


def subject_of(kind: str, values: Values) -> Subject:
    return WALLS[kind](values)[0]


def parts_of(kind: str, values: Values) -> dict[str, Callable[[], Scene | None]]:
    """By name, each drawn when it is called. None is a part that this wall does not have."""
    subject, parts = WALLS[kind](values)
    parts |= {
        "near": partial(backdrop.near, subject),
        "site": partial(backdrop.site, subject),
        "whole": partial(section.whole, subject),
        "beside_inputs": partial(section.beside_inputs, subject),
        "sheet": partial(block.sheet, subject),
        "loading": partial(layers.loading, subject),
    }
    for seismic, suffix in zip((False, True), SUFFIXES, strict=True):
        for name in ("near", "site"):
            parts[f"{name}_loads{suffix}"] = partial(backdrop.loads, subject, name == "near", seismic)
        for draw in (layers.layout, layers.tension, block.wedge, block.bearing, slips.centres):
            parts[draw.__name__ + suffix] = partial(draw, subject, seismic)
        for family in ("circle", "path", "upper"):
            parts[family + suffix] = partial(slips.slip, subject, seismic, family)
    return parts
