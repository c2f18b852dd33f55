import math
import random

import numpy as np
import pytest
from scipy.integrate import quad

from xlcalc.errors import MethodError
from xlcalc.methods.geotextile import (
    Layer,
    Load,
    Material,
    Wall,
    check_internal,
    normal_circle,
    seismic_circle,
)
from xlcalc.methods.geotextile.circles import face_to_arc, slice_table
from xlcalc.methods.geotextile.internal import carried_heights, spread_load
from xlcalc.methods.geotextile.search import printed_centre
from xlcalc.methods.geotextile.slices import Body, exit_x, printed_slices, required_tension

GRID = Material("G", 70, 1.67, 1, 1, 1)


def wall(**changes):
    layers = tuple(Layer(depth, GRID, 8.0) for depth in range(1, 9))
    return Wall(**{"H": 8, "n": 0.3, "gamma": 19, "phi": 30, "c": 0, "kh": 0.15, "layers": layers} | changes)


@pytest.mark.parametrize(("H", "phi"), [(2, 30), (8, 25), (20, 35), (40, 40)])
def test_vertical_face_approaches_rankine(H, phi):
    rankine = 0.5 * math.tan(math.radians(45 - phi / 2)) ** 2 * 19 * H**2
    assert normal_circle(H, 0, 19, phi, 0, 1.0, "exact").Treq == pytest.approx(rankine, rel=1e-4)
    if H <= 8:
        assert normal_circle(H, 0, 19, phi, 0, 1.0).Treq == pytest.approx(rankine, rel=0.015)


@pytest.mark.parametrize("seed", range(10))
def test_grid_search_finds_what_trying_every_centre_finds(seed):
    pick = random.Random(seed)
    seismic = pick.choice([(0, None), (0.2, 0.1)])
    body = Body(
        round(pick.uniform(2, 14), 1),
        pick.choice([0.2, 0.3, 0.6, 1]),
        19,
        pick.uniform(22, 38),
        pick.choice([0, 4]),
        1.2,
        *seismic,
    )

    def best(X, Y):
        reaches_top = exit_x(body.H, X, Y) > body.n * body.H
        return required_tension(body, printed_slices(body, X[reaches_top, None], Y[reaches_top, None])).max()

    everywhere = best(
        *np.meshgrid(-np.arange(0, 4 * body.H, 0.5), np.arange(math.ceil(2 * body.H) / 2, 6 * body.H, 0.5))
    )
    assert best(*(np.array([v]) for v in printed_centre(body))) >= everywhere - 1e-9


def test_exact_mode_equals_adaptive_quadrature_and_is_a_maximum():
    H, n, gamma, tan_phi, c = 8, 0.3, 19, math.tan(math.radians(30)), 3

    def tension(Xc, Yc):
        R = math.hypot(Xc, Yc)

        def terms(x):
            alpha = math.asin((x - Xc) / R)
            base = Yc - R * math.cos(alpha)
            W = gamma * (min(x / n, H) - base)
            shortfall = 1.2 * W * math.sin(alpha) - c / math.cos(alpha) - W * math.cos(alpha) * tan_phi
            return shortfall, 2 / H**2 * (H - base) * math.tan(alpha) * (
                math.cos(alpha) + math.sin(alpha) * tan_phi
            )

        end = Xc + math.sqrt(R**2 - (Yc - H) ** 2)
        top, bottom = (quad(lambda x, k=k: terms(x)[k], 0, end, points=[n * H])[0] for k in (0, 1))
        return top / bottom

    circle = normal_circle(H, n, gamma, 30, c, 1.2, "exact")
    assert circle.Treq == pytest.approx(tension(circle.Xc, circle.Yc), rel=1e-8)
    for dx, dy in [(0.1, 0), (-0.1, 0), (0, 0.1), (0, -0.1), (0.3, -0.3), (-0.3, 0.3)]:
        assert tension(circle.Xc + dx, circle.Yc + dy) < circle.Treq


@pytest.mark.parametrize("mode", ["printed", "exact"])
@pytest.mark.parametrize("most_rows", [None, 20])
def test_slice_tables_add_up_to_the_moments(mode, most_rows):
    circle = normal_circle(8, 0.3, 19, 30, 2, 1.2, mode)
    table = slice_table(Body(8, 0.3, 19, 30, 2, 1.2), circle.Xc, circle.Yc, mode, most_rows)
    R = math.hypot(circle.Xc, circle.Yc)
    assert len(table.W) <= (most_rows or circle.slice_count)
    totals = (R * table.sliding.sum(), R * table.resisting.sum(), table.A.sum())
    assert totals == pytest.approx((circle.MD, circle.MR, circle.sumA), abs=6e-4)


def test_widest_point_of_the_arc_may_lie_below_the_top():
    circle = normal_circle(10, 1.0, 19, 25, mode="exact")
    widths = [face_to_arc(circle.Xc, circle.Yc, 1.0, y) for y in np.linspace(0, 10, 2001)]
    assert circle.Lsmax == pytest.approx(max(widths), abs=1e-5)
    assert circle.Lsmax > widths[-1] + 0.3


def test_a_slope_that_stands_alone_needs_no_tension():
    result = check_internal(wall(n=2.5, phi=38, kh=0.0))
    assert result.normal.case.circle.Treq <= 0
    assert (result.normal.case.KG, result.seismic.case.KG, result.seismic.case.dt) == (0, 0, 0)


def test_cohesion_counts_as_ten_at_most():
    assert normal_circle(12, 0.3, 19, 30, 40) == normal_circle(12, 0.3, 19, 30, 10)


def test_no_shaking_adds_no_tension():
    assert seismic_circle(8, 0.3, 19, 30, 0, 0, 1, "exact").Treq == pytest.approx(
        normal_circle(8, 0.3, 19, 30, 0, 1, "exact").Treq
    )


def test_shaking_that_slides_level_ground_has_no_answer():
    with pytest.raises(MethodError, match="no finite maximum"):
        seismic_circle(8, 0.3, 19, 10, 0, 0.3)


def test_carried_heights_cover_the_wall():
    assert carried_heights([1, 2, 4], 5) == [1.5, 1.5, 2.0]
    assert carried_heights([3], 5) == [5]


def test_a_spread_load_is_cut_off_by_the_face_even_at_one_to_a_half():
    load = Load(10, 0, 4)
    assert spread_load(wall(n=0.5), load, 2, 4) == pytest.approx(40 / 6, abs=5e-4)
    assert spread_load(wall(n=0.0), load, 2, 4) == 40 / 5


def test_only_dead_loads_act_in_an_earthquake():
    live, dead = (check_internal(wall(loads=(Load(10, 0, 4, live),))) for live in (True, False))
    assert live.normal == dead.normal
    assert [layer.qL for layer in live.seismic.layers] == [0] * 8
    assert [layer.qL for layer in dead.seismic.layers] == [layer.qL for layer in dead.normal.layers]


def test_tested_pull_out_constants_replace_the_estimate():
    top = check_internal(wall(c_star=2.0, phi_star=10.0)).normal.layers[0]
    assert top.Le == pytest.approx(2.0 * top.T / (2 * (2 + 19 * math.tan(math.radians(10)))), abs=5e-4)
