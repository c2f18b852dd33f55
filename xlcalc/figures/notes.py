"""The lettering that drawings of a wall share: soils, loads, layers and the wall's size."""

from itertools import groupby

import numpy as np

from xlcalc.figures.clearing import LETTER, LINE, width_of
from xlcalc.figures.ground import FILLS, materials, spans, zones_of
from xlcalc.figures.scene import Scene
from xlcalc.figures.subject import CASES, Subject
from xlcalc.methods.stability import lines

MOST_GROUPS = 8
_STATIONS = 40


def size_wall(scene: Scene, subject: Subject) -> None:
    site = subject.site
    x = scene.view.moved((0.0, 0.0), -14)[0] + min(x for outline in subject.facing for x, _ in outline)
    scene.dimension((x, 0.0), (x, site.H), f"H = {site.H:.3f}", "l")


def size_base(scene: Scene, left: float, right: float, text: str) -> None:
    below = scene.view.moved((0.0, 0.0), 0, -7)[1]
    scene.dimension((left, below), (right, below), text, "b")


def headline(scene: Scene, text: str, row: int = 0, pen: str = "note") -> None:
    """In the sky before the wall."""
    scene.note(1.0, scene.view.frame.top - LINE * row, text, pen)


def footnote(scene: Scene, text: str, pen: str = "note") -> None:
    scene.note(1.0, 7.0, text, pen)


def tag_soils(scene: Scene, subject: Subject, fills: bool) -> None:
    """The fills or else the strata: each where it is thick and clear, and as near the right as that allows."""
    view, paper = scene.view, scene.ruled()
    zones, window, inset = zones_of(subject, view), view.window, 1.6 * LETTER / view.scale
    stations = np.linspace(window.right - inset, window.left + inset, 2 * _STATIONS)
    for material in materials(subject):
        if not material.tag or (material.pen in FILLS) != fills:
            continue
        high, low = (
            np.interp(stations, *np.transpose(line)).clip(window.bottom, window.top)
            for line in zones[material.pen]
        )
        thick, width = ((high - low) * view.scale).tolist(), width_of(material.tag)
        middles = zip(stations.tolist(), ((high + low) / 2).tolist(), strict=True)
        places = [
            (min(t, 1.5 * LINE) - paper.clutter(*view.on_paper(at), width) / 4, at)
            for t, at in zip(thick, middles, strict=True)
            if t > 0.05
        ]
        if places:
            scene.tag(max(places, key=lambda place: round(place[0]))[1], material.tag)


def name_lines(scene: Scene, subject: Subject) -> None:
    """The water table, and the original ground where it parts from the excavated one. Each where it is clearest."""
    site, view, paper = subject.site, scene.view, scene.ruled()
    xs = np.linspace(view.frame.left + 3 * LETTER, view.frame.right - 3 * LETTER, _STATIONS).tolist()
    for line, text in (
        (site.water_line, "▽地下水位"),
        (site.original and lines.tidy(site.original), "現地盤"),
    ):
        places = [(x, lines.height(line, x)) for x, _ in (view.place(x, 0) for x in xs)] if line else []
        if line and line is not site.water_line:
            places = [(x, y) for x, y in places if abs(y - lines.height(site.natural, x)) * view.scale > 2]
        above = [view.moved(at, 0, LETTER / 2 + 1.5) for at in places if view.window.holds(*at)]
        if above:
            scene.tag(min(above, key=lambda at: paper.clutter(*view.on_paper(at), width_of(text))), text)


