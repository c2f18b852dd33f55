"""A plain dense search for a wall's least safe surfaces. It takes only the Fs of a given surface from xlcalc.

Surfaces are drawn at random over the whole section, then again ever closer to the best few.
"""

from dataclasses import replace

import numpy as np

from xlcalc.methods.stability.families import wall_analysis
from xlcalc.methods.stability.paths import path_factors


def attack_by_circles(site, case, layers, count=6000, upper=False):
    """(Fs, (Xc, Yc, R, x1, x2)) over circles from before the toe or from the face, or within the `upper` fill."""
    analysis = replace(wall_analysis(site, case, layers, reach=2), slice_count=30)
    ground = analysis.section.ground
    along = np.append(0, np.cumsum(np.hypot(*np.diff(ground, axis=0).T)))
    face = np.hypot(site.crest, site.H)
    toe = along[ground[:, 0] < -1e-9][-1] + np.hypot(*ground[ground[:, 0] < -1e-9][-1])
    levels = np.array([0.0, *sorted(layer.y + 1e-3 for layer in layers)[:-1]])
    floor = np.array(site.floor).T

    def spread(u, span):
        return 0.2 * site.H * np.expm1(u * np.log1p(span / (0.2 * site.H)))

    def circles(u):
        if upper:
            s1, s2 = (
                toe + face + u[:, k] * (site.fill_top[-1][0] - site.crest + 3 * site.fill_top[-1][1])
                for k in (0, 1)
            )
        else:
            lift = np.clip(2 * u[:, 0] - 1, 0, 1) if site.founded else u[:, 0]
            lift, share = np.divmod(lift * len(levels), 1)
            on_face = np.interp(lift + np.maximum(2 * share - 1, 0), np.arange(len(levels)), levels)
            in_front = (u[:, 0] < 0.5) & site.founded
            s1 = np.where(in_front, toe - spread(1 - 2 * u[:, 0], toe), toe + on_face * face / site.H)
            s2 = toe + face + spread(u[:, 1], along[-1] - toe - face)
        x1, y1, x2, y2 = (np.interp(s, along, xy) for s in (s1, s2) for xy in ground.T)
        angle = 0.01 + u[:, 2] * np.maximum(np.pi / 2 - 0.01 - np.abs(np.arctan2(y2 - y1, x2 - x1)), 0)
        Xc, Yc = (x1 + x2 - (y2 - y1) / np.tan(angle)) / 2, (y1 + y2 + (x2 - x1) / np.tan(angle)) / 2
        return np.column_stack([Xc, Yc, np.hypot(x1 - Xc, y1 - Yc), x1, x2])

    def factors(u):
        arcs = circles(u)
        Xc, Yc, R, x1, x2 = arcs.T[:, :, None]
        x = np.hstack([x1 + (x2 - x1) * np.linspace(0, 1, 41), Xc, np.tile(floor[0], (len(u), 1))])
        x = np.clip(x, x1 + 1e-7, x2 - 1e-7)

        def arc(x):
            return Yc - np.sqrt(np.maximum(R**2 - (x - Xc) ** 2, 0))

        lowest = np.interp(x, *floor)
        if upper:
            lowest = np.maximum(np.interp(x, *np.transpose(site.natural)), site.H)
        pokes = (ground[:, 0] > x1 + 1e-9) & (ground[:, 0] < x2 - 1e-9) & (arc(ground[:, 0]) > ground[:, 1])
        fits = (x2 - x1 > 0.05)[:, 0] & (arc(x) >= lowest - 1e-9).all(axis=1) & ~pokes.any(axis=1)
        if upper:
            fits &= (np.interp(x, *ground.T) - arc(x)).max(axis=1) > 1
        Fs = np.full(len(u), np.inf)
        Fs[fits] = analysis.factors(arcs[fits])
        return Fs

    arcs = circles(_closing_in(factors, 3, count))
    Fs = wall_analysis(site, case, layers, reach=2).factors(arcs) if len(arcs) else [np.inf]
    return min(Fs), arcs[np.argmin(Fs)] if len(arcs) else None


def attack_by_planes(site, case, layers, stratum, count=3000):
    """(Fs, points) over three planes whose middle one runs in a stratum, no farther than the method's reach."""
    analysis = replace(wall_analysis(site, case, layers), slice_count=20, most_corners=20, rough=True)
    ground = analysis.section.ground
    top, under = (np.array(site.ground_tops[k]).T for k in (stratum, stratum + 1))
    reach, back = 2 * (ground[:, 1].max() - under[1].min()), max(layer.end for layer in layers)

    run = 0.5 * min(min(layers).end, site.H)

    def planes(u):
        xa, xb = (
            -reach * u[:, 0] ** 3 + 0.5 * back * (1 - u[:, 0]) ** 3,
            run + (back + reach - run) * u[:, 1] ** 2,
        )
        ya, yb = (
            np.interp(x, *under) + (1e-3 + 0.99 * share**3) * (np.interp(x, *top) - np.interp(x, *under))
            for x, share in ((xa, u[:, 2]), (xb, u[:, 3]))
        )
        x1 = np.minimum(xa - (np.interp(xa, *ground.T) - ya + 0.1) * (0.5 + 6 * u[:, 4] ** 2), -1e-6)
        x2 = np.maximum(xb + (np.interp(xb, *ground.T) - yb) * (0.2 + 3 * u[:, 5] ** 2), site.crest + 1e-6)
        y1, y2 = np.interp([x1, x2], *ground.T)
        return np.column_stack([x1, xa, xb, x2]), np.column_stack([y1, ya, yb, y2])

    def factors(u):
        X, Y = planes(u)
        fits = (
            (np.diff(X) > 0.2).all(axis=1)
            & (X[:, 2] - X[:, 1] > run)
            & (X[:, 0] > ground[0, 0])
            & (X[:, 3] < ground[-1, 0])
        )
        slopes = np.diff(Y) / np.maximum(np.diff(X), 0.2)
        turns = np.diff(np.arctan(slopes))
        fits &= ((turns >= 0) & (turns < 1.2)).all(axis=1)
        for (x, y), side in ((ground.T, 1), (np.array(site.floor).T, -1)):
            path = np.max(Y[:, :3, None] + slopes[:, :, None] * (x - X[:, :3, None]), axis=1)
            fits &= ~((side * (path - y) > 0) & (x > X[:, :1]) & (x < X[:, 3:])).any(axis=1)
        Fs = np.full(len(u), np.inf)
        Fs[fits] = path_factors(analysis, X[fits], Y[fits])
        return Fs

    X, Y = planes(_closing_in(factors, 6, count))
    Fs = path_factors(wall_analysis(site, case, layers), X, Y)
    return (Fs.min(), np.array([X, Y])[:, Fs.argmin()].T) if len(X) else (np.inf, None)


def _closing_in(factors, size, count, kept=12):
    """The best points of the unit cube."""
    random = np.random.default_rng(0)
    u = random.random((count, size))
    Fs = factors(u)
    for radius in 0.08 * 0.6 ** np.arange(9):
        best = np.argsort(Fs)[:kept]
        near = (
            np.repeat(u[best], count // 120, axis=0)
            + radius * random.normal(size=(kept * (count // 120), size))
        ).clip(0, 1)
        u, Fs = np.vstack([u[best], near]), np.append(Fs[best], factors(near))
    best = np.argsort(Fs)[:kept]
    return u[best[np.isfinite(Fs[best])]]
