"""The wedge through several soils and water, against closed forms."""

import math
import random
from dataclasses import replace

import pytest

from tests.methods.test_wedge import mononobe_okabe
from xlcalc.methods.stability.layered_wedge import Back, layered_wedge
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import Criteria, Site

STILL = Criteria(seismic=False, kh=0.0, Fs_sliding=1.5, e_divisor=6, Fs_bearing=3, Fs_overall=1.2)
SAND, ROCK = Soil(19, 30, 0), Soil(19, 40, 5000)
SMOOTH = Back((5, 0), (5, 6), alpha=0, delta=0, Pw=0)


def site(**changes):
    level = Site(
        H=6, n=0, H1=0, n1=0, berm=0, soil=SAND, gamma_fill=19, back=SAND, strata=((5, ROCK),), loads=(),
        cases=(STILL, STILL),
    )  # fmt: skip
    return replace(level, **changes)


@pytest.mark.parametrize("seed", range(12))
def test_one_soil_is_mononobe_okabe(seed):
    pick = random.Random(seed)
    phi, alpha, kh = pick.uniform(28, 42), pick.uniform(-20, 15), pick.choice([0, 0.2])
    delta, soil = pick.uniform(0, phi), Soil(19, phi, 0)
    back = Back((5, 0), (5 - 6 * math.tan(math.radians(alpha)), 6), alpha, delta, 0)
    found = layered_wedge(site(soil=soil, back=soil), replace(STILL, kh=kh), back)
    assert pytest.approx(0.5 * 19 * 36 * mononobe_okabe(phi, delta, alpha, 0, kh), rel=1e-4) == found.P


def test_under_water_the_soil_weighs_less():
    found = layered_wedge(site(water=((0, 6),)), STILL, SMOOTH._replace(Pw=9.81 * 36 / 2))
    assert pytest.approx((19 - 9.81) * 36 / 2 / 3, rel=1e-4) == found.P


def test_cohesion_is_rankine_below_the_crack():
    below_crack = 6 - 2 * 12 / 19 * math.sqrt(3)
    found = layered_wedge(site(back=Soil(19, 30, 12)), STILL, SMOOTH)
    assert pytest.approx(19 * below_crack**2 / 2 / 3, rel=5e-3) == found.P


def test_a_wedge_slides_on_a_cut_face_of_rock():
    """Fill between the back and a 1:0.4 cut that rises from the heel: P = W·tan(ω − δc)."""
    tops = ((5, 0), (7.4, 6)), ((0, -5),)
    found = layered_wedge(site(tops=tops, phi_cut=15), STILL, SMOOTH)
    assert pytest.approx(19 * 2.4 * 6 / 2 * math.tan(math.atan(2.5) - math.radians(15)), rel=1e-3) == found.P
