"""The inputs and results that both finite-element kinds share."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from xlcalc.inputs.fields import Field, Problem, Progress, Values
from xlcalc.methods.fem.embankment import Embankment
from xlcalc.methods.fem.footing import Footing
from xlcalc.methods.fem.materials import RIGID, Interface, Soil
from xlcalc.methods.fem.mesh import Contact
from xlcalc.methods.fem.model import MOST_ELEMENT_STEPS, MOST_ELEMENTS
from xlcalc.methods.rounding import printed
from xlcalc.moved import forward

if TYPE_CHECKING:
    from xlcalc.methods.fem.study import Run

NOT_CONVERGED, STALE = "未収束", "要再解析"
MOST_LAYERS = 20
MOST_TRUSSES = 500  # in one grid
CONTACTS: dict[Contact, str] = {"joint": "提案法", "bonded": "通常法", "none": "無補強"}

SOIL = {
    "gamma": Field("in_gamma", "単位体積重量", "γ", "kN/m³", 0, 30, digits=2),
    "nu": Field("in_nu", "ポアソン比", "ν", "", 0, 0.49),
    "K": Field("in_K", "剛性の係数", "K", "", 1, 100_000, digits=1),
    "n": Field("in_n", "拘束圧の指数", "n", "", 0, 1.5, digits=2),
    "Rf": Field("in_Rf", "破壊比", "Rf", "", 0, 1, digits=2),
    "c": Field("in_c", "粘着力", "c", "kN/m²", 0, 5000, digits=2),
    "phi": Field("in_phi", "内部摩擦角", "φ", "°", 0, 60, digits=2),
    "E": Field(
        "in_E",
        "変形係数",
        "E",
        "kN/m²",
        10,
        1e8,
        optional=True,
        digits=0,
        note="入力すれば線形弾性とし、K～φ は使わない",
    ),
}
NONLINEAR = ("K", "n", "Rf", "c", "phi")
JOINT = {
    "Ksi": Field("in_Ksi", "初期せん断剛性", "Ksi", "kN/m³", 1, 1e9, digits=0),
    "c0": Field("in_c0", "τ0 の付着力", "c0", "kN/m²", 0, 1000, digits=2),
    "delta0": Field("in_delta0", "τ0 の摩擦角", "δ0", "°", 0, 60, digits=2),
    "c1": Field("in_c1", "τ1,ult の付着力", "c1", "kN/m²", 0, 1000, digits=2),
    "delta1": Field("in_delta1", "τ1,ult の摩擦角", "δ1", "°", 0, 60, digits=2),
}
KN = Field("in_Kn", "鉛直剛性", "Kn", "kN/m³", 1e3, 1e12, default=RIGID, digits=0)
EA = Field("in_EA", "補強材の引張剛性", "EA", "kN/m", 0, 1e7, above=True, digits=1)
SETTINGS = (
    Field("in_interface", "解析法", type="choice", choices={str(k): v for k, v in CONTACTS.items()},
          default="joint", note="提案法はジョイント要素あり、通常法は完全付着"),
    Field("in_compare", "3つの解析法の比較", type="choice", choices={"on": "する", "off": "しない"}, default="on"),
    Field("in_volume", "体積変化の扱い", type="choice", choices={"constant_nu": "ポアソン比一定", "constant_bulk": "体積弾性係数一定"},
          default="constant_nu", note="結果を最も左右する。両方で確かめるとよい"),
    Field("in_K0", "静止土圧係数", "K0", "", 0.1, 3, optional=True, note="空欄なら ν/(1－ν)"),
    Field("in_fineness", "メッシュの細かさ", "", "", 0.25, 10, default=1.0, digits=2, note="2 にすると縦横とも約2倍に分割"),
    Field("in_steps", "載荷ステップ数", "", "", 1, 1000, default=40, type="integer"),
    Field("in_shown_layer", "図示する補強材", "", "段目", 1, MOST_LAYERS, default=1, type="integer"),
)  # fmt: skip


def soil_of(constants: Mapping[str, Any]) -> Soil:
    if constants["E"] is not None:
        return Soil.elastic(constants["gamma"], constants["nu"], constants["E"])
    return Soil(*(constants[name] for name in Soil._fields))


def constants_of(values: Values, prefix: str = "in_", row: int | None = None) -> dict[str, Any]:
    return {name: values[prefix + name] if row is None else values[prefix + name][row] for name in SOIL}


def shared_arguments(values: Values) -> dict[str, Any]:
    interface = Interface(*(values[f"in_{name}"] for name in Interface._fields))
    return {"interface": interface} | {
        n: values[f"in_{n}"] for n in ("EA", "K0", "volume", "fineness", "steps")
    }


def soil_problems(values: Values, prefix: str = "in_", row: int | None = None) -> Iterator[Problem]:
    constants = constants_of(values, prefix, row)
    if constants["E"] is None:
        for name in NONLINEAR:
            if constants[name] is None:
                yield Problem(prefix + name, f"is blank, and so is {prefix}E", "未入力です", row)
        if constants["c"] == constants["phi"] == 0:
            yield Problem(
                prefix + "c",
                f"is 0, and so is {prefix}phi: the soil has no strength",
                "c と φ がともに 0 です",
                row,
            )


def model_problems(values: Values, problem: Footing | Embankment, layers: int) -> Iterator[Problem]:
    """Found from the mesh's lines alone, before anything large is built."""
    count, columns = problem.element_count, len(problem.lines[0])
    if count > MOST_ELEMENTS or columns > MOST_TRUSSES:
        yield Problem(
            "in_fineness",
            f"gives {count:,} elements in {columns} columns; the limits are {MOST_ELEMENTS:,} and {MOST_TRUSSES}",
            f"要素が多すぎます（{count:,} 個、横 {columns} 列。上限は {MOST_ELEMENTS:,} 個、{MOST_TRUSSES} 列）",
        )
    elif count * problem.steps > MOST_ELEMENT_STEPS:
        most = MOST_ELEMENT_STEPS // count
        yield Problem(
            "in_steps",
            f"is beyond the limit of {most} for {count:,} elements",
            f"要素 {count:,} 個では {most} 以下にしてください",
        )
    if values["in_shown_layer"] > layers:
        yield Problem("in_shown_layer", f"is beyond the {layers} layer(s)", f"補強材は {layers} 段です")
    if values["in_interface"] == "joint" and not problem.interface.limit(1.0):
        yield Problem(
            "in_c1",
            "is 0, as are in_c0, in_delta0 and in_delta1: nothing holds the grid",
            "付着力と摩擦角がすべて 0 です",
        )


