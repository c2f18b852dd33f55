"""The centre of the toe circle that needs the most tension, with Xc ≤ 0 and Yc ≥ H."""

import math
from collections.abc import Callable

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.geotextile.slices import (
    SLICE_WIDTH,
    Array,
    Body,
    exit_x,
    printed_slices,
    required_tension,
    smooth_slices,
)

GRID = 0.5
FARTHEST_EXIT = 30.0  # behind the crest, in wall heights
_FLATTEST = 1e-4  # curvature, as a share of the greatest allowed, that stands for a plane
_SETTLED = 1e-3  # relative gain below which a wider window has stopped improving
_WINDOWS = 12
_NEAR_CENTRES, _FAR_CENTRES = 36_000, 3_000
_SLICES_PER_CHUNK = 16_000  # keeps numpy's temporaries in the processor's cache


def exact_centre(body: Body) -> tuple[float, float]:
    """The maximum over (curvature, exit point), where the allowed circles form a box.

    The top of the surface is a narrow ridge, so each curvature gets its own best exit point.
    """

    def centres(curvature: Array, log_behind: Array) -> tuple[Array, Array]:
        Xc, Yc = _centres(body, (body.n + np.exp(log_behind)) * body.H, curvature)
        return Xc.reshape(-1, 1), Yc.reshape(-1, 1)

    def best_exits(curvatures: Array) -> tuple[Array, Array]:
        def tension(log_behind: Array) -> Array:
            slices = smooth_slices(body, *centres(curvatures.reshape(-1, 1), log_behind), 8)
            return required_tension(body, slices).reshape(log_behind.shape)

        return _zoom(tension, math.log(1e-5), math.log(FARTHEST_EXIT), curvatures.size, 17, 6)

    exits: dict[float, float] = {}

    def ridge(curvatures: Array) -> Array:
        found, tensions = best_exits(curvatures)
        exits.update(zip(curvatures.ravel().tolist(), found.tolist(), strict=True))
        return tensions[None]

    curvature, _ = _zoom(ridge, _FLATTEST, 1.0, 1, 11, 6)
    Xc, Yc = centres(curvature, np.array([exits[curvature.item()]]))
    return _checked(body, min(Xc.item(), 0.0), max(Yc.item(), body.H))


def _zoom(
    f: Callable[[Array], Array], low: float, high: float, rows: int, points: int, rounds: int
) -> tuple[Array, Array]:
    """Where each of several one-dimensional functions peaks, and its value there."""
    left, right, each = np.full(rows, low), np.full(rows, high), np.arange(rows)
    for _ in range(rounds):
        tried = left[:, None] + (right - left)[:, None] * np.arange(points) / (points - 1)
        values = f(tried)
        best = values.argmax(axis=1)
        left, right = tried[each, np.maximum(best - 1, 0)], tried[each, np.minimum(best + 1, points - 1)]
    return tried[each, best], values[each, best]


def printed_centre(body: Body) -> tuple[float, float]:
    """The best centre on the 0.5 m grid, in a window that doubles until it stops improving."""
    contest = _Contest(body)
    floor = math.ceil(max(body.H, body.H * (1 + body.n**2) / 2) / GRID - 1e-9) * GRID
    width, inner, smooth_best = max(2 * body.H, 4.0), -1.0, -math.inf
    # A face flatter than the factored friction angle needs no tension, however far the search goes.
    no_slip_possible = body.KG is None and body.n * math.tan(math.radians(body.phi)) >= body.Fs
    for _ in range(_WINDOWS):
        rise = width * (1 + body.n)
        # Far windows are thinned: out there neighbouring centres give all but the same arc.
        budget = _NEAR_CENTRES if width <= 4 * body.H else _FAR_CENTRES
        step = GRID * math.ceil(math.sqrt(width * rise / budget) / GRID)
        X, up = np.meshgrid(-np.arange(0, width + step, step), np.arange(0, rise + step, step))
        fresh = (inner < -X) | (inner * (1 + body.n) < up)
        gain = contest.enter(X[fresh], floor + up[fresh]) - smooth_best
        smooth_best = contest.smooth_best
        if no_slip_possible or gain <= _SETTLED * max(abs(smooth_best), 0.01 * body.gamma * body.H**2):
            break
        inner, width = width, 2 * width
    if step > GRID:
        near = np.arange(-16, 17) * GRID
        X, Y = np.meshgrid(contest.centre[0] + near, contest.centre[1] + near)
        contest.enter(X.ravel(), Y.ravel())
    if contest.best == -math.inf:
        raise MethodError(
            "every slice's A rounds to zero on this slope; use the exact mode",
            "分割片の A がすべて 0 に丸められます。計算モードを「厳密」にしてください",
        )
    return _checked(body, *contest.centre)


