"""A strip plate on ground with level grids. One half is modelled; the origin is the plate's centre."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcalc.methods.fem.materials import Interface, Soil
from xlcalc.methods.fem.mesh import Contact, Indices, Mesh, Span, graded, lattice_mesh, nearest
from xlcalc.methods.fem.model import Model, Stage, Volume, boxed, pressure, weight
from xlcalc.methods.stability.wedge import Array


@dataclass(frozen=True)
class Footing:
    """Loaded by the `settlement` of a rigid plate, or else by a uniform `pressure`. `depths` run from the top."""

    width: float
    depth: float
    B: float
    L: float
    depths: tuple[float, ...]
    EA: float
    soil: Soil
    interface: Interface
    settlement: float | None = None
    pressure: float = 0.0
    rough: bool = True
    K0: float | None = None
    volume: Volume = "constant_nu"
    fineness: float = 1.0
    steps: int = 40

    @cached_property
    def lines(self) -> tuple[Array, Array]:
        """Finest at the plate's edge. The same for every contact, so that they can be compared."""
        B, edge, end = self.B, self.B / 2, self.L / 2
        across = [(edge, edge, B / 40), (0, B, B / 10), (0, end, max(B / 6, end / 30))]
        down = [(0, 0, B / 40), (-max(B, *self.depths), 0, max(B, *self.depths) / 10)]
        return (
            graded([0, edge, end, self.width / 2], across, 0.3, self.fineness),
            graded([-self.depth, 0, *(-D for D in self.depths)], down, 0.3, self.fineness),
        )

    @property
    def element_count(self) -> int:
        return (len(self.lines[0]) - 1) * (len(self.lines[1]) - 1)

    def surface(self, mesh: Mesh) -> Indices:
        return mesh.nodes_at(1, 0.0)

    def plate(self, mesh: Mesh) -> Indices:
        surface = self.surface(mesh)
        return surface[mesh.xy[surface, 0] < self.B / 2 + 1e-9]

    def model(self, contact: Contact) -> Model:
        x, y = self.lines
        spans = [Span(nearest(y, -D), 0, nearest(x, self.L / 2)) for D in self.depths]
        X, Y = np.meshgrid(x, y, indexing="ij")
        mesh = lattice_mesh(X, Y, None, spans, contact)
        plate, held, movement = self.plate(mesh), boxed(mesh), np.zeros(mesh.xy.size)
        if self.settlement is not None:
            movement[2 * plate + 1] = -self.settlement
            held = np.unique(np.concatenate([held, 2 * plate + 1, 2 * plate if self.rough else plate[:0]]))
        stage = Stage(
            self.steps, pressure(mesh, plate, self.pressure if self.settlement is None else 0.0), movement
        )
        gamma = self.soil.gamma
        return Model(
            mesh, (self.soil,), np.zeros(len(mesh.quads), np.intp), held, (stage,),
            overburden=lambda y: -gamma * y, initial_force=weight(mesh, np.array(gamma)), K0=self.K0,
            EA=self.EA, interface=self.interface if contact == "joint" else None, volume=self.volume,
            greatest_movement=min(self.B, self.depth) / 2 * (1 + 1e-9),
        )  # fmt: skip
