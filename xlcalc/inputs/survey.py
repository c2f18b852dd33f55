"""A site entered as surveyed lines, and what can be wrong with them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from xlcalc.inputs.fields import Field, Problem, Table, Values, rows
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.block import shape_of
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.section import Reinforcement
from xlcalc.methods.stability.site import SURVEYED, Site

MOST_STRATA = 8
MOST_POINTS = 40

_AXES = "座標は法尻が原点、x は盛土側、y は上向き。"


def _xy(line: str) -> tuple[Field, Field]:
    return Field(f"in_{line}_x", "水平距離", "x", "m", -2000, 2000), Field(
        f"in_{line}_y", "高さ", "y", "m", -500, 500
    )


def _line(line: str, title: str, note: str) -> Table:
    return Table(title, _xy(line), MOST_POINTS, optional=True, note=note, link=title.removeprefix("盛土の"))


STRATA = Table("地層線", (
    Field("in_stratum_no", "層番号", "No", "", 1, MOST_STRATA + 1, type="integer", optional=True), *_xy("stratum"),
), capacity=280, optional=True, link="地層線", note=(
    f"層厚の代わりに、各層の上面を入力する。{_AXES}第1層の上面は掘削後の地盤線、最後の番号（層の数＋1）は基盤の上面。"
    "層番号が空欄の行は上の行と同じ層。線の両端から先は水平。"
))  # fmt: skip
TOP = _line(
    "top", "盛土の仕上がり線", f"H1・勾配・小段の代わりに、法肩から後ろの仕上がり面を入力する。{_AXES}"
)
WATER = _line(
    "water", "地下水位線", f"地下水位（深さ）の代わりに入力する。{_AXES}地表より上の部分は地表までとする。"
)
ORIGINAL = _line("original", "現地盤線", f"掘削前の地盤線。掘削の面積と図にだけ用いる。{_AXES}")
TABLES = (TOP, WATER, ORIGINAL, STRATA)

Numbered = list[tuple[int, float, float]]  # the table's row, x and y


def line_of(values: Values, name: str) -> Points:
    return tuple(rows(values, f"in_{name}_x", f"in_{name}_y"))


def tops_of(values: Values) -> tuple[Points, ...]:
    return tuple(tuple((x, y) for _, x, y in points) for _, points in sorted(_strata(values).items()))


def line_problems(values: Values, short_top: Sequence[str]) -> Iterator[Problem]:
    """What is wrong with the lines on their own. `short_top` are the inputs that a finished surface replaces."""
    for line, names in (("top", short_top), ("water", ["in_water_depth"])):
        for name in names if values[f"in_{line}_x"] else ():
            if values[name] is not None:
                yield _twice(name, line)
    for line in ("top", "water", "original"):
        yield from _doubling(line, _numbered(values, line))
    if values["in_stratum_x"]:
        yield from _strata_problems(values)


def site_problems(values: Values, site: Site) -> Iterator[Problem]:
    """What is wrong between the lines and the wall, whatever its layers."""
    ground, top = _strata(values).get(1, []), _numbered(values, "top")
    if ground and abs(lines.height(site.natural, 0.0)) > SURVEYED:
        yield _off_base(site, ground, 0.0)
    if ground and lines.height(site.natural, 0.0, from_left=True) >= site.H:
        yield _at("stratum", _nearest(ground, 0.0), "buries the whole face", "壁面がすべて埋まります")
    for k, (upper, lower) in enumerate(pairwise(site.ground_tops), start=1):
        if site.tops and max(y for _, y in lines.excess(upper, lower)) <= SURVEYED:
            yield _at(
                "stratum", _strata(values)[k + 1][0],
                f"begins line {k + 1}, which crosses above line {k} everywhere: number the lines from the top down",
                f"第 {k + 1} の線が全区間で第 {k} の線以上の高さです。上の層から順に番号を付けてください",
            )  # fmt: skip
    if not top:
        return
    typed = lines.tidy(site.top)
    if abs(lines.height(typed, site.crest - 1e-6, from_left=True) - site.H) > SURVEYED and (
        abs(lines.height(typed, site.crest + SURVEYED) - site.H) > 2 * SURVEYED or typed[0][0] > site.crest
    ):
        crest = f"({site.crest:g}, {site.H:g})"
        english, japanese = f"leaves a gap at the crest {crest}", f"法肩 {crest} とつながっていません"
        yield _at("top", _nearest(top, site.crest), english, japanese)
    span = min(x for _, x, _ in top), max(x for _, x, _ in top)
    for x, y in lines.between(
        lines.excess(site.natural, typed), max(span[0], site.crest), max(span[1], site.crest)
    ):
        if y > SURVEYED:
            english = f"crosses below the ground (stratum 1) at x = {x:g}: end the line where they meet"
            yield _at(
                "top", _nearest(top, x), english, f"x = {x:g} で地盤線の下に入ります。交点で止めてください"
            )
            break


def block_problems(values: Values, site: Site, layers: Sequence[Reinforcement]) -> Iterator[Problem]:
    """Lines that pass through the reinforced block, or leave it standing on nothing."""
    ground, base = _strata(values).get(1, []), shape_of(layers, site.H).base
    if ground and base > site.bench:
        yield _off_base(site, ground, site.bench)
    for number, layer in enumerate(layers, start=1):
        if layer.end - layer.start > site.room(layer.y):
            x = layer.start + site.room(layer.y)
            by_ground = lines.height(site.natural, x + SURVEYED) > layer.y
            yield _at(
                "stratum" if by_ground else "top", _nearest(ground if by_ground else _numbered(values, "top"), x),
                f"passes through the reinforced block: layer {number} meets it at x = {x:.2f} and ends at x = {layer.end:.2f}",
                f"補強領域を通ります（第 {number} 段は x = {layer.end:.2f} まであり、x = {x:.2f} でこの線に当たります）",
            )  # fmt: skip
            return


def _off_base(site: Site, ground: Numbered, x: float) -> Problem:
    if lines.height(site.natural, x + SURVEYED) > 0:
        english = (
            f"passes through the reinforced block at x = {x:.2f}: excavate it to y = 0 under the whole base"
        )
        japanese = f"x = {x:.2f} で補強領域を通ります。底面の下は y = 0 まで掘削した線にしてください"
    else:
        english = f"leaves a gap under the wall's base at x = {x:.2f}: the base lies at y = 0"
        japanese = f"x = {x:.2f} で壁の底面（y = 0）との間にすき間があります"
    later = [point for point in sorted(ground, key=lambda point: point[1]) if point[1] >= x and point[2]]
    return _at("stratum", later[0] if x and later else _nearest(ground, x), english, japanese)


def _strata_problems(values: Values) -> Iterator[Problem]:
    count, strata = len(values["in_ground_gamma"]), _strata(values)
    for row, thickness in enumerate(values["in_ground_thickness"]):
        if thickness is not None:
            yield _twice("in_ground_thickness", "stratum", row)
            break
    if 0 in strata:
        yield Problem("in_stratum_no", "is blank", "未入力です", 0)
    elif not count:
        yield Problem(
            "in_ground_gamma",
            "is blank, but the strata's lines are given",
            "地層線の各層の土質定数を入力してください",
        )
    elif max(strata) > count + 1:
        english = (
            f"{max(strata)} is beyond the {count} strata and their firm base, which is number {count + 1}"
        )
        yield Problem(
            "in_stratum_no",
            english,
            f"層は {count} 層なので、番号は基盤の {count + 1} までです",
            strata[max(strata)][0][0],
        )
    elif missing := sorted(set(range(1, count + 2)) - set(strata)):
        what = ("the firm base", "基盤") if missing[0] > count else ("a stratum", "地層")
        english = f"leaves a gap: there is no line {missing[0]}, the top of {what[0]}"
        yield Problem("in_stratum_no", english, f"番号 {missing[0]}（{what[1]}の上面）の線がありません")
    for points in strata.values():
        yield from _doubling("stratum", points)


def _doubling(line: str, points: Numbered) -> Iterator[Problem]:
    steps = [(b, b[1] - a[1]) for a, b in pairwise(points) if b[1] != a[1]]
    rightward = sum(1 if step > 0 else -1 for _, step in steps) or (steps[0][1] if steps else 1)
    for point, step in steps:
        if step * rightward < 0:
            yield _at(
                line,
                point,
                "doubles back: list the points from one end to the other",
                "線が逆戻りしています。端から順に並べてください",
            )
            return


def _twice(name: str, line: str, row: int | None = None) -> Problem:
    english = f"is given, and so is in_{line}_x: both describe the same thing, so clear one of them"
    title = {"top": TOP, "water": WATER, "stratum": STRATA}[line].title
    return Problem(name, english, f"{title}と両方に入力されています。どちらかを空欄にしてください", row)


def _at(line: str, point: tuple[int, float, float], english: str, japanese: str) -> Problem:
    row, x, y = point
    return Problem(
        f"in_{line}_x",
        f"the line at the point ({x:g}, {y:g}) {english}",
        f"点 ({x:g}, {y:g})：{japanese}",
        row,
    )


def _nearest(points: Numbered, x: float) -> tuple[int, float, float]:
    return min(points, key=lambda point: abs(point[1] - x))


def _numbered(values: Values, line: str) -> Numbered:
    return [(row, x, y) for row, (x, y) in enumerate(line_of(values, line))]


def _strata(values: Values) -> dict[int, Numbered]:
    found: dict[int, Numbered] = {}
    number = 0
    for typed, point in zip(values["in_stratum_no"], _numbered(values, "stratum"), strict=True):
        number = typed or number
        found.setdefault(number, []).append(point)
    return found
