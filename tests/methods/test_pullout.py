import math

import numpy as np
import pytest
from scipy.optimize import curve_fit

from xlcalc import FUNCTIONS
from xlcalc.functions import FunctionError
from xlcalc.methods.pullout import fit_friction, fit_hyperbola

U = np.linspace(0.015, 0.175, 40) ** 2


def hyperbola(u, tau0, Ksi, ultimate):
    return tau0 + u / (1 / Ksi + u / ultimate)


@pytest.mark.parametrize("seed", range(10))
def test_the_fit_recovers_known_parameters_from_noisy_readings(seed):
    random = np.random.default_rng(seed)
    truth = random.uniform([5, 3000, 15], [20, 9000, 40])
    tau = hyperbola(U, *truth) + random.normal(0, 0.1, len(U))
    fit = fit_hyperbola(U, tau)
    assert fit[:3] == pytest.approx(truth, rel=0.06)
    assert fit[:3] == pytest.approx(curve_fit(hyperbola, U, tau, truth)[0], rel=1e-4)
    assert fit.rmse == pytest.approx(0.1, rel=0.4)


def test_readings_before_slip_and_after_rupture_are_left_out():
    fit = fit_hyperbola([0, 0, *U, 0.032, 0.035], [0, 4, *hyperbola(U, 10, 5000, 25), 12, 0.5])
    assert fit[:3] == pytest.approx((10, 5000, 25), rel=1e-6)
    assert fit.used == len(U)


@pytest.mark.parametrize(
    ("tau", "cause"), [(5 + 900 * U, "does not level off"), (5 + 0 * U, "does not grow")]
)
def test_readings_with_no_hyperbola_are_refused(tau, cause):
    with pytest.raises(FunctionError, match=cause):
        FUNCTIONS["GEO_HYPERBOLA_FIT"](U, tau)


def test_friction_is_the_least_squares_line_with_no_negative_cohesion():
    slope, intercept = np.polyfit([20, 40, 60], [12, 19, 29], 1)
    assert fit_friction([20, 40, 60], [12, 19, 29])[:2] == pytest.approx(
        (intercept, math.degrees(math.atan(slope)))
    )
    assert fit_friction([10, 20], [4, 10])[:2] == pytest.approx((0, math.degrees(math.atan(240 / 500))))
