"""Which slip surfaces a wall is checked on."""

from collections.abc import Iterator

from xlcalc.errors import MethodError
from xlcalc.methods.stability.families import Family
from xlcalc.methods.stability.overall import Layers, OverallCheck, check_circle, check_overall
from xlcalc.methods.stability.seams import PathCheck, check_path
from xlcalc.methods.stability.site import Criteria, Site


def slip_checks(site: Site, case: Criteria, layers: Layers) -> Iterator[tuple[str, OverallCheck | PathCheck]]:
    """By name, each searched only when it is asked for."""
    if circle_families(site):
        yield "slip" if site.checks_overall else "face", main_circle(site, case, layers)
    if path := weak_path(site, case, layers):
        yield "path", path
    if upper := upper_circle(site, case, layers):
        yield "upper", upper


def circle_families(site: Site) -> tuple[Family, ...]:
    """Those among which `main_circle` is the least."""
    return ("face", "deep") if site.checks_overall else ("face",) if site.sheet else ()


def main_circle(site: Site, case: Criteria, layers: Layers) -> OverallCheck:
    """The least safe of all circles; without the overall check, of those that stay above the base."""
    found = (
        check_overall(site, case, layers) if site.checks_overall else check_circle(site, case, layers, "face")
    )
    if found is None:
        raise MethodError("no circle fits this wall", "この壁には円弧がとれません")
    return found


def weak_path(site: Site, case: Criteria, layers: Layers) -> PathCheck | None:
    return check_path(site, case, layers) if site.checks_overall else None


def upper_circle(site: Site, case: Criteria, layers: Layers) -> OverallCheck | None:
    """A slope at the standard gradient or flatter is accepted as it is."""
    return check_circle(site, case, layers, "upper") if site.steep_fill else None
