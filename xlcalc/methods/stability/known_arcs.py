"""The same circles under many layouts of a wall."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability.section import Reinforcement, Section
from xlcalc.methods.stability.slip import Analysis
from xlcalc.methods.stability.wedge import Array


class _Sums(NamedTuple):
    """ΣS and ΣD of each circle in one section, and the Tr that each layer met so far adds to it."""

    resisting: Array
    driving: Array
    held: dict[Reinforcement, Array]


class KnownArcs:
    """For one load case. By Fellenius' methods, what a layer adds to a circle does not depend on the other layers."""

    def __init__(self, arcs: Array) -> None:
        self.arcs = arcs
        self._sums: dict[Section, _Sums] = {}

    def factors(self, analysis: Analysis) -> Array:
        if analysis.method in ("bishop", "spencer"):
            return analysis.factors(self.arcs)
        sums = self._sums.get(analysis.section)
        new = tuple(layer for layer in analysis.layers if sums is None or layer not in sums.held)
        if new or sums is None:
            fresh = self._summed(replace(analysis, layers=new))
            sums = self._sums.setdefault(analysis.section, fresh)
            sums.held.update(fresh.held)
        return sum((sums.held[layer] for layer in analysis.layers), sums.resisting) / sums.driving

    def _summed(self, analysis: Analysis) -> _Sums:
        found = analysis.slices(self.arcs)
        drives = np.isfinite(found.Fs)
        return _Sums(
            resisting=np.where(drives, found.resisting.sum(axis=1), np.inf),
            driving=np.where(drives, found.driving.sum(axis=1), 1.0),
            held=dict(zip(analysis.layers, found.cuts.resisting.T, strict=True)) if found.cuts else {},
        )