def analysis(problem: Footing | Embankment, values: Values, progress: Progress) -> "dict[Contact, Run]":
    from xlcalc.methods.fem.study import study

    return study(
        problem, list(CONTACTS) if values["in_compare"] == "on" else [values["in_interface"]], progress
    )


def figures_of(run: "Run") -> dict[str, Any]:
    """What the report says of a run, by the name after out_. Strains are plain ratios."""
    strain, shears = run.end.strain, run.shears
    return {
        "converged": int(run.converged),
        "done": printed(run.end.done, 6),
        "q": printed(run.end.load, 3),
        "settlement_max": printed(run.end.settlement, 7),
        "heave_max": printed(max(run.end.rise.max(), 0.0), 7),
        "sway_max": printed(abs(run.u[:, 0]).max(), 7),
        "grid_strain_max": printed(strain.max(), 9) if len(strain) else None,
        "grid_strain_min": printed(strain.min(), 9) if len(strain) else None,
        "shear_ratio": printed(max(shear.used for shear in shears), 3) if shears else None,
        "plastic_area": printed(run.plastic_area, 6),
        "elements": len(run.mesh.quads),
        "cuts": run.cuts,
        "floored_elements": run.floored,
        "open_joints": sum(int((shear.sigma_n < 0).sum()) for shear in shears) if shears else None,
    }


def grid_columns(run: "Run", values: Values) -> tuple[list[float], list[float]]:
    """out_grid_x and out_grid_strain."""
    if not run.mesh.grids:
        return [], []
    layer = values["in_shown_layer"] - 1
    return [printed(x, 6) for x in run.grid_x(layer)], [printed(e, 9) for e in run.grid_strain(layer)]


forward(__name__, "xlcalc.results.fem", "results")
