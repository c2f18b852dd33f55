"""The blocks of constants that an analysis leaves in its workbook: their sizes, and their content."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from xlcalc.functions.registry import Grid
from xlcalc.inputs import fem
from xlcalc.inputs.fields import Values
from xlcalc.methods.fem.mesh import Contact
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.wedge import Array
from xlcalc.reports.fem import maps
from xlcalc.reports.fem.maps import Box, View
from xlcalc.reports.kit.figure import WIDTH

if TYPE_CHECKING:
    from xlcalc.methods.fem.study import Run

FIGURES = (
    "converged", "done", "q", "settlement_max", "heave_max", "sway_max", "grid_strain_max", "grid_strain_min",
    "shear_ratio", "plastic_area", "elements", "cuts", "floored_elements", "open_joints",
)  # fmt: skip
ABOUT = ("has_grid", "has_joint", "compared", "layer", "magnification")
RUNS = ("chosen", *fem.CONTACTS)
STAGES = 4
STATIONS = (0.0, 0.25, 0.5, 0.75, 1.0)  # along the grid
SAFETY_CLASSES = (2.0, 1.5, 1.2, 1.0)  # each is painted over the one before
MAP_HEIGHT, PANELS_HEIGHT = 210, 150

_POINTS, _PER_GRID = 250, 30
_FRAMES: dict[str, Box] = {
    "chosen": (10, WIDTH - 10, 24, MAP_HEIGHT - 6),
    **{
        contact: (k * WIDTH / 3 + 4, (k + 1) * WIDTH / 3 - 4, 24, PANELS_HEIGHT - 18)
        for k, contact in enumerate(fem.CONTACTS)
    },
}

# Workbooks hold ranges of these sizes, so a block may be added but none may grow.
SHAPES: dict[str, tuple[int, int]] = {
    "fingerprint": (1, 1),
    "figures": (len(FIGURES), len(RUNS)),
    "about": (len(ABOUT), 1),
    "labels": (STAGES + len(STATIONS), 1),
    "layers": (fem.MOST_LAYERS, 4),
    "grid": (fem.MOST_TRUSSES, 2),
    **{f"{curve}_{run}": (_POINTS, 2) for curve in ("load", "strain", "surface") for run in RUNS},
    **{f"{curve}_{k}": (_POINTS, 2) for curve in ("strain", "surface") for k in range(STAGES - 1)},
    **{f"station_{k}": (_POINTS, 2) for k in range(len(STATIONS))},
    **{f"shear_{curve}": (_POINTS, 2) for curve in ("upper", "lower", "limit")},
    "mesh": (2 * (maps.MOST_COLUMNS + 1) * (maps.MOST_ROWS + 1), 2),
    "mesh_grids": (fem.MOST_LAYERS * (_PER_GRID + 1), 2),
    **{f"outline_{run}": (30, 2) for run in RUNS},
    **{f"grids_{run}": (3 * fem.MOST_LAYERS, 2) for run in RUNS},
    **{
        f"safety_{run}_{k}": (1500 if run == "chosen" else 750, 2)
        for run in RUNS
        for k in range(len(SAFETY_CLASSES))
    },
}


class Scene(NamedTuple):
    """The part of a model that its maps show, and that part's outline."""

    window: Box
    outline: Sequence[Sequence[tuple[float, float]]]


def blocks(values: Values, study: "dict[Contact, Run]", scene: Scene) -> dict[str, Grid]:
    """Every block; one that does not apply is empty, which clears it."""
    chosen, layer = study[values["in_interface"]], values["in_shown_layer"] - 1
    runs: dict[str, Run] = {"chosen": chosen} | (
        {str(k): v for k, v in study.items()} if len(study) > 1 else {}
    )
    made: dict[str, Grid] = {name: [] for name in SHAPES if name != "fingerprint"}
    figures = {name: fem.figures_of(run) for name, run in runs.items()}
    made["figures"] = [[figures.get(run, {}).get(name) for run in RUNS] for name in FIGURES]
    for name, run in runs.items():
        made |= _curves(name, run, layer) | _map(name, run, scene)
    deformed, factor = _deformed(chosen)
    made["about"] = [
        [int(bool(chosen.mesh.grids))],
        [int(bool(chosen.shears))],
        [int(len(study) > 1)],
        [layer + 1],
        [factor],
    ]
    made["grid"] = [list(row) for row in zip(*fem.grid_columns(chosen, values), strict=True)]
    made["layers"] = [_layer(chosen, k, values["in_EA"]) for k in range(len(chosen.mesh.grids))]
    return made | deformed | _course(chosen, layer) | _shear(chosen, layer)


