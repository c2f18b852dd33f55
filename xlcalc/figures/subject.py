"""What is drawn of either kind of wall: its site, its rows of reinforcement and its critical surfaces."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from xlcalc.errors import MethodError
from xlcalc.figures.scene import WIDTH, Arc, Box, Point, View, around, points_of
from xlcalc.inputs.foundation import Block
from xlcalc.methods.stability import lines, surfaces
from xlcalc.methods.stability.block import shape_of
from xlcalc.methods.stability.forces import Loading, loading
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.site import Site

CASES = ("常時", "地震時")
SUFFIXES = ("", "_eq")
NEAR_HEIGHT, SITE_HEIGHT = 236.0, 246.0  # points
EDGE = 9.0  # points beside the frame, where the soils' ragged ends are masked

T = TypeVar("T")


class Row(NamedTuple):
    """A layer, or a row of strips. Each pair is by load case; `ratios` has each check's name and ratio."""

    depth: float
    grade: str
    T: tuple[float, ...]
    TA: tuple[float, ...]
    ratios: tuple[dict[str, float], ...]


class Slip(NamedTuple):
    """`family` is "circle", "path" or "upper"."""

    family: str
    seismic: bool
    shape: Arc | Points
    Fs: float
    ok: bool


@dataclass(frozen=True, eq=False)
class Subject:
    """`inner` is the internal method's surface in each load case, and `facing` the outlines of what stands in front."""

    block: Block
    rows: tuple[Row, ...]
    inner: tuple[Arc | Points, ...]
    inner_name: str
    facing: tuple[Points, ...]
    connection: tuple[float, float] | None

    @property
    def site(self) -> Site:
        return self.block.site

    @cached_property
    def layers(self) -> list[tuple[Point, Point]]:
        """Both ends of each, from the top."""
        return [((x.start, x.y), (x.end, x.y)) for x in self.block.layers[0]]

    @cached_property
    def rear(self) -> float:
        return max(self.site.crest, *(end[0] for _, end in self.layers))

    @cached_property
    def slips(self) -> list[Slip]:
        """Those that the report checks. A search that fails draws nothing: the report says why."""
        site, found = self.site, []
        for case, layers in zip(site.cases, self.block.layers, strict=True):
            main = surfaces.circle_families(site)
            for family, search in (("circle", surfaces.main_circle), ("upper", surfaces.upper_circle)):
                if (main or family == "upper") and (circle := attempt(search, site, case, layers)):
                    arc = Arc(*circle.critical.arc)
                    found.append(Slip(family, case.seismic, arc, circle.Fs, circle.ratio <= 1))
            if path := attempt(surfaces.weak_path, site, case, layers):
                found.append(Slip("path", case.seismic, tuple(path.points), path.Fs, path.ratio <= 1))
        return found

    def loading(self, seismic: bool) -> Loading | None:
        site = self.site
        if not (site.founded and site.external):
            return None
        return attempt(loading, site, site.cases[seismic], shape_of(self.block.layers[seismic], site.H))

    @cached_property
    def near_view(self) -> View:
        """The wall, with room behind it for its layers' labels. Distant things are cut off, or they would dwarf it."""
        site = self.site
        wedges = [found.thrust.path[-1][0] for found in map(self.loading, (False, True)) if found]
        ends = [site.crest + min(load.end, load.start + site.H / 2) for load in site.loads]
        distant = [site.fill_top[-1][0], *wedges, *ends, *(points_of(shape)[-1][0] for shape in self.inner)]
        right = max(self.rear, min(max(distant), self.rear + 1.5 * site.H))
        top = min(lines.highest(site.behind, 0.0, right), 3 * site.H)
        frame, paper = Box(EDGE, WIDTH - EDGE, 19, NEAR_HEIGHT - EDGE), (WIDTH, NEAR_HEIGHT)
        views = (
            View.fitting(Box(0.0, end, 0.0, max(top, site.H)), frame, Box(72, room, 22, 23), paper)
            for end, room in ((right, 14), (self.rear, 125))
        )
        return min(views, key=lambda view: (round(view.scale, 6), view.place(WIDTH, 0)[0] * -1))

    @cached_property
    def extent(self) -> Box:
        """The wall and its slip surfaces, with the ground as deep as leaves the wall a readable size."""
        site = self.site
        shapes = (*self.inner, *(slip.shape for slip in self.slips))
        box = around(
            [(-site.H / 2, 0.0), (self.rear + site.H / 2, site.H), *(p for s in shapes for p in points_of(s))]
        )
        loads = (site.crest + min(load.end, load.start + site.H) for load in site.loads)
        right = max(box.right, min(max([site.fill_top[-1][0], *loads]), box.right + 2 * site.H))
        top = max(box.top, lines.highest(site.surface, box.left, right))
        floor = min(y for _, y in lines.between(site.floor, box.left, right))
        return Box(box.left, right, min(box.bottom, max(floor, -2.5 * top)), top)

    @cached_property
    def site_view(self) -> View:
        frame = Box(EDGE, WIDTH - EDGE, EDGE, SITE_HEIGHT - EDGE)
        return View.fitting(self.extent, frame, Box(30, 20, 13, 24), (WIDTH, SITE_HEIGHT))


def attempt(search: Callable[..., T], *arguments: object) -> T | None:
    try:
        return search(*arguments)
    except MethodError:
        return None