def name_loads(scene: Scene, subject: Subject, seismic: bool = False, most: int = 10) -> None:
    """Numbered as in the table of loads. More than `most` share one label."""
    site, view = subject.site, scene.view
    shown = spans(view, site, seismic)
    labels = []
    for load, left, right, tall in shown:
        number = (
            next(k for k, other in enumerate(site.loads, 1) if other is load) if len(site.loads) > 1 else ""
        )
        x = (left + right) / 2
        near = (max(left, x - 2 * LINE / view.scale), min(right, x + 2 * LINE / view.scale))
        labels.append(
            (view.moved((x, lines.highest(site.behind, *near)), 0, tall), f"q{number} = {load.q:g}")
        )
    if len(labels) > most:
        loads = [load.q for load, *_ in shown]
        labels = [(max((at for at, _ in labels), key=lambda at: at[1]), f"q = {_range(loads, 'g')}")]
    for at, text in labels:
        scene.label(at, text, "t")


def name_layers(scene: Scene, subject: Subject) -> None:
    """Behind their ends."""
    ends = [end for _, end in subject.layers]
    room = max(min(MOST_GROUPS, int(subject.site.H * scene.view.scale / LINE)), 1)
    groups = layer_groups(subject, room)
    heights = _spread([(ends[g[0]][1] + ends[g[-1]][1]) / 2 for g, _ in groups], LINE / scene.view.scale)
    for (group, text), y in zip(groups, heights, strict=True):
        beside = [x for x, level in ends if abs(level - y) * scene.view.scale < LINE]
        x = max(beside or [ends[k][0] for k in group])
        scene.label(scene.view.moved((x, y), 3), text, "r")


def layer_groups(subject: Subject, most: int) -> list[tuple[list[int], str]]:
    """Each run of like layers, and its label. Where there are too many, the nearest runs share one."""
    rows, levels = subject.rows, [start[1] for start, _ in subject.layers]
    lengths = [round(end[0] - start[0], 3) for start, end in subject.layers]
    groups = [list(run) for _, run in groupby(range(len(rows)), lambda k: (rows[k].grade, lengths[k]))]

    def cost_of_joining(k: int) -> tuple[bool, float]:
        first, last = groups[k][0], groups[k + 1][-1]
        return rows[first].grade != rows[last].grade, levels[first] - levels[last]

    while len(groups) > most:
        k = min(range(len(groups) - 1), key=cost_of_joining)
        groups[k : k + 2] = [groups[k] + groups[k + 1]]

    def label(group: list[int]) -> str:
        grades = list(dict.fromkeys(rows[k].grade for k in group))
        grade = grades[0] + " ほか" * (len(grades) > 1)
        return f"{_range([k + 1 for k in group], 'd')}段 {grade} L={_range([lengths[k] for k in group], 'g')}"

    return [(group, label(group)) for group in groups]


def mark_layers(scene: Scene, subject: Subject, cases: tuple[bool, ...]) -> tuple[str, bool]:
    """The layer nearest its limit is drawn bold, and those past it are marked. Returns words for that, and whether any fails."""
    each = [
        max((ratio, name, case) for case in cases for name, ratio in row.ratios[case].items())
        for row in subject.rows
    ]
    k = max(range(len(each)), key=lambda k: each[k][0])
    (ratio, name, case), failed = (
        each[k],
        [end for (_, end), (r, *_) in zip(subject.layers, each, strict=True) if r > 1],
    )
    scene.line("failing" if failed else "governing", *subject.layers[k])
    what = f"{k + 1}段（{name}{f'・{CASES[case]}' * (len(cases) > 1)}、照査値 {ratio:.3f}）"
    if not failed:
        return f"太線：余裕が最も小さい {what}", False
    scene.line("failed", *failed)
    return f"◆ NG の段（{len(failed)} 段）　太線：最も不足する {what}", True


def _range(numbers: list[float] | list[int], form: str) -> str:
    low, high = min(numbers), max(numbers)
    return f"{low:{form}}" + f"～{high:{form}}" * (high > low)


def _spread(falling: list[float], pitch: float) -> list[float]:
    """Heights moved apart to a least pitch, and none below the base."""
    spread = [falling[0]]
    for y in falling[1:]:
        spread.append(min(y, spread[-1] - pitch))
    return [max(y, pitch * (len(spread) - 1 - k)) for k, y in enumerate(spread)]
