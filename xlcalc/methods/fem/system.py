"""Assembly and solution. Stiffness is linear in the moduli, so one sparse product fills LAPACK's band."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpbsv

from xlcalc.methods.fem.elements import Block
from xlcalc.methods.fem.mesh import Indices, Mesh
from xlcalc.methods.stability.wedge import Array


class System:
    def __init__(self, mesh: Mesh, held: Indices, blocks: Sequence[Block]) -> None:
        by_columns, by_rows = (_numbered(np.lexsort(mesh.ranks.T[::way]), held) for way in (-1, 1))
        self._free, number = min(by_columns, by_rows, key=lambda numbering: _width(numbering[1], blocks))
        self.width = _width(number, blocks)
        places, columns, values, first = [], [], [], 0
        for freedoms, matrices in blocks:
            i, j = np.triu_indices(freedoms.shape[1])
            low, high = np.sort([number[freedoms[:, i]], number[freedoms[:, j]]], axis=0)
            element, entry = np.nonzero(low >= 0)
            places.append((low * self.width + high - low)[element, entry])
            columns.append(first + element)
            values.append(matrices[element, i[entry], j[entry]])
            first += len(freedoms)
        self._places, rows = np.unique(np.concatenate(places), return_inverse=True)
        indices = (rows.astype(np.int32), np.concatenate(columns).astype(np.int32))
        self._assembly = sparse.csr_array((np.concatenate(values), indices), shape=(len(self._places), first))
        self._band = np.empty((len(self._free), self.width))

    def solve(self, moduli: Array, force: Array) -> Array | None:
        """The displacements under a force, or None if the structure is a mechanism."""
        band = self._band
        band.fill(0.0)
        band.ravel()[self._places] = self._assembly @ moduli
        band[band[:, 0] == 0, 0] = 1.0  # nodes of soil that is not yet placed
        _, solution, info = dpbsv(band.T, force[self._free], lower=1, overwrite_ab=1)
        if info or not np.isfinite(solution).all():
            return None
        du = np.zeros_like(force)
        du[self._free] = solution
        return du


def _numbered(nodes: Indices, held: Indices) -> tuple[Indices, Indices]:
    """The free freedoms in order, and each freedom's equation (−1 if held)."""
    order = (2 * nodes[:, None] + np.arange(2)).ravel()
    free, number = order[~np.isin(order, held)], np.full(len(order), -1)
    number[free] = np.arange(len(free))
    return free, number


def _width(number: Indices, blocks: Sequence[Block]) -> int:
    each = (number[freedoms] for freedoms, _ in blocks)
    return 1 + max(
        int((n.max(axis=1) - np.where(n < 0, len(number), n).min(axis=1)).max(initial=0)) for n in each
    )
