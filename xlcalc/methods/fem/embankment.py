"""A reinforced fill on level strata, loaded by its own weight. The origin is the toe; x runs into the fill."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from xlcalc.methods.fem.materials import Interface, Soil
from xlcalc.methods.fem.mesh import Contact, Indices, Mesh, Span, graded, lattice_mesh, nearest
from xlcalc.methods.fem.model import Model, Stage, Volume, boxed, weight
from xlcalc.methods.stability.wedge import Array


@dataclass(frozen=True)
class Embankment:
    """`layers` are (height, length from the face), from the bottom; `strata` are (thickness, soil), from the top.

    The model reaches `front` before the toe and `back` behind the crest. `steps` are shared among the lifts.
    """

    H: float
    slope: float
    front: float
    back: float
    layers: tuple[tuple[float, float], ...]
    EA: float
    fill: Soil
    strata: tuple[tuple[float, Soil], ...]
    interface: Interface
    lifts: int = 1
    K0: float | None = None
    volume: Volume = "constant_nu"
    fineness: float = 1.0
    steps: int = 40

    @cached_property
    def reach(self) -> float:
        return max(length for _, length in self.layers)

    @cached_property
    def floors(self) -> Array:
        return -np.cumsum([thickness for thickness, _ in self.strata])

    @cached_property
    def lift_tops(self) -> list[float]:
        """Equal lifts, except that a top very near a grid moves to it, which spares a sliver of elements."""
        levels = np.array([0.0, *(y for y, _ in self.layers)])
        tops = [self.H * k / self.lifts for k in range(1, self.lifts)]
        near = [float(levels[nearest(levels, top)]) for top in tops]
        return [
            *(
                level if abs(level - top) < 0.1 * self.H / self.lifts else top
                for level, top in zip(near, tops, strict=True)
            ),
            self.H,
        ]

    @cached_property
    def lines(self) -> tuple[Array, Array]:
        """x is measured along the base; columns lean with the face."""
        size, right = self.H / 20, self.slope * self.H + self.back
        across = [-self.front, 0, right, *(length for _, length in self.layers)]
        return (
            graded(
                across,
                [(0, self.reach, max(min(size, self.reach / 12), self.reach / 40))],
                0.25,
                self.fineness,
            ),
            graded(
                [*self.floors, 0, *self.lift_tops, *(y for y, _ in self.layers)],
                [(0, self.H, size)],
                0.25,
                self.fineness,
            ),
        )

    @property
    def element_count(self) -> int:
        x, y = self.lines
        return (len(x) - 1) * (len(y) - 1) - int((x < 0).sum() * (y > 0).sum())

    def surface(self, mesh: Mesh) -> Indices:
        """The original ground surface, below any grid that lies on it."""
        nodes = mesh.nodes_at(1, 0.0)
        return nodes[np.unique(mesh.ranks[nodes, 0], return_index=True)[1]]

    def model(self, contact: Contact) -> Model:
        x, y = self.lines
        X, Y = np.meshgrid(x, y, indexing="ij")
        kept = (X[:-1, :-1] >= 0) | (Y[:-1, :-1] < 0)
        X = X + self.slope * np.maximum(Y, 0.0) * np.interp(X, [self.reach, x[-1]], [1.0, 0.0])
        spans = [
            Span(nearest(y, level), nearest(x, 0.0), nearest(x, length)) for level, length in self.layers
        ]
        mesh = lattice_mesh(X, Y, kept, spans, contact)
        soils, heights = (self.fill, *(soil for _, soil in self.strata)), mesh.centres[:, 1]
        index = np.searchsorted(-np.append(0.0, self.floors), -heights)
        gamma = np.array([soil.gamma for soil in soils])[index]
        steps, still = math.ceil(self.steps / self.lifts), np.zeros(mesh.xy.size)
        stages = [
            Stage(steps, weight(mesh, gamma * ((a < heights) & (heights < b))), still, b)
            for a, b in pairwise([0, *self.lift_tops])
        ]
        stresses = np.append(0.0, np.cumsum([thickness * soil.gamma for thickness, soil in self.strata]))
        return Model(
            mesh, soils, index, boxed(mesh), tuple(stages),
            overburden=lambda y: np.interp(-y, np.append(0.0, -self.floors), stresses),
            initial_force=weight(mesh, gamma * (heights < 0)), K0=self.K0,
            EA=self.EA, interface=self.interface if contact == "joint" else None, volume=self.volume,
            greatest_movement=self.H / 4,
        )  # fmt: skip
