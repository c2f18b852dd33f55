"""Spencer's method, polylines, and reinforcement in the slip functions."""

import math

import numpy as np
import pytest
from scipy.optimize import fsolve

from tests.helpers import published
from xlcalc import FUNCTIONS, XlcalcError

FS, MIN, PATH_FS, PATH_MIN = (FUNCTIONS[f"GEO_SLIP_{name}"] for name in ("FS", "MIN", "PATH_FS", "PATH_MIN"))
SLOPE = [[1, -30, 0], [1, 0, 0], [1, 15, 10], [1, 50, 10]]
SAND = [[19, 30, 5]]
PATH = [[-4, 0], [1, -2], [14, 1], [23, 10]]


def points_of(row):
    return np.reshape(row[1:], (-1, 2)).tolist()


def published_surfaces():
    """Rows of (problem, published values, ours, tolerance)."""
    seam, tiered = (published("slip_surfaces")[name] for name in ("acads_3", "tiered_wall"))
    ground, water = (seam["tops"], seam["soils"]), seam["water"]
    yield (
        "ACADS 3(b), Spencer on the given polyline",
        seam["given"],
        PATH_FS(*ground, seam["path"], 0, water),
        0.01,
    )
    yield (
        "ACADS 3(a), Spencer by search",
        seam["searched"],
        PATH_MIN(*ground, seam["base_y"], 0, water)[0][0],
        0.025,
    )
    Fs = FS(tiered["tops"], tiered["soils"], *tiered["circle"], "bishop", 0, None, None, tiered["layers"])
    yield "Tiered reinforced wall, Bishop on the given circle", tiered["given"], Fs, 0.03
    ((Fs, *_),) = MIN(tiered["tops"], tiered["soils"], 0, "bishop", 0, None, None, tiered["layers"])
    yield "Tiered reinforced wall, Bishop by search", tiered["searched"], Fs, 0.03


def by_spencers_own_equations(path, kh, level):
    """ΣQ = 0 and ΣQ·arm = Σkh·W·h/2 over thin slices of SLOPE, as he wrote them."""
    edges = np.linspace(path[0][0], path[-1][0], 5401)
    heights = np.interp(edges, *np.transpose(path))
    x, y, b = (edges[1:] + edges[:-1]) / 2, (heights[1:] + heights[:-1]) / 2, np.diff(edges)
    alpha, h, tan = (
        np.arctan2(np.diff(heights), b),
        np.interp(x, [0, 15], [0, 10]) - y,
        math.tan(math.radians(30)),
    )
    W, l, u = 19 * h * b, b / np.cos(alpha), 9.81 * np.maximum(level - y, 0)

    def unbalanced(unknown):
        Fs, theta = unknown
        strength = 5 * l + (W * np.cos(alpha) - kh * W * np.sin(alpha) - u * l) * tan
        Q = W * np.sin(alpha) + kh * W * np.cos(alpha) - strength / Fs
        Q /= np.cos(alpha - theta) * (1 + np.tan(alpha - theta) * tan / Fs)
        return Q.sum(), (Q * (x * np.sin(theta) - y * np.cos(theta))).sum() - (kh * W * h / 2).sum()

    return fsolve(unbalanced, [1.5, 0.4])[0]


def test_published_polylines_and_reinforced_walls():
    for name, values, ours, tolerance in published_surfaces():
        assert [ours] * len(values) == pytest.approx(values, rel=tolerance), name


@pytest.mark.parametrize(("kh", "level"), [(0, -9), (0, 0), (0.2, -0.5)])
def test_a_polyline_against_spencers_own_equations(kh, level):
    ours = PATH_FS(SLOPE, SAND, PATH, kh, [[0, level]])
    assert ours == pytest.approx(by_spencers_own_equations(PATH, kh, level), rel=2e-3)


@pytest.mark.parametrize("T", [0, 80])
def test_a_plane_has_the_closed_form(T):
    alpha, tan, W = math.atan2(10, 22), math.tan(math.radians(30)), 19 * 7 * 10 / 2
    Fs = PATH_FS(SLOPE, SAND, [[0, 0], [22, 10]], 0, None, None, [[4, 6, 30, T, 1]])
    normal = W * math.cos(alpha) + T / Fs * math.sin(alpha)
    assert Fs * W * math.sin(alpha) == pytest.approx(
        5 * math.hypot(10, 22) + normal * tan + T * math.cos(alpha)
    )


