import math
import random

import pytest

from xlcalc import FUNCTIONS, XlcalcError

PA = FUNCTIONS["GEO_WEDGE_PA"]


def mononobe_okabe(phi, delta, alpha, beta, kh):
    """KAE, which is Coulomb's KA at kh = 0."""
    f, d, a, b, t = *map(math.radians, (phi, delta, alpha, beta)), math.atan(kh)
    root = math.sqrt(math.sin(f + d) * math.sin(f - b - t) / (math.cos(a + d + t) * math.cos(a - b)))
    return math.cos(f - a - t) ** 2 / (math.cos(t) * math.cos(a) ** 2 * math.cos(a + d + t) * (1 + root) ** 2)


@pytest.mark.parametrize("seed", range(40))
def test_the_wedge_is_coulomb_and_mononobe_okabe(seed):
    pick = random.Random(seed)
    phi, alpha, beta, kh = (
        pick.uniform(28, 42),
        pick.uniform(-25, 20),
        pick.choice([0, 12, -1]),
        pick.choice([0, 0.2]),
    )
    delta, ground = pick.uniform(0, phi), [[0, 0], [300, 300 * math.tan(math.radians(beta))]]
    expected = 0.5 * 19 * 7**2 * mononobe_okabe(phi, delta, alpha, beta, kh)
    assert PA(7, 19, phi, delta, 0, alpha, kh, None, ground) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("phi", "c", "q"),
    [(30, 20, 0), (30, 5, 12), (30, 5, 40), (30, 50, 200), (30, 50, 0), (0, 10, 0), (0, 0, 0)],
)
def test_cohesion_is_rankine_without_its_tension(phi, c, q):
    Ka = math.tan(math.radians(45 - phi / 2)) ** 2
    top, bottom = (Ka * (q + 19 * z) - 2 * c * Ka**0.5 for z in (0, 6))
    expected = (max(bottom, 0) ** 2 - max(top, 0) ** 2) / (2 * Ka * 19)
    assert PA(6, 19, phi, 0, c, 0, 0, [[q, 0, 999]]) == pytest.approx(expected, abs=1e-5)


def test_a_narrow_heavy_load_is_not_stepped_over():
    omega = math.atan(5 / 6.001)
    assert PA(5, 18, 30, 0, 0, 0, 0, [[1e6, 6, 6.001]]) == pytest.approx(
        (9 * 5 * 6.001 + 1000) * math.tan(omega - math.radians(30))
    )


def test_ground_may_be_measured_from_the_heel_and_may_step():
    assert PA(5, 18, 30, 20, 0, 0, 0, None, [[0, 5], [3, 7]]) == PA(
        5, 18, 30, 20, 0, 0, 0, None, [[3, 2], [None, None]]
    )
    assert PA(5, 18, 30, 0, 0, 0, 0, None, [[0, 0], [0, 2]]) == pytest.approx(PA(7, 18, 30, 0))


@pytest.mark.parametrize(
    "arguments",
    [
        (5, 18, 20, 10, 0, 0, 0.4),
        (5, 18, 30, 20, 0, 0, 0, None, [[0, 0], [500, 400]]),
        (5, 18, 40, 40, 0, 55),
    ],
)
def test_a_thrust_with_no_maximum_is_reported(arguments):
    with pytest.raises(XlcalcError, match="no finite maximum"):
        PA(*arguments)