def _curves(name: str, run: "Run", layer: int) -> dict[str, Grid]:
    curves = {
        f"load_{name}": _curve([s.load for s in run.history], _settlements(run)),
        f"surface_{name}": _curve(run.surface_x, 1000 * run.end.rise),
    }
    if run.mesh.grids:
        curves[f"strain_{name}"] = _curve(run.grid_x(layer), 100 * run.grid_strain(layer))
    return curves


def _course(run: "Run", layer: int) -> dict[str, Grid]:
    """The earlier stages of the loading, and the strain at stations along the grid throughout it."""
    done = np.array([state.done for state in run.history])
    stages = [run.history[np.abs(done - done[-1] * (k + 1) / STAGES).argmin()] for k in range(STAGES)]
    made = {"labels": [[f"S = {1000 * state.settlement:.2f} mm"] for state in stages]}
    for k, state in enumerate(stages[:-1]):
        made[f"surface_{k}"] = _curve(run.surface_x, 1000 * state.rise)
        if run.mesh.grids:
            made[f"strain_{k}"] = _curve(run.grid_x(layer), 100 * run.grid_strain(layer, state))
    for k, share in enumerate(STATIONS if run.mesh.grids else ()):
        x = run.grid_x(layer)
        truss = np.abs(x - share * x[-1]).argmin()
        made[f"station_{k}"] = _curve(
            _settlements(run), [100 * run.grid_strain(layer, s)[truss] for s in run.history]
        )
        made["labels"].append([f"x = {x[truss]:.3f} m"])
    return made


def _shear(run: "Run", layer: int) -> dict[str, Grid]:
    if not run.shears:
        return {}
    x, tau, limit, _ = run.shears[layer]
    curves = {"upper": np.abs(tau[0]), "lower": np.abs(tau[1]), "limit": limit.min(axis=0)}
    return {f"shear_{name}": _curve(x, y) for name, y in curves.items()}


def _layer(run: "Run", layer: int, EA: float) -> list[Any]:
    strain = run.grid_strain(layer)
    ratio = printed(run.shears[layer].used) if run.shears else None
    return [printed(100 * strain.max(), 4), printed(EA * strain.max()), printed(EA * strain.min()), ratio]


def _map(name: str, run: "Run", scene: Scene) -> dict[str, Grid]:
    view = View(scene.window, _FRAMES[name])
    made = {
        f"outline_{name}": view.strokes(scene.outline),
        f"grids_{name}": view.strokes(maps.grid_lines(run)),
    }
    for k, below in enumerate(SAFETY_CLASSES):
        made[f"safety_{name}_{k}"] = maps.shading(run, view, below, SHAPES[f"safety_{name}_{k}"][0])
    return made


def _deformed(run: "Run") -> tuple[dict[str, Grid], float]:
    (left, bottom), (right, top) = run.mesh.xy.min(axis=0), run.mesh.xy.max(axis=0)
    view = View((left, right, bottom, top), (14, WIDTH - 14, 8, MAP_HEIGHT - 14))
    factor = maps.magnification(run, view)
    lines = {"mesh": maps.mesh_lines(run, factor), "mesh_grids": maps.grid_lines(run, factor, _PER_GRID)}
    return {name: view.strokes(drawn) for name, drawn in lines.items()}, factor


def _settlements(run: "Run") -> list[float]:
    return [1000 * state.settlement for state in run.history]


def _curve(x: Array | Sequence[float], y: Array | Sequence[float]) -> Grid:
    return (np.round(np.column_stack([x, y])[maps.thinned(len(x), _POINTS)], 6) + 0.0).tolist()
