"""The ground factors and the reach of bearing near a slope, held against slip circles in clay."""

import math
from dataclasses import replace
from functools import cache

import pytest
from scipy.optimize import brentq

from tests.helpers import case, values_of
from xlcalc import FUNCTIONS
from xlcalc.inputs.geotextile import site_of
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.foundation import bearing, beds_under
from xlcalc.methods.stability.section import Soil

B, C, HEIGHT = 4.0, 50.0, 8.0
SLOPES = [(beta, b) for beta in (15, 30, 45) for b in (0, 0.5, 1)]  # degrees, and the setback in widths
WEIGHTLESS, HEAVY = 1e-3, 2 * C / HEIGHT


def ground(beta, b):
    foot = -b * B - HEIGHT / math.tan(math.radians(beta)) if beta else -HEIGHT
    fall = HEIGHT * bool(beta)
    return (foot - 10, -fall), (foot, -fall), (-b * B, 0.0), (30.0, 0.0)


@cache
def by_circles(beta, b, gamma):
    """The pressure on a strip at which the least Fs is 1."""
    tops = [[1, *point] for point in ground(beta, b)]

    def spare(q):
        return (
            1
            - 1
            / FUNCTIONS["GEO_SLIP_MIN"](tops, [[gamma, 0, C]], -20, "fellenius", 0, None, [[q, 0, B]])[0][0]
        )

    return brentq(spare, C, 6 * C, rtol=1e-4)


def by_formula(beta, b):
    site = replace(
        site_of(values_of(case("geotextile_full"))), strata=((0.0, Soil(18, 0, C)),), water_depth=None,
        tops=(ground(beta, b), lines.level(-20.0)),
    )  # fmt: skip
    return bearing(site, beds_under(site, B)[0], cover=0, V=100, width=B, lean=0, kh=0).qu


def test_on_level_ground_each_has_its_classical_value():
    assert by_formula(0, 0) == pytest.approx((math.pi + 2) * C, rel=1e-3)
    assert by_circles(0, 0, WEIGHTLESS) == pytest.approx(5.52 * C, rel=3e-3)


@pytest.mark.parametrize(("beta", "b"), SLOPES)
def test_the_formula_falls_as_the_circles_do(beta, b):
    formula, circles = by_formula(beta, b), by_circles(beta, b, WEIGHTLESS)
    assert formula < circles or (beta, b) == (45, 1)  # where Prandtl's reach is too short
    assert formula / by_formula(0, 0) == pytest.approx(circles / by_circles(0, 0, WEIGHTLESS), rel=0.1)
