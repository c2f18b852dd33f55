"""Soil, truss and joint elements. Forces and stresses are positive in tension, except the joints' σn.

Within a step each set keeps a linear law. `update` takes a trial increment of displacement, says how far that
law was from the true one, and renews it; `commit` keeps the state that the latest trial gave.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy import sparse

from xlcalc.methods.fem.materials import RIGID, Hyperbola, Interface
from xlcalc.methods.fem.mesh import Indices, Mesh
from xlcalc.methods.fem.model import Model, tributary
from xlcalc.methods.stability.wedge import Array

Block = tuple[Indices, Array]  # each element's freedoms, and its stiffness matrix at a modulus of 1

_CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
_LEAST_MODULUS = 1e-3  # kN/m²: with Rf = 1, failed soil would have none
_SECANT_RANGE = 3.5  # in logarithms, each way from the tangent modulus
_BISECTIONS = 7


class Elements(Protocol):
    blocks: Sequence[Block]

    def activate(self, level: float) -> None: ...

    def update(self, du: Array) -> float: ...

    def moduli(self) -> Array: ...

    def forces(self, settled: bool = False) -> Array: ...

    def commit(self) -> None: ...

    def revert(self) -> None: ...


class Quads:
    """Four-node elements: shear at 2×2 points, volume change averaged (B-bar), one modulus from the mean stress.

    The nine rows of strain are εx + εy, then εx − εy and γ at each point; those of stress are
    (σx + σy)/2, then (σx − σy)/2 and τ.
    """

    def __init__(self, model: Model) -> None:
        mesh = model.mesh
        _, self._nu, *constants = np.array(model.soils).reshape(-1, 7)[model.soil_index].T.copy()
        self.law, self._holds_bulk = Hyperbola.of(*constants), model.volume == "constant_bulk"
        B, self._weights = _strain_rows(mesh)
        freedoms: Indices = (2 * mesh.quads[:, :, None] + np.arange(2)).reshape(-1, 8)
        self._operator = _operator(np.tile(freedoms, (9, 1)), B.reshape(-1, 8), mesh.xy.size)
        self._transposed = self._operator.T.tocsr()
        each = (B * np.sqrt(self._weights)[:, :, None]).transpose(1, 0, 2)
        self.blocks: Sequence[Block] = [
            (freedoms, rows.transpose(0, 2, 1) @ rows) for rows in (each[:, :1], each[:, 1:])
        ]
        self._shares = self._weights[1:5] / self._weights[0]
        self._heights = mesh.centres[:, 1]
        sigma_v = model.overburden(self._heights)
        K0 = self._nu / (1 - self._nu) if model.K0 is None else model.K0
        self.stress = np.zeros_like(self._weights)
        self.stress[0], self.stress[1:5] = -sigma_v * (1 + K0) / 2, sigma_v * (1 - K0) / 2
        self._trial, self._strain, self._moduli = (
            self.stress,
            np.zeros_like(self.stress),
            np.zeros((2, len(freedoms))),
        )
        self._used = (self._strain, self._moduli)
        self.activate(np.inf)
        self.commit()

    def activate(self, level: float) -> None:
        self.active = self._heights < level

    def update(self, du: Array) -> float:
        self._strain = strain = (self._operator @ du).reshape(self.stress.shape)
        used, self._moduli = (
            self._moduli,
            np.array(self._split(self._secant(*self._mean(strain)))) * self.active,
        )
        self._used = (strain, used)
        work = self._weights * strain * strain
        work = np.array([work[0], work[1:].sum(axis=0)])
        return float((np.abs(self._moduli - used) * work).sum() / ((self._moduli * work).sum() + 1e-300))

    def moduli(self) -> Array:
        return self._moduli.ravel()

    def forces(self, settled: bool = False) -> Array:
        stress = self.stress if settled else self._after(self._strain, self._moduli)
        return self._transposed @ (self._weights * stress).ravel()

    def commit(self) -> None:
        self.stress = self._after(*self._used)
        self._start = self._mean(self.stress)
        self.deviator, self.sigma3 = _principal(*self._start)
        self._tangent = np.maximum(self.law.tangent(self.deviator, self.sigma3), _LEAST_MODULUS)
        self._bulk = self.law.initial(self.sigma3) / (3 - 6 * self._nu)

    def revert(self) -> None:
        """Nothing of a trial outlives the next."""

    def _after(self, strain: Array, moduli: Array) -> Array:
        stress = strain * moduli[1]
        stress[0] = strain[0] * moduli[0]
        stress += self.stress
        return stress

    def _mean(self, rows: Array) -> tuple[Array, Array, Array]:
        return rows[0], (rows[1:5] * self._shares).sum(axis=0), (rows[5:] * self._shares).sum(axis=0)

    def _split(self, E: Array) -> tuple[Array, Array]:
        """The moduli of volume change in the plane, and of shear."""
        if self._holds_bulk:
            E = np.minimum(E, 3 * self._bulk)
            G = 3 * self._bulk * E / (9 * self._bulk - E)
            return self._bulk + G / 3, G
        G = E / (2 + 2 * self._nu)
        return G / (1 - 2 * self._nu), G

    def _secant(self, volume: Array, stretch: Array, shear: Array) -> Array:
        """The E that is the geometric mean of the tangents at both ends of the step.

        That is exact along a hyperbola, so a large step can neither overshoot failure nor stall short of it.
        """
        p, s, tau = self._start

        def excess(logarithm: Array) -> Array:
            bulk, G = self._split(self._tangent * np.exp(logarithm))
            end = self.law.tangent(*_principal(p + bulk * volume, s + G * stretch, tau + G * shear))
            return logarithm - 0.5 * np.log(np.maximum(end, _LEAST_MODULUS) / self._tangent)

        at = np.zeros_like(p)
        error = excess(at)
        # The bracket is as wide as the first miss, so that a quiet element is found very closely.
        width = -np.copysign(np.minimum(3 * np.abs(error), _SECANT_RANGE), error)
        beyond = np.zeros_like(p)
        for _ in range(_BISECTIONS):
            width *= 0.5
            middle = at + width
            found = excess(middle)
            short = found * error > 0
            at, error, beyond = (
                np.where(short, middle, at),
                np.where(short, found, error),
                np.where(short, beyond, found),
            )
        return self._tangent * np.exp(at + width * error / (error - beyond + 1e-300))


class Trusses:
    """Level two-node bars, as stiff in compression as in tension."""

    def __init__(self, mesh: Mesh, EA: float) -> None:
        ends = _joined([np.column_stack([line.nodes[:-1], line.nodes[1:]]) for line in mesh.grids])
        self._lengths, self._heights, self._EA = np.diff(mesh.xy[ends, 0])[:, 0], mesh.xy[ends[:, 0], 1], EA
        rows = np.array([-1.0, 1.0]) / self._lengths[:, None]
        self._operator = _operator(2 * ends, rows, mesh.xy.size)
        self._transposed = self._operator.T.tocsr()
        self.blocks: Sequence[Block] = [(2 * ends, _outer(rows, self._lengths))]
        self.strain = self._trial = np.zeros(len(ends))
        self.activate(np.inf)

    def activate(self, level: float) -> None:
        self._active = self._heights < level - 1e-9

    def update(self, du: Array) -> float:
        self._trial = self.strain + self._active * (self._operator @ du)
        return 0.0

    def moduli(self) -> Array:
        return self._EA * self._active

    def forces(self, settled: bool = False) -> Array:
        return self._transposed @ (self._EA * self._lengths * (self.strain if settled else self._trial))

    def commit(self) -> None:
        self.strain = self._trial

    def revert(self) -> None:
        """Nothing of a trial outlives the next."""


class Joints:
    """A point at each grid node on each face: all the upper faces, then all the lower.

    Each point is stuck, or slips in a known direction. Switching the stiffness at τ0 instead would let τ run
    far past its limit within a step. τ is positive where the soil drags the grid toward +x.
    """

    _trial_way: Array
    _intercept: Array
    _Ks: Array

    def __init__(self, model: Model, interface: Interface) -> None:
        mesh, self.law = model.mesh, interface
        pairs = _joined([np.column_stack([line.nodes, line[face]]) for face in (1, 2) for line in mesh.grids])
        self._areas = np.tile(np.concatenate([tributary(mesh.xy[line.nodes, 0]) for line in mesh.grids]), 2)
        along = np.tile([-1.0, 1.0], (len(pairs), 1))
        closing = along * np.repeat([-1.0, 1.0], len(pairs) // 2)[:, None]
        self._operator = _operator(
            np.vstack([2 * pairs, 2 * pairs + 1]), np.vstack([along, closing]), mesh.xy.size
        )
        self._transposed = self._operator.T.tocsr()
        self.blocks: Sequence[Block] = [(2 * pairs + axis, _outer(along, self._areas)) for axis in (0, 1)]
        self._heights = mesh.xy[pairs[:, 0], 1]
        self.tau, self.slip, self._way = np.zeros((3, len(pairs)))
        self.sigma_n = model.overburden(self._heights)
        self.activate(np.inf)
        self.revert()

    def activate(self, level: float) -> None:
        self._active = self._heights < level - 1e-9

    def update(self, du: Array) -> float:
        shift, closing = (self._operator @ du).reshape(2, -1) * self._active
        sigma_n, way = self.sigma_n + self.law.Kn * closing, self._trial_way
        assumed = self._intercept + self._Ks * shift
        slip = self.slip + np.maximum(way * shift, 0.0)
        resistance, slope = self.law.resistance(slip, sigma_n)
        tau = np.where(way == 0, np.clip(assumed, -resistance, resistance), way * resistance)
        backward = np.maximum(-way * shift, 0.0)
        self._trial = (tau, slip, sigma_n)
        # A point that turns back sticks first: sent straight the other way, it could swing for ever.
        way = np.where(way == 0, np.sign(assumed - tau), np.where(backward > 0, 0.0, way))
        slope = np.maximum(slope, 1e-6 * self.law.Ksi)
        self._trial_way, self._Ks = way, np.where(way == 0, RIGID, slope)
        self._intercept = np.where(way == 0, self.tau, way * (resistance - slope * (slip - self.slip)))
        self._linear = (self._intercept + self._Ks * shift, sigma_n)
        carried = self._areas @ (np.abs(tau) + 1e-3 * resistance) + 1e-9
        return float(
            max(self._areas @ np.abs(assumed - tau) / carried, backward.max() / (np.abs(du).max() + 1e-300))
        )

    def moduli(self) -> Array:
        return np.concatenate([self._Ks * self._active, self.law.Kn * self._active])

    def forces(self, settled: bool = False) -> Array:
        stresses = (self.tau, self.sigma_n) if settled else self._linear
        return self._transposed @ (self._areas * np.array(stresses)).ravel()

    def commit(self) -> None:
        (self.tau, self.slip, self.sigma_n), self._way = self._trial, self._trial_way
        self.revert()

    def revert(self) -> None:
        self._trial_way, self._intercept, self._Ks = self._way, self.tau, np.where(self._way == 0, RIGID, 0.0)


def _principal(p: Array, s: Array, tau: Array) -> tuple[Array, Array]:
    """σ1 − σ3 and σ3 in the plane, positive in compression."""
    radius = np.sqrt(s * s + tau * tau)
    return radius + radius, -p - radius


def _strain_rows(mesh: Mesh) -> tuple[Array, Array]:
    """By (row of strain, element): the factors on its eight freedoms, and the area that the row stands for."""
    points = _CORNERS / np.sqrt(3)
    local = _CORNERS.T * (1 + points[:, ::-1, None] * _CORNERS.T[::-1]) / 4
    jacobian = local[:, None] @ mesh.xy[mesh.quads]
    areas = np.linalg.det(jacobian)
    dx, dy = np.moveaxis(np.linalg.inv(jacobian) @ local[:, None], 2, 0)

    def interleaved(on_u: Array, on_v: Array) -> Array:
        return np.stack([on_u, on_v], axis=-1).reshape(4, -1, 8)

    volume = (interleaved(dx, dy) * (areas / areas.sum(axis=0))[:, :, None]).sum(axis=0, keepdims=True)
    return np.vstack([volume, interleaved(dx, -dy), interleaved(dy, dx)]), np.vstack(
        [areas.sum(axis=0), areas, areas]
    )


def _operator(freedoms: Indices, factors: Array, size: int) -> sparse.csr_array:
    starts = np.arange(len(freedoms) + 1, dtype=np.int32) * freedoms.shape[1]
    return sparse.csr_array(
        (factors.ravel(), freedoms.ravel().astype(np.int32), starts), shape=(len(freedoms), size)
    )


def _outer(rows: Array, weights: Array) -> Array:
    return rows[:, :, None] * rows[:, None, :] * weights[:, None, None]


def _joined(pairs: list[Indices]) -> Indices:
    return np.concatenate([np.empty((0, 2), np.intp), *pairs])