class _Contest:
    """Slices only the circles whose cheap smooth value says that they could still win."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.best = self.smooth_best = -math.inf
        self.centre = (0.0, body.H)
        self._least_excess, self._most_excess = math.inf, -math.inf

    def enter(self, X: Array, Y: Array) -> float:
        """Try these centres; return the best smooth value so far."""
        body = self.body
        X, Y = X[(X <= 0) & (body.H <= Y), None], Y[(X <= 0) & (body.H <= Y), None]
        behind = exit_x(body.H, X, Y)[:, 0] / body.H - body.n
        allowed = (behind > 0) & (behind <= FARTHEST_EXIT)
        X, Y, behind = X[allowed], Y[allowed], behind[allowed]
        if not len(X):
            return self.smooth_best
        chunks = (slice(i, i + 2000) for i in range(0, len(X), 2000))
        smooth = np.concatenate([required_tension(body, smooth_slices(body, X[s], Y[s], 3)) for s in chunks])
        self.smooth_best = max(self.smooth_best, float(smooth.max()))
        order = np.argsort(-smooth, kind="stable")
        while len(order) and smooth[order[0]] + self._allowance() >= self.best:
            slices = (body.n + behind[order[0]]) * body.H / SLICE_WIDTH
            chunk, order = np.split(order, [max(8, int(_SLICES_PER_CHUNK / max(slices, 100)))])
            self._slice(X[chunk], Y[chunk], smooth[chunk])
        return self.smooth_best

    def _allowance(self) -> float:
        """How far slicing and rounding may lift a value: the most seen, plus a share of the scatter."""
        if self.best == -math.inf:
            return 0.0
        return self._most_excess + 0.25 * (self._most_excess - self._least_excess) + 1e-3 * abs(self.best)

    def _slice(self, X: Array, Y: Array, smooth: Array) -> None:
        values = required_tension(self.body, printed_slices(self.body, X, Y))
        # Circles far below the best would inflate the scatter without being able to win.
        rivals = np.isfinite(values) & (smooth >= smooth[0] - 0.1 * abs(smooth[0]))
        if rivals.any():
            excess = (values - smooth)[rivals]
            self._least_excess = min(self._least_excess, float(excess.min()))
            self._most_excess = max(self._most_excess, float(excess.max()))
        winner = int(values.argmax())
        if values[winner] > self.best:
            self.best = float(values[winner])
            self.centre = (float(X[winner, 0]) + 0.0, float(Y[winner, 0]))


def _centres(body: Body, end: Array, curvature: Array) -> tuple[Array, Array]:
    """Centres of arcs from the toe to (end, H). Curvature 1 puts the centre on Xc = 0 or Yc = H."""
    offset = np.maximum(end / body.H, body.H / end) / 2 / curvature
    return end / 2 - offset * body.H, body.H / 2 + offset * end


def _checked(body: Body, Xc: float, Yc: float) -> tuple[float, float]:
    behind = float(exit_x(body.H, np.array(Xc), np.array(Yc))) / body.H - body.n
    if behind > 0.8 * FARTHEST_EXIT:
        raise MethodError(
            "the required tension has no finite maximum: the fill is too weak for this load",
            "必要引張力の最大値が定まりません（荷重に対して盛土材の強度が不足しています）",
        )
    return Xc, Yc
