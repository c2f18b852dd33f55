"""Slip circles, with a test for each fault that users of such programs have met."""

import math
import random

import numpy as np
import pytest
from scipy.optimize import differential_evolution

from tests import designs
from tests.helpers import case, published, values_of
from xlcalc import FUNCTIONS, XlcalcError
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.methods.stability.overall import check_overall, wall_analysis
from xlcalc.methods.stability.search import Chords, critical_circle
from xlcalc.methods.stability.section import Reinforcement, Section, Soil
from xlcalc.methods.stability.slip import Analysis

FS, MIN, NOTE = (FUNCTIONS[f"GEO_SLIP_{name}"] for name in ("FS", "MIN", "NOTE"))
METHODS = ["modified_fellenius", "fellenius", "bishop"]
SLOPE = [[1, -30, 0], [1, 0, 0], [1, 15, 10], [1, 50, 10]]
SAND = [[19, 30, 5]]


def published_factors():
    """Rows of (problem, method, published values, ours, tolerance)."""
    for name, problem in published("slip_circles").items():
        section = Section(
            (tuple(map(tuple, problem["ground"])),), (Soil(*problem["soil"]),), ru=problem.get("ru", 0)
        )
        for method, values in problem["expected"].items():
            analysis = Analysis(section, method)
            ours = (
                analysis.factor_of(*problem["circle"])
                if "circle" in problem
                else critical_circle(analysis, problem["base_y"]).Fs
            )
            yield name, method, values, ours, problem["tolerance"]


def by_thin_slices(method, Xc, Yc, R, kh, level, q):
    """SLOPE over a second soil below y = 2, loaded from x = 17 to 22, summed directly."""
    x = np.linspace(Xc - R, Xc + R, 400_001)[1:-1]
    b, base, top = x[1] - x[0], Yc - np.sqrt(R**2 - (x - Xc) ** 2), np.interp(x, [0, 15], [0, 10])
    x, base, top = x[top > base], base[top > base], top[top > base]
    split = np.clip(2, base, top)
    parts = [
        (19 * (top - split), (top + split) / 2),
        (16 * (split - base), (split + base) / 2),
        (q * ((x > 17) & (x < 22)), top),
    ]
    W, turning = b * sum(w for w, _ in parts), b * sum(w * (Yc - y) for w, y in parts)
    sin, cos, u = (x - Xc) / R, (Yc - base) / R, 9.81 * np.maximum(level - base, 0)
    c, tan = np.where(base < 2, 25, 5), np.tan(np.radians(np.where(base < 2, 12, 30)))
    driving, Fs = (W * sin + kh * turning / R).sum(), 1.0
    if method == "bishop":
        for _ in range(50):
            Fs = ((c * b + (W - u * b) * tan) / (cos + sin * tan / Fs)).sum() / driving
        return Fs
    normal = (W - u * b) * cos if method == "modified_fellenius" else W * cos - u * b / cos
    return (c * b / cos + np.maximum(normal - kh * W * sin, 0) * tan).sum() / driving


def test_published_factors_of_safety():
    for name, method, values, ours, tolerance in published_factors():
        assert [ours] * len(values) == pytest.approx(values, rel=tolerance), (name, method)


@pytest.mark.parametrize("kh", [0, 0.2])
@pytest.mark.parametrize("method", METHODS)
def test_layers_water_loads_and_kh_against_direct_summation(method, kh):
    ours = FS(
        [*SLOPE, [2, -30, 2], [2, 50, 2]],
        [*SAND, [16, 12, 25]],
        4,
        17,
        22,
        method,
        kh,
        [[0, -0.5]],
        [[30, 17, 22]],
    )
    assert ours == pytest.approx(by_thin_slices(method, 4, 17, 22, kh, -0.5, 30), rel=2e-3)


def test_modified_fellenius_takes_ub_where_fellenius_takes_ul():
    dry = [FS(SLOPE, SAND, 4, 17, 22, method) for method in METHODS[:2]]
    wet = [FS(SLOPE, SAND, 4, 17, 22, method, 0, [[0, 0], [15, 8]]) for method in METHODS[:2]]
    assert dry[0] == dry[1]
    assert wet[0] > 1.05 * wet[1]


