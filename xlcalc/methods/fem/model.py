"""A problem ready to be solved. Node k moves along x by degree of freedom 2k, and along y by 2k + 1."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from xlcalc.methods.fem.materials import Interface, Soil
from xlcalc.methods.fem.mesh import Indices, Mesh
from xlcalc.methods.stability.wedge import Array

MOST_ELEMENTS = 30_000
MOST_ELEMENT_STEPS = 6_000_000
MOST_HALVINGS = 8  # of a step that does not converge

Volume = Literal["constant_nu", "constant_bulk"]


class Stage(NamedTuple):
    """Added over `steps` equal steps: nodal forces, and movements of held freedoms. Soil above `level` is not yet there."""

    steps: int
    force: Array
    movement: Array
    level: float = math.inf


@dataclass(frozen=True)
class Model:
    """`overburden` gives σv at heights y before the first stage, in balance with `initial_force`."""

    mesh: Mesh
    soils: tuple[Soil, ...]
    soil_index: Indices
    held: Indices
    stages: tuple[Stage, ...]
    overburden: Callable[[Array], Array] = np.zeros_like
    initial_force: Array | float = 0.0
    K0: float | None = None
    EA: float = 0.0
    interface: Interface | None = None
    volume: Volume = "constant_nu"
    greatest_movement: float = math.inf


def weight(mesh: Mesh, gamma: Array) -> Array:
    """Nodal forces of a unit weight per element."""
    force = np.zeros(mesh.xy.size)
    np.add.at(force, 2 * mesh.quads + 1, -(gamma * mesh.areas / 4)[:, None])
    return force


def pressure(mesh: Mesh, nodes: Indices, q: float) -> Array:
    """Nodal forces of a downward pressure on a row of nodes, listed from left to right."""
    force = np.zeros(mesh.xy.size)
    force[2 * nodes + 1] = -q * tributary(mesh.xy[nodes, 0])
    return force


def tributary(x: Array) -> Array:
    return np.diff(np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]]))


def boxed(mesh: Mesh) -> Indices:
    """The freedoms held by smooth sides and a rough base."""
    (left, bottom), right = mesh.xy.min(axis=0), mesh.xy[:, 0].max()
    base = mesh.nodes_at(1, bottom)
    return np.unique(
        np.concatenate([2 * mesh.nodes_at(0, left), 2 * mesh.nodes_at(0, right), 2 * base, 2 * base + 1])
    )
