"""The layers of reinforcement that a slip surface cuts. Arrays have a row per layer and a column per surface."""

from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability.strips import Strips
from xlcalc.methods.stability.wedge import Array

GRAZE = 2e-7  # m: a surface that dips less than this below a layer does not cut it


class Cuts(NamedTuple):
    """T is 0 where a layer is not cut. σv is effective, and `sin` is of the surface's slope there."""

    x: Array
    anchorage: Array
    sigma_v: Array
    pullout: Array
    T: Array
    sin: Array
    resisting: Array


class Pulls(NamedTuple):
    """An entry for each cut, which is of one `layer` by one `surface`."""

    layer: np.ndarray
    surface: np.ndarray
    x: Array
    y: Array
    anchorage: Array
    sigma_v: Array
    pullout: Array
    T: Array
    tan_phi: Array | float

    def per_surface(self, values: Array, count: int) -> Array:
        return np.bincount(self.surface, values, count).astype(float)

    def slice_of(self, edges: Array) -> np.ndarray:
        """The slice whose base each layer passes through; never one of no width."""
        own = edges[:, self.surface]
        return (own[1:] < np.clip(self.x, own[0] + 1e-9, own[-1])).sum(axis=0)

    def table(self, shape: tuple[int, int], sin: Array, resisting: Array) -> Cuts:
        """With a row per surface and a column per layer."""
        columns = np.zeros((len(Cuts._fields), *shape))
        values = self.x, self.anchorage, self.sigma_v, self.pullout, self.T, sin, resisting
        columns[:, self.surface, self.layer] = values
        return Cuts(*columns)


def pulls_at(strips: Strips, layers: Array, x: Array, crossed: np.ndarray, way: Array) -> Pulls:
    """T = min(strength, Le·(adhesion + friction·σv')), with σv' at the middle of the anchorage Le behind x.

    The mass may also slide off the layer, which then gives only its connection and its grip in front of x.
    `layers` has a row per field of Reinforcement, and x is where each surface rises through each layer's level.
    """
    level, start, end, strength, adhesion, friction, connection = layers
    layer, surface = np.nonzero(crossed & (x > start[:, None]) & (x < end[:, None]))
    x, y, way = x[layer, surface], level.take(layer), way.take(surface)
    anchorage = np.where(way > 0, end.take(layer) - x, x - start.take(layer))
    count, just_above = len(x), y + 10 * strips.tolerance
    soil = strips.effective(np.concatenate([x + way * anchorage / 2, x]), np.concatenate([y, just_above]))
    sigma_v = soil.stress[:count]
    pullout = anchorage * (adhesion.take(layer) + friction.take(layer) * sigma_v)
    if (connection < strength).any():
        front = (end - start).take(layer) - anchorage
        grip = adhesion.take(layer) + friction.take(layer) * strips.effective(x - way * front / 2, y).stress
        pullout = np.minimum(pullout, connection.take(layer) + front * grip)
    tan_phi = soil.tan_phi if isinstance(soil.tan_phi, float) else soil.tan_phi[count:]
    T = np.minimum(strength.take(layer), pullout)
    return Pulls(layer, surface, x, y, anchorage, sigma_v, pullout, T, tan_phi)
