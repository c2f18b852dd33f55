"""Pull-out tests: the hyperbola through each test's readings, and friction laws through the tests [kN, m]."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.wedge import Array

STUCK = 5e-5  # m: up to this displacement the grid has not yet slipped
FEWEST_READINGS = 4
MOST_TESTS = 8
BROKEN = 0.8  # of the peak: a later reading below this follows a rupture

_REACH = 100.0  # how far beyond the readings the hyperbola's bend is sought


class Hyperbola(NamedTuple):
    """τ = τ0 + u/(1/Ksi + u/τ1,ult), its fit to the `used` readings, and the greatest τ and u among those."""

    tau0: float
    Ksi: float
    tau1_ult: float
    r2: float
    rmse: float
    used: int
    tau_max: float
    u_max: float


class Friction(NamedTuple):
    """τ = c + σn·tanδ."""

    c: float
    delta: float
    r2: float


def fit_hyperbola(
    displacements: Sequence[float], stresses: Sequence[float], stuck: float = STUCK
) -> Hyperbola:
    """Least squares in τ. For a given bend b = τ1,ult/Ksi the problem is linear, so only b is searched.

    The usual straight line of u/τ1 on u is avoided: it needs τ0 beforehand, and noise at small u biases it.
    """
    from scipy.optimize import minimize_scalar, nnls

    u, tau = _slipping(np.array(displacements, float), np.array(stresses, float), stuck)

    def solved(log_bend: float) -> tuple[Array, float]:
        return nnls(np.column_stack([np.ones_like(u), u / (u + math.exp(log_bend))]), tau)

    trials = np.linspace(math.log(u.min() / _REACH), math.log(u.max() * _REACH), 61)
    best = int(np.argmin([solved(trial)[1] for trial in trials]))
    if best == 0 or solved(trials[best])[0][1] <= 1e-6 * tau.max():
        raise MethodError(
            "the resistance does not grow with displacement, so no hyperbola fits",
            "引抜き抵抗が変位とともに増えていないため、双曲線で近似できません",
        )
    if best == len(trials) - 1:
        raise MethodError(
            "the resistance does not level off, so it has no limit to find",
            "引抜き抵抗が頭打ちになっていないため、極限値を求められません",
        )
    bounds = (trials[best - 1], trials[best + 1])
    log_bend = minimize_scalar(lambda x: solved(x)[1], bounds=bounds, options={"xatol": 1e-10}).x
    (tau0, ultimate), residual = solved(log_bend)
    quality = (_r2(tau, residual), residual / math.sqrt(len(u)), len(u))
    return Hyperbola(tau0, ultimate / math.exp(log_bend), ultimate, *quality, tau.max(), u.max())


def fit_tests(readings: Sequence[Sequence[float]], stuck: float = STUCK) -> dict[float, Hyperbola]:
    """Rows of (σn, u, τ), fitted for each σn from the lowest."""
    fits = {}
    for level in sorted({row[0] for row in readings}):
        _, u, tau = zip(*(row for row in readings if row[0] == level), strict=True)
        try:
            fits[level] = fit_hyperbola(u, tau, stuck)
        except MethodError as error:
            raise MethodError(f"at σn = {level:g}: {error}", f"σn = {level:g}：{error.japanese}") from error
    return fits


def fit_friction(sigma_n: Sequence[float], stresses: Sequence[float]) -> Friction:
    """Least squares with neither c nor δ negative."""
    from scipy.optimize import nnls

    if len(set(sigma_n)) < 2:
        raise MethodError("needs two or more different normal stresses", "上載圧が2種類以上必要です")
    tau = np.array(stresses, float)
    (c, slope), residual = nnls(np.column_stack([np.ones_like(tau), sigma_n]), tau)
    return Friction(c, math.degrees(math.atan(slope)), _r2(tau, residual))


def _slipping(u: Array, tau: Array, stuck: float) -> tuple[Array, Array]:
    """Without the readings taken before the grid moved, or after it broke."""
    if len(u):
        broken = (u >= u[tau.argmax()]) & (tau < BROKEN * tau.max())
        u, tau = (values[(u > stuck) & ~broken] for values in (u, tau))
    if len(set(u)) < FEWEST_READINGS:
        raise MethodError(
            f"needs {FEWEST_READINGS} or more readings at different displacements while the grid slips",
            f"動き出した後の、変位の異なる測定値が {FEWEST_READINGS} 点以上必要です",
        )
    return u, tau


def _r2(observed: Array, residual: float) -> float:
    spread = float(np.square(observed - observed.mean()).sum())
    return 1 - residual**2 / spread if spread > 0 else 1.0
