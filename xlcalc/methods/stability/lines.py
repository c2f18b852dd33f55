"""Lines of a cross-section: points from left to right, level beyond their ends. Two points at one x are a step."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

Points = tuple[tuple[float, float], ...]

_DIGITS = 9


def level(y: float) -> Points:
    return ((0.0, round(y, _DIGITS) + 0.0),)


def tidy(points: Iterable[tuple[float, float]]) -> Points:
    """Left to right, without the points that say nothing: one shape has one form, however it was typed."""
    line = [(round(x, _DIGITS) + 0.0, round(y, _DIGITS) + 0.0) for x, y in points]
    if line[0][0] > line[-1][0]:
        line.reverse()
    kept = [(line[0][0] - 1, line[0][1])]
    for point in (*line, (line[-1][0] + 1, line[-1][1])):
        while len(kept) > 1 and _straight(kept[-2], kept[-1], point):
            kept.pop()
        kept.append(point)
    return tuple(kept[1:-1]) or level(line[0][1])


def height(line: Points, x: float, from_left: bool = False) -> float:
    """At a step, the height on its right unless `from_left`."""
    after = (bisect_left if from_left else bisect_right)(line, x, key=lambda point: point[0])
    if after in (0, len(line)):
        return line[-1 if after else 0][1]
    (x1, y1), (x2, y2) = line[after - 1], line[after]
    return y1 + (y2 - y1) * (x - x1) / (x2 - x1)


def between(line: Points, left: float, right: float) -> Points:
    inner = (point for point in line if left < point[0] < right)
    return ((left, height(line, left)), *inner, (right, height(line, right, from_left=True)))


def joined(left: Points, right: Points, x: float) -> Points:
    """One line up to x, and the other from there."""
    seam = (x, height(left, x, from_left=True)), (x, height(right, x))
    return tidy((*(p for p in left if p[0] < x), *seam, *(p for p in right if p[0] > x)))


def upper(a: Points, b: Points) -> Points:
    return _combined(a, b, max)


def lower(a: Points, b: Points) -> Points:
    return _combined(a, b, min)


def excess(a: Points, b: Points) -> Points:
    """How far `a` lies above `b`; 0 where it does not."""
    return _combined(a, b, lambda p, q: max(p - q, 0.0))


def highest(line: Points, left: float, right: float) -> float:
    return max(y for _, y in between(line, left, right))


def area(line: Points, left: float, right: float) -> float:
    """∫y·dx."""
    return sum((x2 - x1) * (y1 + y2) / 2 for (x1, y1), (x2, y2) in pairwise(between(line, left, right)))


def polygon(corners: Points) -> tuple[float, float, float]:
    """(area, centroid's x, centroid's y). With no area, the first corner stands for the centroid."""
    A = Mx = My = 0.0
    for (x1, y1), (x2, y2) in pairwise((*corners, corners[0])):
        cross = x1 * y2 - x2 * y1
        A, Mx, My = A + cross / 2, Mx + cross * (x1 + x2) / 6, My + cross * (y1 + y2) / 6
    return (abs(A), Mx / A, My / A) if abs(A) > 1e-9 else (0.0, *corners[0])


def first_above(line: Points, y: float, start: float) -> float | None:
    """The first x from `start` at which the line rises above y."""
    points = between(line, start, max(line[-1][0], start) + 1)
    if points[0][1] > y:
        return start
    for (x1, y1), (x2, y2) in pairwise(points):
        if y2 > y:
            return x1 + (x2 - x1) * (y - y1) / (y2 - y1)
    return None


def comes_out(line: Points, x0: float, y0: float, batter: float) -> tuple[float, float]:
    """Where the ray x = x0 + batter·(y − y0), rising from a point under the line, first reaches it."""
    if height(line, x0) <= y0 + 1e-9:
        return x0, y0
    if abs(batter) < 1e-12:
        return x0, height(line, x0)
    far = x0 + batter * (max(y for _, y in line) - y0 + 1)
    points = between(line, x0, far) if batter > 0 else between(line, far, x0)[::-1]
    covers = [(x, y - y0 - (x - x0) / batter) for x, y in points]
    for (x1, d1), (x2, d2) in pairwise(covers):
        if d2 <= 0 < d1:
            x = x1 + (x2 - x1) * d1 / (d1 - d2)
            return x, y0 + (x - x0) / batter
    return x0, y0


def _straight(a: tuple[float, float], b: tuple[float, float], c: tuple[float, float]) -> bool:
    cross = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return abs(cross) <= 2e-9 * (abs(c[0] - a[0]) + abs(c[1] - a[1]))


def _combined(a: Points, b: Points, pick: Callable[[float, float], float]) -> Points:
    return tidy((x, pick(p, q)) for x, p, q in _side_by_side(a, b))


def _side_by_side(a: Points, b: Points) -> Iterator[tuple[float, float, float]]:
    """Both heights on either side of every corner, and where the lines cross."""
    before: tuple[float, float, float] | None = None
    for x in sorted({x for x, _ in (*a, *b)}):
        p, q = height(a, x, True), height(b, x, True)
        if before and (before[1] - before[2]) * (p - q) < 0:
            share = (before[1] - before[2]) / (before[1] - before[2] - p + q)
            y = before[1] + share * (p - before[1])
            yield before[0] + share * (x - before[0]), y, y
        yield x, p, q
        before = x, height(a, x), height(b, x)
        yield before
