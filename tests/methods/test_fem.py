"""The solver against closed forms, equilibrium and refinement."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.helpers import case, values_of
from xlcalc import FUNCTIONS
from xlcalc.inputs.fem_embankment import embankment_of
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.methods.fem import stepping
from xlcalc.methods.fem.materials import PA, Interface, Soil
from xlcalc.methods.fem.mesh import lattice_mesh
from xlcalc.methods.fem.model import Model, Stage, pressure
from xlcalc.methods.fem.pull import pulled
from xlcalc.methods.fem.stepping import Solver
from xlcalc.methods.fem.study import run

CLAY = Soil(15.2, 0.333, 560, 0.44, 0.9, 9.6, 28.9)
JOINT = (6791, 0, 22, 1, 24.8)
ONE_ELEMENT = [(0.002, 56.086), (0.005, 87.599), (0.01, 107.787)]
RIGID = [(0.001, 30.599), (0.005, 41.158), (0.02, 48.806)]
EXTENSIBLE = [(0.001, 6.014), (0.005, 15.147)]
TAU0, TAU1 = 50 * math.tan(math.radians(22)), 1 + 50 * math.tan(math.radians(24.8))


def footing(**changes):
    return footing_of(values_of(case("fem_footing", **changes)))


def embankment(**changes):
    return embankment_of(values_of(case("fem_embankment", **changes)))


def solved(model):
    solver = Solver(model)
    list(solver.steps())
    assert solver.converged
    return solver


def block(x, y):
    return np.meshgrid(np.array(x, float), np.array(y, float), indexing="ij")


def one_element(strain, steps):
    mesh = lattice_mesh(*block([0, 1], [0, 1]))
    top, zero = mesh.nodes_at(1, 1), np.zeros(8)
    held = np.concatenate([2 * mesh.nodes_at(0, 0), 2 * np.arange(4) + 1])
    confining, movement = pressure(mesh, top, 50), zero.copy()
    confining[2 * mesh.nodes_at(0, 1)], movement[2 * top + 1] = -25, -strain
    stages = (Stage(steps, zero, movement),)
    model = Model(mesh, (CLAY,), np.zeros(1, int), held, stages, lambda y: 50 + 0 * y, confining, K0=1)
    return solved(model).quads.deviator[0]


def test_a_distorted_patch_takes_a_linear_field_exactly():
    X, Y = block(range(5), range(5))
    X[1:-1, 1:-1], Y[1:-1, 1:-1] = (
        np.random.default_rng(1).uniform(-0.3, 0.3, (2, 3, 3)) + np.array([X, Y])[:, 1:-1, 1:-1]
    )
    mesh, E, nu = lattice_mesh(X, Y), 1e4, 0.3
    exact = (mesh.xy @ np.array([[1e-3, 4e-4], [-2e-4, -3e-3]])).ravel()
    edge = np.flatnonzero(np.repeat(np.isin(mesh.ranks, (0, 4)).any(axis=1), 2))
    movement = np.where(np.isin(np.arange(exact.size), edge), exact, 0)
    solver = solved(
        Model(mesh, (Soil.elastic(0, nu, E),), np.zeros(16, int), edge, (Stage(1, 0 * exact, movement),))
    )
    G = E / (2 + 2 * nu)
    assert solver.u == pytest.approx(exact, abs=1e-14)
    assert solver.quads.stress[0] == pytest.approx(G / (1 - 2 * nu) * -2e-3)
    assert solver.quads.stress[1:5] == pytest.approx(G * 4e-3)
    assert solver.quads.stress[5:] == pytest.approx(G * 2e-4)


def test_stress_under_a_strip_load_is_the_half_spaces():
    problem = footing(
        E=2e4, gamma=0, settlement=None, pressure=100, ground_width=8, ground_depth=4, fineness=2, steps=1
    )
    solver = solved(problem.model("none"))
    x, z = np.abs(solver.model.mesh.centres).T
    left, right = np.arctan2(x + 0.05, z), np.arctan2(x - 0.05, z)
    exact = 100 / math.pi * (left - right + np.sin(left - right) * np.cos(left + right))
    sigma_z = solver.quads.stress[1:5].mean(axis=0) - solver.quads.stress[0]
    under = (x < 0.04) & (z > 0.03) & (z < 0.3)
    assert under.sum() > 50
    assert sigma_z[under] == pytest.approx(exact[under], rel=0.01)


@pytest.mark.parametrize("steps", [1, 20])
@pytest.mark.parametrize(("strain", "expected"), ONE_ELEMENT)
def test_one_element_follows_the_hyperbola(strain, expected, steps):
    sin, cos = math.sin(math.radians(28.9)), math.cos(math.radians(28.9))
    a, failure = strain / (1 - 0.333**2), (2 * 9.6 * cos + 2 * 50 * sin) / (1 - sin)
    assert a / (1 / (560 * PA * (50 / PA) ** 0.44) + 0.9 * a / failure) == pytest.approx(expected, abs=1e-3)
    assert one_element(strain, steps) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("u", "expected"), RIGID)
def test_a_rigid_grid_pulled_out(u, expected):
    assert 1.2 * (TAU0 + u / (1 / 6791 + u / TAU1)) == pytest.approx(expected, abs=1e-3)
    assert FUNCTIONS["GEO_PULLOUT_FORCE"](u, 0.6, 1e9, 50, *JOINT) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("u", "expected"), EXTENSIBLE)
def test_an_extensible_grid_with_its_tail_stuck(u, expected):
    b = TAU1 / 6791
    assert math.sqrt(4 * 392 * (TAU0 * u + TAU1 * (u - b * math.log1p(u / b)))) == pytest.approx(
        expected, abs=1e-3
    )
    assert FUNCTIONS["GEO_PULLOUT_FORCE"](u, 0.6, 392, 50, *JOINT) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("steps", [1, 3, 50])
def test_no_joint_passes_its_limit_at_any_step_size(steps):
    solvers = [
        Solver(footing(steps=steps, settlement=0.03, fineness=0.6).model("joint")),
        Solver(embankment(steps=steps, fineness=0.5).model("joint")),
    ]
    for solver in solvers:
        for _ in solver.steps():
            assert (np.abs(solver.joints.tau) <= solver.joints.law.limit(solver.joints.sigma_n) + 1e-9).all()
        assert solver.converged
    assert (
        0.99 * (TAU0 + TAU1)
        < np.abs(pulled(1.0, 0.6, 1e6, 50, Interface(*JOINT), steps).joints.tau).max()
        <= TAU0 + TAU1
    )


@pytest.mark.parametrize("contact", ["joint", "bonded", "none"])
def test_reactions_balance_the_loads(contact):
    plate = footing(settlement=None, pressure=80, layers=3, spacing=0.04, fineness=0.7)
    fill = embankment(lifts=4, fineness=0.6)
    ground = sum(thickness * soil.gamma for thickness, soil in fill.strata) * (fill.front + 2.2 + fill.back)
    loads = (80 * 0.05 + 15.2 * 0.75 * 0.4, ground + 15.2 * 4.4 * (fill.back + 1.1))
    for problem, load in zip((plate, fill), loads, strict=True):
        solver = solved(problem.model(contact))
        supports = np.zeros_like(solver.u)
        supports[solver.model.held] = solver.reactions()[solver.model.held]
        assert supports.reshape(-1, 2).sum(axis=0) == pytest.approx([0, load], abs=1e-4 * load)


def test_results_settle_as_mesh_and_steps_are_refined():
    for name, series in (("fineness", (0.5, 1, 2)), ("steps", (3, 12, 48))):
        coarse, middle, fine = (run(footing(**{name: x}), "joint").end.load for x in series)
        assert abs(fine - middle) < 0.5 * abs(middle - coarse)
        assert abs(fine - middle) < 0.025 * fine


def test_joints_that_cannot_slip_give_the_bonded_result():
    locked = footing(c0=1000, fineness=0.6)
    joint, bonded = run(locked, "joint"), run(locked, "bonded")
    assert joint.end.load == pytest.approx(bonded.end.load, rel=1e-3)
    assert joint.grid_strain(0) == pytest.approx(bonded.grid_strain(0), abs=1e-5)


def test_lifts_of_elastic_fill_settle_the_far_ground_as_one_dimensional_compression():
    strata = {f"stratum_{name}": None for name in ("name", "K", "n", "Rf", "c", "phi")}
    problem = embankment(
        E=2e4,
        lifts=5,
        back=60,
        stratum_thickness=[3],
        stratum_gamma=[17],
        stratum_nu=[0.3],
        stratum_E=[1e4],
        **strata,
    )
    constrained = 1e4 * 0.7 / (1.3 * 0.4)
    assert run(problem, "joint").end.rise[-1] == pytest.approx(-15.2 * 4.4 * 3 / constrained, rel=2e-3)


def test_a_step_that_does_not_converge_is_cut_and_retried(monkeypatch):
    problem = footing(steps=2, fineness=0.6)
    whole = run(problem, "none")
    monkeypatch.setattr(stepping, "_SOIL_ITERATIONS", 5)
    hurried = run(problem, "none")
    assert hurried.converged
    assert hurried.cuts > whole.cuts
    assert hurried.end.load == pytest.approx(run(replace(problem, steps=50), "none").end.load, rel=0.02)


def test_a_load_that_cannot_be_carried_stops_near_prandtls():
    made = run(
        footing(settlement=None, pressure=400, c=20, phi=0, Rf=1, n=0, gamma=0, volume="constant_bulk"),
        "none",
    )
    assert not made.converged
    assert made.end.load == pytest.approx(400 * made.end.done)
    assert made.end.load == pytest.approx((2 + math.pi) * 20, rel=0.05)


def test_the_modulus_by_hand_and_its_limits():
    modulus, constants = FUNCTIONS["GEO_DC_MODULUS"], CLAY[2:]
    sin, cos = math.sin(math.radians(28.9)), math.cos(math.radians(28.9))
    initial = 560 * PA * (50 / PA) ** 0.44
    assert modulus(110, 50, *constants) == pytest.approx(
        (1 - 0.9 * (1 - sin) * 60 / (19.2 * cos + 100 * sin)) ** 2 * initial
    )
    assert modulus(5000, 50, *constants) == pytest.approx(0.01 * initial)
    assert modulus(-5, -5, *constants) == modulus(1, 1, *constants)
