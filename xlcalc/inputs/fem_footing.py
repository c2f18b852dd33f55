"""The inputs of a plate on reinforced ground."""

from collections.abc import Iterator

from xlcalc.inputs import fem
from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Values
from xlcalc.methods.fem.footing import Footing

GROUND = Group("地盤", (
    Field("in_ground_width", "地盤の全幅", "", "m", 0.05, 1000),
    Field("in_ground_depth", "地盤の厚さ", "", "m", 0.02, 500),
    *(field.but(optional=True) if name in fem.NONLINEAR else field for name, field in fem.SOIL.items()),
))  # fmt: skip
LOAD = Group("載荷", (
    Field("in_B", "載荷幅", "B", "m", 0.01, 100),
    Field("in_settlement", "載荷板の沈下量", "S", "m", 0, 10, above=True, optional=True, digits=4, note="剛な板の強制変位"),
    Field("in_pressure", "載荷圧", "q", "kN/m²", 0, 100_000, above=True, optional=True, digits=1, note="等分布荷重。沈下量とどちらか一方"),
    Field("in_plate", "載荷板の底面", type="choice", choices={"rough": "粗", "smooth": "滑"}, default="rough", note="粗は板の下の水平変位を止める"),
))  # fmt: skip
GRID = Group("補強材", (
    Field("in_L", "敷設長（全長）", "L", "m", 0.01, 1000),
    Field("in_D", "最上段の敷設深さ", "D", "m", 0.002, 500),
    Field("in_layers", "段数", "", "段", 1, fem.MOST_LAYERS, default=1, type="integer", note="上から数える"),
    Field("in_spacing", "鉛直間隔", "", "m", 0.002, 100, optional=True, note="2段以上のとき"),
    fem.EA,
))  # fmt: skip
JOINT = Group(
    "土と補強材の相互作用", (*fem.JOINT.values(), fem.KN), "引抜き試験の整理（pullout）で求められる。"
)
SETTINGS = Group("解析の設定", fem.SETTINGS, seldom=True)


def footing_of(values: Values) -> Footing:
    return Footing(
        width=values["in_ground_width"],
        depth=values["in_ground_depth"],
        B=values["in_B"],
        L=values["in_L"],
        depths=tuple(values["in_D"] + k * (values["in_spacing"] or 0.0) for k in range(values["in_layers"])),
        soil=fem.soil_of(fem.constants_of(values)),
        settlement=values["in_settlement"],
        pressure=values["in_pressure"] or 0.0,
        rough=values["in_plate"] == "rough",
        **fem.shared_arguments(values),
    )


def _rules(values: Values) -> Iterator[Problem]:
    problems = [*fem.soil_problems(values), *_shape_problems(values)]
    yield from problems or fem.model_problems(values, footing_of(values), values["in_layers"])


def _shape_problems(values: Values) -> Iterator[Problem]:
    settlement, depth = values["in_settlement"], values["in_ground_depth"]
    if settlement is None and values["in_pressure"] is None:
        yield Problem("in_settlement", "is blank, and so is in_pressure", "沈下量か載荷圧を入力してください")
    elif settlement is not None and values["in_pressure"] is not None:
        yield Problem(
            "in_pressure",
            "is given with in_settlement; give one",
            "沈下量と載荷圧はどちらか一方にしてください",
        )
    if (settlement or 0) > (most := min(values["in_B"], depth) / 2):
        yield Problem(
            "in_settlement",
            f"is beyond the small displacements that are analysed (up to {most:g} m); the unit is m, not mm",
            f"微小変形の範囲（{most:g} m 以下）を超えています。単位は m です",
        )
    for name in ("in_B", "in_L"):
        if values[name] >= values["in_ground_width"]:
            yield Problem(name, "must be less than in_ground_width", "地盤の全幅より小さくしてください")
    if values["in_layers"] > 1 and values["in_spacing"] is None:
        yield Problem(
            "in_spacing", "is blank, but there are several layers", "2段以上のときは入力してください"
        )
    elif values["in_D"] + (values["in_layers"] - 1) * (values["in_spacing"] or 0.0) > depth - 1e-6:
        yield Problem(
            "in_D", "puts a layer at or below the ground's base", "補強材が地盤の底面より下になります"
        )


FORM = Form(
    "fem_footing",
    "補強地盤の有限要素解析",
    (GROUND, LOAD, GRID, JOINT, SETTINGS, COVER),
    _rules,
    lambda values, progress: fem.analysis(footing_of(values), values, progress),
)
