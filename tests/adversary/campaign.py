"""Design a seeded wall, then attack the layout."""

from typing import NamedTuple

from tests.adversary.attack import attack_by_circles, attack_by_planes
from tests.adversary.walls import wall
from tests.helpers import values_of
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.kinds import form_of
from xlcalc.methods.stability.surfaces import slip_checks
from xlcalc.results.design import designed

TOLERANCE = 0.02


class Finding(NamedTuple):
    """The adversary's least Fs on one sort of surface, beside the limit and the least that xlcalc reports."""

    sort: str
    seismic: bool
    Fs: float
    limit: float
    reported: float
    surface: object


def block_of(content):
    return {"geotextile": geotextile, "terre_armee": terre_armee}[content["kind"]].block_of(
        values_of(content)
    )


def designed_wall(seed):
    """Raises NoLayoutError where nothing passes."""
    content = wall(seed)
    return content | {"inputs": designed(form_of(content["kind"]), content["inputs"]).inputs}


def findings(content):
    block = block_of(content)
    site = block.site
    for case, layers in zip(site.cases, block.layers, strict=True):
        attacks = [("circle", attack_by_circles(site, case, layers))]
        if site.steep_fill:
            attacks.append(("upper circle", attack_by_circles(site, case, layers, upper=True)))
        attacks += [("planes", attack_by_planes(site, case, layers, k)) for k in weaker_strata(site)]
        reported = min(check.Fs for _, check in slip_checks(site, case, layers))
        for sort, (Fs, surface) in attacks:
            yield Finding(sort, case.seismic, float(Fs), case.Fs_overall, reported, surface)


def weaker_strata(site):
    """Each with less friction or less cohesion than some soil above it: more than xlcalc takes for weak.

    On a hillside, all of them.
    """
    hillside = site.natural[0][1] < 0
    soils = [site.soil, site.back, site.fill, *(soil for _, soil in site.strata)]
    return [
        k
        for k, (_, soil) in enumerate(site.strata)
        if hillside or any(soil.phi < above.phi or soil.c < above.c for above in soils[: 3 + k])
    ]