def test_a_circle_is_its_own_polygon_and_is_near_bishops_value():
    angles = np.linspace(-math.acos(17 / 22), math.acos(7 / 22), 120)
    polygon = np.column_stack([4 + 22 * np.sin(angles), 17 - 22 * np.cos(angles)]).tolist()
    Fs = FS(SLOPE, SAND, 4, 17, 22, "spencer", 0.1)
    assert Fs == pytest.approx(PATH_FS(SLOPE, SAND, polygon, 0.1), rel=2e-3)
    assert Fs == pytest.approx(FS(SLOPE, SAND, 4, 17, 22, "bishop", 0.1), rel=0.02)
    clay = [FS(SLOPE, [[18, 0, 40]], 4, 25, 28, method) for method in ("spencer", "fellenius")]
    assert clay[0] == pytest.approx(clay[1])


def test_the_least_polyline_follows_a_seam_either_way_and_gives_its_own_Fs():
    tops, soils = [*SLOPE, [2, 0, -2], [3, 0, -2.3]], [[19, 30, 20], [17, 8, 0], [20, 40, 200]]
    (found,) = PATH_MIN(tops, soils, -10)
    assert found[0] < 0.9 * MIN(tops, soils, -10, "spencer")[0][0]
    assert PATH_FS(tops, soils, points_of(found)) == pytest.approx(found[0], rel=1e-4)
    in_seam = [x for x, y in points_of(found) if -2.3 <= y <= -2]
    assert max(in_seam) - min(in_seam) > 8
    assert PATH_MIN([[k, -x, y] for k, x, y in tops], soils, -10)[0][0] == pytest.approx(found[0])


def test_the_true_root_is_found_from_a_poor_start():
    """A long block under a hillside, whose Fs with level forces between slices is far too low."""
    tops = [[1, -90, -27], [1, -61.5, -27], [1, -1.6, 0], [1, 0, 0], [1, 0, 13], [1, 60, 13]]
    ground, water = (tops, [[18.5, 33, 14]]), [[-61.5, -28.3], [-1.6, -1.3], [60, -1.3]]
    entries = np.linspace(15, 24, 19)
    paths = ([[-61.5, -27], [-49, -27.6], [-36, -25.5], [5.5, -8.3], [x, 13]] for x in entries)
    factors = [PATH_FS(*ground, path, 0.15, water) for path in paths]
    assert np.abs(np.diff(factors, 2)).max() < 2e-3


def test_a_root_far_below_that_of_level_forces_is_false():
    """A low wall far above clay. This deep V has a root near Fs = 0.8, though no circle is below 1.7."""
    tops = [[1, -70, 0], [1, 0, 0], [1, 0, 2.5], [1, 1.5, 3.5], [1, 80, 3.5], [2, 0, -8.2], [3, 0, -13.8]]
    ground = tops, [[18.8, 32.3, 19.3], [17.4, 0, 72.9], [20.3, 0, 50.9]]
    rest = 0, [[0, -2.5]], [[120, 4.8, 11.2]]
    with pytest.raises(XlcalcError, match="no admissible"):
        PATH_FS(*ground, [[-5, 0], [1, -14], [4.5, -14], [11.5, -5], [12.5, 3.5]], *rest)
    assert PATH_FS(*ground, [[-23, 0], [-0.8, -14.2], [4.8, -14.2], [17.5, 3.5]], *rest) > 2


def test_a_layer_counts_as_far_as_it_is_anchored():
    def gain(end, length):
        arguments = (SLOPE, SAND, 0, 25, 25, "fellenius", 0, None, None)
        return FS(*arguments, [[5, 7.5, end, 100, length]]) - FS(*arguments)

    # The circle meets y = 5 at x = 15.
    assert gain(14, 4) == 0
    assert gain(16, 4) == pytest.approx(gain(30, 4) / 4)
    assert gain(30, 0) == pytest.approx(gain(30, 4)) and gain(30, 4) > 0.05


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ([[0, 0]], "2 to"),
        ([[0, 0], [5, -3], [5, 1], [20, 10]], "upright"),
        ([[0, 0], [10, 2]], "underground"),
        ([[0, 20], [30, 20]], "does not cut"),
        ([[-20, 0], [-15, -2], [-10, 2], [5, -2], [25, 10]], "between its ends"),
        ([[-20, 0], [-15, -2], [-10, 0]], "no admissible"),
    ],
)
def test_a_polyline_with_no_answer_is_refused(path, cause):
    with pytest.raises(XlcalcError, match=cause):
        PATH_FS(SLOPE, SAND, path)
