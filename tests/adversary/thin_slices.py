"""The Fs of a wall's circle, summed over thin slices from the site's own lines. It shares no slicing with xlcalc."""

import numpy as np


def by_thin_slices(site, case, layers, arc, count=4000):
    """By Bishop's method or either of Fellenius's, for a mass that slides toward the front."""
    Xc, Yc, R, x1, x2 = arc
    angles = np.linspace(*np.arcsin(np.clip(np.subtract([x1, x2], Xc) / R, -1, 1)), count + 1)
    alpha, b = (angles[1:] + angles[:-1]) / 2, R * np.diff(np.sin(angles))
    sin, cos, l = np.sin(alpha), np.cos(alpha), R * np.diff(angles)
    x, base = Xc + R * sin, Yc - R * cos
    stress, moment, c, tan = _column(site, layers, x, base)
    u, surface = _pore_pressure(site, x, base), _height(site.surface, x)
    for load in site.loads_in(case):
        lever = (Yc - surface) / R
        harms = case.Fs_overall * (sin + case.kh * lever) > (cos - case.kh * sin) * tan
        q = load.q * ((x > site.crest + load.start) & (x < site.crest + load.end) & (harms | load.permanent))
        stress, moment = stress + q, moment + q * surface
    W = stress * b
    driving = (W * sin + case.kh * (W * Yc - moment * b) / R).sum()
    along, pressing = _held(site, layers, arc)
    if site.method == "bishop":
        Fs = 1.0
        for _ in range(200):
            m = np.maximum(cos + sin * tan / Fs, 0.2 * cos)
            Fs = (((c * b + np.maximum(W - u * b, 0) * tan) / m).sum() + along) / driving
        return Fs
    normal = W * cos - (u * b * cos if site.method == "modified_fellenius" else u * l) - case.kh * W * sin
    return ((c * l + np.maximum(normal, 0) * tan).sum() + along + pressing) / driving


def _height(line, x):
    return np.interp(x, *np.transpose(line))


def _pore_pressure(site, x, y):
    return 9.81 * np.maximum(_height(site.water_line, x) - y, 0) if site.water_line else 0.0


def _column(site, layers, x, y):
    """σv and its moment about y = 0, with c and tanφ at the points."""
    surface, natural, ends = _height(site.surface, x), _height(site.natural, x), site.zone_back(layers)
    block = site.soil._replace(c=site.soil.c + site.apparent_cohesion * site.cohesion_of(layers))
    overhangs = ends[-1][0] >= ends[0][0]
    back = _height(ends if overhangs else ends[::-1], x)
    upper, lower = (block, site.back) if overhangs else (site.back, block)
    filled = [(surface, site.fill), (site.H, upper), (back, lower)]
    zones = [(np.maximum(top, natural), soil) for top, soil in filled]
    zones += [(_height(top, x), soil) for top, (_, soil) in zip(site.ground_tops, site.strata, strict=False)]
    tops = np.minimum.accumulate([np.minimum(top, surface) for top, _ in zones])
    bounds = np.maximum(np.vstack([tops, y]), y)
    gamma, phi, c = np.array([soil for _, soil in zones]).T
    own = np.maximum((tops > y).sum(axis=0) - 1, 0)
    return (
        gamma @ -np.diff(bounds, axis=0),
        gamma @ -np.diff(bounds**2 / 2, axis=0),
        c[own],
        np.tan(np.radians(phi[own])),
    )


def _held(site, layers, arc):
    """ΣT·cosθ and ΣT·sinθ·tanφ of the layers above the exit."""
    Xc, Yc, R, x1, _ = arc
    exit_height, along, pressing = Yc - np.sqrt(max(R**2 - (x1 - Xc) ** 2, 0)), 0.0, 0.0
    for layer in () if site.apparent_cohesion else layers:
        cos = (Yc - layer.y) / R
        sin = np.sqrt(max(1 - cos**2, 0))
        cut = Xc + R * sin
        if layer.y > exit_height + 1e-6 and layer.start < cut < layer.end:
            x, y = np.array([(cut + layer.end) / 2, cut]), np.full(2, layer.y + 1e-6)
            stress, _, _, tan = _column(site, layers, x, y)
            grip = layer.adhesion + layer.friction * (stress - _pore_pressure(site, x, y))[0]
            T = min(layer.strength, (layer.end - cut) * grip) * min(layer.y / 0.1, 1)
            along, pressing = along + T * cos, pressing + T * sin * tan[1]
    return along, pressing
