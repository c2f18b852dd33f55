"""The same circles under many layouts of a wall."""

from dataclasses import replace

import numpy as np

from xlcalc.methods.stability.section import Reinforcement, Section
from xlcalc.methods.stability.slip import Analysis
from xlcalc.methods.stability.wedge import Array


class KnownArcs:
    """For one load case. By Fellenius' methods, what a layer adds to a circle does not depend on the other layers."""

    def __init__(self, arcs: Array) -> None:
        self.arcs = arcs
        self._sums: dict[Section, tuple[Array, dict[Reinforcement, Array], Array]] = {}

    def factors(self, analysis: Analysis) -> Array:
        if analysis.method in ("bishop", "spencer"):
            return analysis.factors(self.arcs)
        known = self._sums.get(analysis.section)
        new = tuple(layer for layer in analysis.layers if not known or layer not in known[1])
        if new or not known:
            found = replace(analysis, layers=new).slices(self.arcs)
            drives = np.isfinite(found.Fs)
            known = self._sums[analysis.section] = known or (
                np.where(drives, found.resisting.sum(axis=1), np.inf),
                {},
                np.where(drives, found.driving.sum(axis=1), 1.0),
            )
            held = found.cuts.resisting.T if found.cuts else np.zeros((len(new), len(self.arcs)))
            known[1].update(zip(new, held, strict=True))
        resisting, by_layer, driving = known
        return sum((by_layer[layer] for layer in analysis.layers), resisting) / driving
