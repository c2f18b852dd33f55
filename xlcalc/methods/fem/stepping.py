"""Loading in steps. A step iterates until the elements' laws hold; one that will not is halved and tried again."""

from collections.abc import Iterator

import numpy as np

from xlcalc.methods.fem.elements import Elements, Joints, Quads, Trusses
from xlcalc.methods.fem.model import MOST_HALVINGS, Model, Stage
from xlcalc.methods.fem.system import System
from xlcalc.methods.stability.wedge import Array

TOLERANCE = 5e-3
_SOIL_ITERATIONS = 25


class Solver:
    """`done` is the share of the loading that has been carried. `u` counts from when each node was placed."""

    def __init__(self, model: Model, tolerance: float = TOLERANCE) -> None:
        self.model, self._tolerance = model, tolerance
        self.quads, self.trusses = Quads(model), Trusses(model.mesh, model.EA)
        self.joints = Joints(model, model.interface) if model.interface and model.mesh.grids else None
        present = (
            (self.quads, len(model.mesh.quads)),
            (self.trusses, model.mesh.grids),
            (self.joints, self.joints),
        )
        self._parts: list[Elements] = [part for part, wanted in present if part and wanted]
        self.system = System(model.mesh, model.held, [block for part in self._parts for block in part.blocks])
        self.u = np.zeros(model.mesh.xy.size)
        self.force = self.u + model.initial_force
        self.done, self.converged, self.cuts, self.solves = 0.0, False, 0, 0
        # A front of slip moves about one node per iteration, so the allowance grows with the grid.
        self._iterations = _SOIL_ITERATIONS + (
            2 * max(len(line.nodes) for line in model.mesh.grids) if self.joints else 0
        )

    def steps(self) -> Iterator[float]:
        """Yields `done` after each step. It ends early, leaving `converged` false, if a step cannot be carried."""
        total, count = sum(stage.steps for stage in self.model.stages), 0
        for stage in self.model.stages:
            for part in self._parts:
                part.activate(stage.level)
            self._rate = stage.movement / stage.steps
            for _ in range(stage.steps):
                carried = self._step(stage)
                self.done, count = (count + carried) / total, count + 1
                if carried:
                    yield self.done
                if carried < 1:
                    return
        self.converged = True

    def reactions(self) -> Array:
        """What the supports exert; at free freedoms, what is left out of balance."""
        return np.sum([part.forces(settled=True) for part in self._parts], axis=0) - self.force

    def _step(self, stage: Stage) -> float:
        carried, size = 0.0, 1.0
        while carried < 1:
            force = self.force + stage.force * (size / stage.steps)
            du = self._balanced(force, self._rate * size)
            if du is None or np.abs(self.u + du).max() > self.model.greatest_movement:
                for part in self._parts:
                    part.revert()
                if size <= 0.5**MOST_HALVINGS:
                    break
                size, self.cuts = size / 2, self.cuts + 1
                continue
            for part in self._parts:
                part.commit()
            self.u, self.force, self._rate, carried = self.u + du, force, du / size, carried + size
            size = 2 * size if carried % (2 * size) == 0 else size
        return carried

    def _balanced(self, force: Array, du: Array) -> Array | None:
        """From a guess, the increment that balances a force. What the last step left unbalanced is taken up too."""
        for part in self._parts:
            part.update(du)
        for _ in range(self._iterations):
            moduli = np.concatenate([part.moduli() for part in self._parts])
            change = self.system.solve(moduli, force - sum(part.forces() for part in self._parts))
            self.solves += 1
            if change is None:
                return None
            du = du + change
            errors = [part.update(du) for part in self._parts]
            if all(error <= self._tolerance for error in errors):
                return du
        return None
