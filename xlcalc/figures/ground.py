"""What every drawing of a wall stands on: the soils, the water, the wall itself and the loads."""

from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlcalc.figures.scene import Point, Scene, View, Zone
from xlcalc.figures.subject import Subject
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.block import shape_of
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import SURVEYED, Load, Site

FILLS = ("upper", "over", "block", "back")
_LOAD_HEIGHT, _TIER, _ARROW_PITCH, _MOST_ARROWS = 10.0, 4.0, 22.0, 22  # points, but the last


class Material(NamedTuple):
    """`tag` stands in the drawing for its line in the legend. `top` is cut off by the soils above."""

    pen: str
    tag: str
    name: str
    soil: Soil | None
    top: Points


@lru_cache(maxsize=1)
def materials(subject: Subject) -> list[Material]:
    """From the surface downward, zoned as the slip surfaces meet them."""
    site = subject.site
    heel, end = site.back_of(shape_of(subject.block.layers[0], site.H))
    # The soil behind lies under a block that overhangs its heel, and over one that narrows upward.
    level, overhangs = lines.level(site.H), end[0] >= heel[0]
    fills = [
        Material("upper", "Ａ", "上載盛土", site.fill, site.surface),
        Material("over", "Ｃ", "背面土", site.back, level),
        Material("block", "Ｂ", "補強領域", site.soil, level if overhangs else (end, heel)),
        Material("back", "Ｃ", "背面土", site.back, (heel, end) if overhangs else site.natural),
    ]
    tops = accumulate((lines.upper(fill.top, site.natural) for fill in fills), lines.lower)
    found = [fill._replace(top=top) for fill, top in zip(fills, tops, strict=True)]
    for k, ((_, soil), top) in enumerate(zip(site.strata, site.ground_tops, strict=False)):
        found.append(Material(f"stratum{k + 1}", chr(ord("①") + k), f"第{k + 1}層", soil, top))
    last = ("firm", "基盤", "基盤") if site.founded else ("ground", "", "")
    return [*found, Material(*last, None, site.floor)]


def zones_of(subject: Subject, view: View, strata: bool = True) -> dict[str, Zone]:
    """Without `strata`, all natural ground is one zone."""
    window = view.window
    tops = {material.pen: material.top for material in materials(subject)}
    if not strata:
        tops = {pen: tops[pen] for pen in FILLS} | {"ground": subject.site.natural}
    floor = lines.lower(subject.site.floor, lines.level(window.bottom))
    across = [lines.between(top, window.left, window.right) for top in (*tops.values(), floor)]
    return {pen: Zone(*pair) for pen, pair in zip(tops, pairwise(across), strict=True)}


def draw_ground(scene: Scene, subject: Subject, strata: bool = True) -> None:
    site, window = subject.site, scene.view.window

    def across(line: Points) -> Points:
        return lines.between(line, window.left, window.right)

    scene.zones = zones_of(subject, scene.view, strata)
    for top in site.ground_tops:
        if lines.highest(top, window.left, window.right) > window.bottom:
            scene.line("boundary", *across(top))
    if site.original:
        scene.line("original", *across(lines.tidy(site.original)))
    if site.water_line:
        scene.line("water", *across(site.water_line))
    if site.Df:
        scene.line("guide", (max(_bench_in_front(site), window.left), site.Df), (site.n * site.Df, site.Df))
    for ends in subject.layers:
        scene.line("layer", *ends)
    scene.line("surface", *across(site.surface))
    front = min(x for outline in subject.facing for x, _ in outline) / 2
    scene.line("facing", (front, 0.0), (front + site.crest, site.H))
    for outline in subject.facing:
        scene.line("structure", *outline)


def draw_loads(scene: Scene, site: Site, seismic: bool = False) -> None:
    """Each as one stroke that starts and ends on the ground: a bar that follows it, over arrows."""
    view, shown = scene.view, spans(scene.view, site, seismic)
    for _, left, right, tall in shown:
        count = max(min(round((right - left) * view.scale / _ARROW_PITCH), _MOST_ARROWS // len(shown) - 1), 1)
        feet = [left + (right - left) * k / count for k in range(count + 1)]
        stroke: list[Point] = []
        for before, x in pairwise([left, *feet]):
            tip = x, lines.height(site.behind, x)
            bar = [view.moved(corner, 0, tall) for corner in site.behind if before < corner[0] <= x]
            top, head = (
                view.moved(tip, 0, tall),
                [tip, view.moved(tip, -1.5, 4), view.moved(tip, 1.5, 4), tip],
            )
            stroke += [*bar, top, *head, top]
        scene.line("load", *stroke[1:-1])


def spans(view: View, site: Site, seismic: bool = False) -> list[tuple[Load, float, float, float]]:
    """The loads in the window, their ends, and their heights in points. One that overlaps another is taller."""
    found: list[tuple[Load, float, float, float]] = []
    for load in site.loads_in(site.cases[seismic]):
        left, right = (
            site.crest + load.start,
            min(site.crest + load.end, view.moved((view.window.right, 0), -3)[0]),
        )
        if load.q and left < right:
            under = [tall for _, a, b, tall in found if a < right and left < b]
            found.append((load, left, right, min(max(under) + _TIER, 22) if under else _LOAD_HEIGHT))
    return found


def _bench_in_front(site: Site) -> float:
    """Where the level ground before the toe ends."""
    uneven = [k for k, (x, y) in enumerate(site.natural) if x < 0 and abs(y) > SURVEYED]
    if not uneven:
        return float("-inf")
    return min(site.natural[min(uneven[-1] + 1, len(site.natural) - 1)][0], 0.0)
