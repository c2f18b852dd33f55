"""Whole analyses of a footing or an embankment, and what is read from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from xlcalc.methods.fem.embankment import Embankment
from xlcalc.methods.fem.footing import Footing
from xlcalc.methods.fem.materials import SIGMA3_FLOOR
from xlcalc.methods.fem.mesh import Contact, Mesh
from xlcalc.methods.fem.stepping import Solver
from xlcalc.methods.stability.wedge import Array


class State(NamedTuple):
    """After a step: the mean load [kN/m²], the settlement [m], the surface's rise, and every truss's strain."""

    done: float
    load: float
    settlement: float
    rise: Array
    strain: Array


class Shear(NamedTuple):
    """Along one grid's nodes; the first index of the others is the face, upper then lower."""

    x: Array
    tau: Array
    limit: Array
    sigma_n: Array

    @property
    def used(self) -> float:
        return float((np.abs(self.tau) / np.maximum(self.limit, 1e-9)).max())


@dataclass(frozen=True)
class Run:
    """`history` starts before any load. `safety` is each element's local factor; NaN where no soil is placed yet."""

    contact: Contact
    mesh: Mesh
    converged: bool
    cuts: int
    history: tuple[State, ...]
    surface_x: Array
    u: Array
    safety: Array
    floored: int
    shears: tuple[Shear, ...]

    @property
    def end(self) -> State:
        return self.history[-1]

    @property
    def plastic_area(self) -> float:
        return float(self.mesh.areas[self.safety < 1].sum())

    def grid_x(self, layer: int) -> Array:
        """The middle of each truss, from the grid's first node. Layers count from 0."""
        x = self.mesh.xy[self.mesh.grids[layer].nodes, 0]
        return (x[1:] + x[:-1]) / 2 - x[0]

    def grid_strain(self, layer: int, state: State | None = None) -> Array:
        first = sum(len(line.nodes) - 1 for line in self.mesh.grids[:layer])
        return (state or self.end).strain[first : first + len(self.mesh.grids[layer].nodes) - 1]


def study(
    problem: Footing | Embankment, contacts: Sequence[Contact], progress: Callable[[str, float], None]
) -> dict[Contact, Run]:
    def report(number: int, done: float) -> None:
        progress("analysis", (number + done) / len(contacts))

    return {contact: run(problem, contact, partial(report, k)) for k, contact in enumerate(contacts)}


def run(
    problem: Footing | Embankment, contact: Contact, report: Callable[[float], None] = lambda done: None
) -> Run:
    # On a band this narrow, BLAS's threads cost more than they save.
    with threadpool_limits(1):
        solver = Solver(problem.model(contact))
        mesh = solver.model.mesh
        surface = problem.surface(mesh)

        def state() -> State:
            rise = solver.u[2 * surface + 1]
            return State(
                solver.done, *_load_and_settlement(problem, solver, rise), rise, solver.trusses.strain
            )

        history = [state()]
        for done in solver.steps():
            history.append(state())
            report(done)
    quads = solver.quads
    safety = np.where(quads.active, quads.law.safety(quads.deviator, quads.sigma3), np.nan)
    floored = int((quads.active & (quads.sigma3 < SIGMA3_FLOOR)).sum())
    return Run(
        contact, mesh, solver.converged, solver.cuts, tuple(history), mesh.xy[surface, 0],
        solver.u.reshape(-1, 2), safety, floored, _shears(solver),
    )  # fmt: skip


def _load_and_settlement(problem: Footing | Embankment, solver: Solver, rise: Array) -> tuple[float, float]:
    if isinstance(problem, Embankment):
        return problem.fill.gamma * problem.H * solver.done, -float(rise.min())
    if problem.settlement is None:
        return problem.pressure * solver.done, -float(rise[0])
    pushed = solver.reactions()[2 * problem.plate(solver.model.mesh) + 1].sum()
    return -float(pushed) / (problem.B / 2), -float(rise[0])


def _shears(solver: Solver) -> tuple[Shear, ...]:
    joints, mesh = solver.joints, solver.model.mesh
    if joints is None:
        return ()
    ends = np.cumsum([len(line.nodes) for line in mesh.grids])[:-1]
    stresses = (joints.tau, joints.law.limit(joints.sigma_n), joints.sigma_n)
    by_grid = (np.split(values.reshape(2, -1), ends, axis=1) for values in stresses)
    along = [mesh.xy[line.nodes, 0] - mesh.xy[line.nodes[0], 0] for line in mesh.grids]
    return tuple(map(Shear, along, *by_grid))
