"""The lettering that drawings of a wall share: soils, loads, layers and the wall's size."""

from itertools import groupby

from xlcalc.figures.ground import FILLS, materials, spans, zones_of
from xlcalc.figures.scene import LETTER, LINE, Scene, Zone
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


def tag_soils(scene: Scene, subject: Subject, fills: bool = True) -> None:
    """Each where it is thick enough, and as near the right as there is room."""
    zones, window = zones_of(subject, scene.view), scene.view.window
    inset = 1.6 * LETTER / scene.view.scale
    stations = [
        window.right - inset - (window.right - window.left - 2 * inset) * k / _STATIONS
        for k in range(_STATIONS + 1)
    ]
    for material in materials(subject)[0 if fills else len(FILLS) :]:
        places = []
        for x in stations:
            low, high = _seen(zones[material.pen], x, window.bottom, window.top)
            thick, at = (high - low) * scene.view.scale, (x, (low + high) / 2)
            if thick > 0.05:
                places.append((min(thick, 1.5 * LINE) + LINE * scene.is_clear(at, material.tag), at))
        if places and material.tag:
            scene.label(max(places, key=lambda place: round(place[0], 1))[1], material.tag)


def name_lines(scene: Scene, subject: Subject) -> None:
    """The water table, and the original ground where it is furthest from the finished one."""
    site, view = subject.site, scene.view
    window = view.window
    if site.water_line:
        for share in (0.07, 0.2, 0.8, 0.5):
            x = window.left + share * (window.right - window.left)
            if window.holds(*(at := (x, lines.height(site.water_line, x)))):
                scene.label(view.moved(at, 0, -2), "▽地下水位", "t")
                break
    if site.original:
        original = lines.tidy(site.original)
        xs = (window.left + (window.right - window.left) * k / _STATIONS for k in range(2, _STATIONS - 1))
        x = max(xs, key=lambda x: abs(lines.height(original, x) - lines.height(site.natural, x)))
        scene.label((x, lines.height(original, x)), "現地盤", "t")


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


def name_layers(scene: Scene, subject: Subject, most: int = MOST_GROUPS) -> None:
    """One label for each run of like layers. Where there are too many, the nearest runs share one."""
    rows, ends = subject.rows, [end for _, end in subject.layers]
    lengths = [round(end[0] - start[0], 3) for start, end in subject.layers]
    groups = [list(run) for _, run in groupby(range(len(rows)), lambda k: (rows[k].grade, lengths[k]))]
    room = max(min(most, int(subject.site.H * scene.view.scale / LINE)), 1)
    while len(groups) > room:
        k = min(range(len(groups) - 1), key=lambda k: ends[groups[k][0]][1] - ends[groups[k + 1][-1]][1])
        groups[k : k + 2] = [groups[k] + groups[k + 1]]
    heights = _spread([(ends[g[0]][1] + ends[g[-1]][1]) / 2 for g in groups], LINE / scene.view.scale)
    for group, y in zip(groups, heights, strict=True):
        beside = [x for x, level in ends if abs(level - y) * scene.view.scale < LINE]
        grades = list(dict.fromkeys(rows[k].grade for k in group))
        grade = grades[0] + " ほか" * (len(grades) > 1)
        text = f"{_range([k + 1 for k in group], 'd')}段 {grade} L={_range([lengths[k] for k in group], 'g')}"
        scene.label(scene.view.moved((max(*beside, *(ends[k][0] for k in group), 0.0), y), 3), text, "r")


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


def _seen(zone: Zone, x: float, bottom: float, top: float) -> tuple[float, float]:
    return max(lines.height(zone.bottom, x), bottom), min(lines.height(zone.top, x), top)


def _range(numbers: list[float] | list[int], form: str) -> str:
    low, high = min(numbers), max(numbers)
    return f"{low:{form}}" + f"～{high:{form}}" * (high > low)


def _spread(falling: list[float], pitch: float) -> list[float]:
    """Heights moved apart to a least pitch, and none below the base."""
    spread = [falling[0]]
    for y in falling[1:]:
        spread.append(min(y, spread[-1] - pitch))
    return [max(y, pitch * (len(spread) - 1 - k)) for k, y in enumerate(spread)]