@pytest.mark.parametrize("method", ["modified_fellenius", "bishop"])
def test_a_drowned_slope_is_a_dry_one_at_its_buoyant_weight(method):
    assert FS(SLOPE, SAND, 4, 17, 22, method, 0, [[0, 14]]) == pytest.approx(
        FS(SLOPE, [[19 - 9.81, 30, 5]], 4, 17, 22, method), rel=3e-3
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_mirrored_slope_gives_the_same_answer(method):
    tops, soils = [*SLOPE, [2, -30, -2], [2, 50, 1]], [*SAND, [16, 5, 20]]
    mirrored = [[k, -x, y] for k, x, y in tops]
    ((Fs, Xc, Yc, R),) = MIN(tops, soils, -8, method, 0.1, [[-30, -1], [50, 4]], [[20, 16, 22]])
    arguments = (method, 0.1, [[-50, 4], [30, -1]], [[20, -22, -16]])
    assert MIN(mirrored, soils, -8, *arguments) == [pytest.approx([Fs, -Xc, Yc, R])]
    assert FS(mirrored, soils, -Xc, Yc, R, *arguments) == pytest.approx(Fs, rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_phi_zero_and_a_vertical_face_give_taylors_toe_circle(method):
    cliff = [[1, -20, 0], [1, 0, 0], [1, 0, 6], [1, 30, 6]]
    for tops in (cliff, cliff[::-1]):  # the two points of the face must keep their order
        ((Fs, *circle),) = MIN(tops, [[18, 0, 30]], -10, method)
        assert Fs == pytest.approx(3.83 * 30 / (18 * 6), rel=2e-3)
        assert FS(tops, [[18, 0, 30]], *circle, method) == pytest.approx(Fs)


def test_sand_fails_in_a_shallow_skin_with_angles_in_degrees_and_no_nan_at_zero_stress():
    for method in METHODS:
        assert MIN(SLOPE, [[19, 35, 0]], -10, method)[0][0] == pytest.approx(
            1.5 * math.tan(math.radians(35)), rel=1e-3
        )
        assert MIN(SLOPE, [[19, 0, 0]], -10, method)[0][0] == pytest.approx(0, abs=1e-5)


def test_soft_clay_fails_in_a_deep_circle_and_the_boundary_is_pointed_out():
    wide = [[1, -400, 0], *SLOPE[1:3], [1, 400, 10]]
    assert MIN(wide, [[18, 0, 30]], -120)[0][0] == pytest.approx(5.52 * 30 / 180, rel=3e-3)  # Taylor
    assert "基盤に接" in NOTE(wide, [[18, 0, 30]], -120)
    assert "断面の端" in NOTE(SLOPE, [[18, 0, 30]], -120)
    assert "内側" in NOTE(SLOPE, SAND, -20)


def test_a_heavy_load_far_from_the_slope_is_found():
    tops = [*SLOPE[:3], [1, 500, 10]]
    assert MIN(tops, [[18, 0, 100]], -20, "bishop", 0, None, [[600, 300, 303]])[0][0] == pytest.approx(
        5.52 * 100 / 600, rel=5e-3
    )


def test_layers_that_miss_by_a_rounding_error_change_nothing():
    def least(miss):
        seam = [[2, -30 + miss, miss], [2, 0, -miss], [2, 15 + miss, 3], [2, 50 - miss, 3]]
        return MIN(SLOPE + seam, [*SAND, [17, 10, 18]], -6)[0][0]

    assert least(1e-9) == pytest.approx(least(0), rel=1e-4)


def test_a_thin_weak_seam_is_found():
    tops = [*SLOPE, [2, 0, -3], [3, 0, -3.4]]
    ((_, _, Yc, R),) = MIN(tops, [[19, 30, 20], [17, 0, 3], [20, 40, 200]], -30)
    assert pytest.approx(-3.4, abs=0.01) == Yc - R


def test_a_cut_layer_adds_the_lesser_of_strength_and_pullout():
    section = Section((((-30, 0), (0, 0), (0, 10), (50, 10)),), (Soil(20, 30, 0),))
    arc, theta = np.array([[0.0, 13.0, 13.0, 0.0, math.sqrt(160)]]), math.acos(12 / 13)
    for end, T in ((30, 50), (6, 1 * (2 + 0.1 * 180)), (4, 0)):  # the arc meets y = 1 at x = 5
        slices = Analysis(section, layers=(Reinforcement(1, 0, end, 50, 2, 0.1),)).slices(arc)
        assert slices.cuts.resisting.sum() == pytest.approx(
            T * (math.cos(theta) + math.sin(theta) * math.tan(math.radians(30)))
        )


def test_reinforcement_enters_with_its_safety_factors_already_in_it():
    normal, seismic = geotextile.block_of(values_of(case("geotextile_full", **{"lambda": 1.5}))).layers
    assert (normal[0].strength, seismic[0].strength) == (41.9, 62.8)
    assert (normal[0].friction, seismic[0].friction) == pytest.approx((2 * 3**-0.5 / 2.0, 2 * 3**-0.5 / 1.2))


@pytest.mark.parametrize(
    "arguments",
    [
        (SLOPE, SAND, 0, 50, 5),
        (SLOPE, SAND, 20, 5, 8),
        (SLOPE, SAND, 0, 30, 80),
        (SLOPE, SAND * 2, 4, 17, 22),
    ],
)
def test_a_circle_with_no_answer_is_refused(arguments):
    with pytest.raises(XlcalcError):
        FS(*arguments)


@pytest.mark.parametrize("seed", range(12))
def test_a_global_optimiser_finds_no_worse_circle_under_a_wall(seed):
    kind = (geotextile, terre_armee)[seed % 2]
    block = kind.block_of(values_of(getattr(designs, kind.FORM.kind)(100 + seed, founded=True)))
    criteria, layers = block.site.cases[k := random.Random(seed).randrange(2)], block.layers[k]
    analysis = wall_analysis(block.site, criteria, layers, reach=2)
    ground = analysis.section.ground
    along = np.append(0, np.cumsum(np.hypot(*np.diff(ground, axis=0).T)))

    def factors(trial):
        chords = Chords(ground, along, block.site.firm_level, np.minimum(trial[0], along[1]), trial[1])
        return np.where(
            chords.usable, np.minimum(analysis.factors(chords.arcs(trial[2].clip(0, 1))), 1e3), 1e3
        )

    bounds = [(0, 1.3 * along[1]), (along[2], along[-1]), (-0.1, 1.1)]
    other = differential_evolution(
        factors,
        bounds,
        popsize=40,
        maxiter=60,
        tol=0,
        seed=seed,
        vectorized=True,
        updating="deferred",
        polish=False,
    )
    assert check_overall(block.site, criteria, layers).critical.Fs <= other.fun * 1.003 + 1e-4


def test_a_small_circle_is_cut_at_a_long_boundary_that_passes_through_it():
    def factor(reach):
        tops = [[1, -reach, 0], *SLOPE[1:3], [1, reach, 10], [2, -reach, -1], [2, reach, -1]]
        return FS(tops, [*SAND, [16, 0, 8]], 4, 17, 22)

    assert factor(900) == pytest.approx(factor(30), rel=1e-9)
