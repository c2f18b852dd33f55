"""A grid pulled out of rigid soil, with the truss and joint elements of the full analysis."""

import math
from functools import lru_cache

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.fem.materials import Interface
from xlcalc.methods.fem.mesh import GridLine, Mesh, graded
from xlcalc.methods.fem.model import Model, Stage
from xlcalc.methods.fem.stepping import Solver


@lru_cache(maxsize=1024)
def pullout_force(u: float, L: float, EA: float, sigma_n: float, interface: Interface) -> float:
    """F [kN/m] at a front displacement u [m]."""
    if u == 0 or interface.limit(sigma_n) == 0:
        return 0.0
    solver = pulled(u, L, EA, sigma_n, interface)
    if not solver.converged:
        raise MethodError("the pull-out analysis did not converge", "引抜きの解析が収束しません")
    return -float(solver.reactions()[0])


def pulled(u: float, L: float, EA: float, sigma_n: float, interface: Interface, steps: int = 1) -> Solver:
    slipping = min(math.sqrt(EA * u / float(interface.limit(sigma_n))), L)  # at least this much slips
    x = graded([0, L], [(0, 0, slipping / 40)], 0.03, 1.0)
    grid, count = np.arange(len(x)), len(x)
    xy, ranks = (
        np.column_stack([np.tile(along, 2), np.zeros(2 * count, along.dtype)]) for along in (x, grid)
    )
    mesh = Mesh(xy, ranks, np.empty((0, 4), np.intp), (GridLine(grid, grid + count, grid + count),))
    movement = np.zeros(xy.size)
    movement[0] = -u
    held = np.setdiff1d(np.arange(xy.size), 2 * grid[1:])
    stage = Stage(steps, np.zeros(xy.size), movement)
    model = Model(
        mesh, (), grid[:0], held, (stage,), lambda y: np.full_like(y, sigma_n), EA=EA, interface=interface
    )
    solver = Solver(model, tolerance=1e-7)
    for _ in solver.steps():
        pass
    return solver
