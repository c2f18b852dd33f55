"""A layout put to the checks that internal stability does not settle, the quick ones first."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.methods.design.layouts import Layout, Layouts
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.external import check_sheet, external_of
from xlcalc.methods.stability.overall import Layers, OverallCheck, check_circle
from xlcalc.methods.stability.screen import Screen
from xlcalc.methods.stability.seams import PathCheck
from xlcalc.methods.stability.site import SURVEYED, Criteria, Site
from xlcalc.methods.stability.surfaces import circle_families, slip_checks, upper_circle

_NAMES = {
    "sliding": ("sliding", "滑動"),
    "overturning": ("overturning", "転倒"),
    "bearing": ("bearing", "支持力"),
    "sheet": ("sliding along a sheet", "補強材に沿う滑動"),
    "total": ("the total tension", "引張強さの合計"),
    "slip": ("overall stability", "全体安定"),
    "face": ("a circle out of the face", "壁面に抜ける円弧すべり"),
    "path": ("overall stability along a weak stratum", "弱層に沿うすべり"),
    "upper": ("the slope above the wall", "上載盛土の法面の安定"),
}


class Fault(NamedTuple):
    """`falling` says that the ground which falls away in front takes part in it."""

    check: str = "slip"
    seismic: bool = False
    falling: bool = False

    @property
    def english(self) -> str:
        return f"{_NAMES[self.check][0]} ({'seismic' if self.seismic else 'normal'})"

    @property
    def japanese(self) -> str:
        return f"{_NAMES[self.check][1]}（{'地震時' if self.seismic else '常時'}）"


class Trials:
    def __init__(self, layouts: Layouts, sites: Sequence[Site]) -> None:
        self.layouts, self.sites, self.last_fault = layouts, sites, Fault()
        self._screens = [Screen(site) for site in sites]
        self._rejected: set[Layout] = set()
        # By section and load case: the heights of sheets that have slid, and the families, last failed first.
        self._slid: list[tuple[int, bool, float]] = []
        self._suspects = [
            (k, seismic, family)
            for k, site in enumerate(sites)
            for family in circle_families(site)
            for seismic in (True, False)
        ]
        self._slips: dict[tuple[int, bool], Fault] = {}

    def upper_fault(self, layout: Layout) -> Fault | None:
        for _, site, case, layers in self._each(layout):
            found = upper_circle(site, case, layers)
            if found and found.ratio > 1:
                return Fault("upper", case.seismic)
        return None

    def block_fault(self, layout: Layout) -> bool:
        for _, site, case, layers in self._each(layout):
            if site.founded and site.external:
                found = external_of(site, case, layers)
                for name in (name for name, ratio in found.ratios.items() if ratio > 1):
                    sloped = any(bed.slope.beta for totals in found.totals for bed in totals.beds)
                    return self._fails(Fault(name, case.seismic, name == "bearing" and sloped))
        return False

    def may_pass(self, layout: Layout) -> bool:
        """No search is run: a layout is held against the block's checks and against what sank others."""
        if layout in self._rejected:
            return False
        if not self.layouts.strong_in_total(layout):
            return not self._fails(Fault("total"))
        for k, screen in enumerate(self._screens):
            worst = screen.worst(
                (self.layouts.reinforcement(layout, False, k), self.layouts.reinforcement(layout, True, k))
            )
            if worst.ratio > 1:
                return not self._fails(self._slips[k, worst.seismic])
        for k, seismic, y in self._slid:
            layers = self.layouts.reinforcement(layout, seismic, k)
            if self._slides(
                k, seismic, layers, min((layer.y for layer in layers), key=lambda at: abs(at - y))
            ):
                return False
        return not self.block_fault(layout)

    def passes(self, layout: Layout) -> bool:
        """Every remaining check. Circles come first, since they are quicker to search and likelier to fail."""
        self._rejected.add(layout)
        for suspect in self._suspects:
            k, seismic, family = suspect
            site, layers = self.sites[k], self.layouts.reinforcement(layout, seismic, k)
            circle = check_circle(site, site.cases[seismic], layers, family)
            if circle and self._slipped(k, seismic, "slip" if site.checks_overall else "face", circle):
                self._suspects.sort(key=lambda other: other != suspect)
                return False
        for k, site, case, layers in self._each(layout):
            if any(self._slipped(k, case.seismic, *check) for check in slip_checks(site, case, layers)):
                return False
        for k, site, case, layers in self._each(layout):
            for layer in layers if site.sheet else ():
                if self._slides(k, case.seismic, layers, layer.y):
                    self._slid.append((k, case.seismic, layer.y))
                    return False
        self._rejected.remove(layout)
        return True

    def _slipped(self, k: int, seismic: bool, name: str, found: OverallCheck | PathCheck) -> bool:
        if found.ratio <= 1:
            return False
        self._screens[k].learn(found)
        exit_x = found.points[0][0] if isinstance(found, PathCheck) else found.critical.arc.x1
        falling = exit_x < 0 and lines.height(self.sites[k].natural, exit_x) < -SURVEYED
        self._slips[k, seismic] = Fault(name, seismic, falling)
        return self._fails(self._slips[k, seismic])

    def _slides(self, k: int, seismic: bool, layers: Layers, y: float) -> bool:
        case = self.sites[k].cases[seismic]
        return check_sheet(self.sites[k], case, layers, y).Fs < case.Fs_sliding and self._fails(
            Fault("sheet", seismic)
        )

    def _fails(self, fault: Fault) -> bool:
        self.last_fault = fault
        return True

    def _each(self, layout: Layout) -> list[tuple[int, Site, Criteria, Layers]]:
        return [
            (k, site, case, self.layouts.reinforcement(layout, case.seismic, k))
            for k, site in enumerate(self.sites)
            for case in reversed(site.cases)
        ]
