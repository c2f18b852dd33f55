"""The inputs of a reinforced fill on layered ground."""

from collections.abc import Iterator

from xlcalc.inputs import fem
from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Table, Values, rows, text
from xlcalc.methods.fem.embankment import Embankment

# Tables 2, 7 and 8 of「ジオグリッドで補強された粘性土地盤の解析的評価」.
_PUBLISHED = ("gamma", "nu", *fem.NONLINEAR, *fem.JOINT)
FILLS = {
    "siltstone": (15.2, 0.333, 560.0, 0.44, 0.90, 9.6, 28.9, 3822.0, 3.8, 5.0, 4.7, 21.9),
    "weathered_rock": (14.2, 0.333, 408.0, 0.30, 0.89, 21.9, 11.6, 2548.0, 1.5, 2.8, 7.4, 10.1),
}
_OVERRIDE = "空欄は、選んだ盛土材の文献値になる。入力した値が優先する。"

SHAPE = Group("盛土の形状", (
    Field("in_H", "盛土高", "H", "m", 0.2, 40),
    Field("in_slope", "のり面勾配 1:n", "n", "", 0, 5, type="slope", digits=2),
    Field("in_front", "のり尻より前の解析範囲", "", "m", 0.2, 500, optional=True, note="空欄なら 3H"),
    Field("in_back", "のり肩より後ろの解析範囲", "", "m", 0.2, 500, optional=True, note="空欄なら 最長の敷設長 ＋ 2H"),
    Field("in_lifts", "盛立ての段数", "", "段", 1, 40, default=1, type="integer", note="1 なら自重を一度に載せる"),
))  # fmt: skip
FILL = Group("盛土材", (
    Field("in_fill", "盛土材の種類", type="choice", choices={"siltstone": "シルト岩ずり", "weathered_rock": "風化岩", "direct": "直接入力"}, default="direct"),
    *(field.but(optional=True) for field in fem.SOIL.values()),
), _OVERRIDE)  # fmt: skip
JOINT = Group(
    "土と補強材の相互作用",
    (fem.EA, *(field.but(optional=True) for field in fem.JOINT.values()), fem.KN),
    _OVERRIDE,
)
SETTINGS = Group("解析の設定", fem.SETTINGS, seldom=True)
LAYERS = Table("補強材の配置", (
    Field("in_layer_height", "敷設高さ", "", "m", 0, 40),
    Field("in_layer_length", "敷設長", "L", "m", 0.1, 200),
), fem.MOST_LAYERS, min_rows=1, note="下の段から順に。高さはのり尻から、長さはのり面から測る。")  # fmt: skip
STRATA = Table("基礎地盤", (
    text("in_stratum_name", "土質名"),
    Field("in_stratum_thickness", "層厚", "", "m", 0.02, 200),
    *(field.but(name=f"in_stratum_{name}", optional=name not in ("gamma", "nu")) for name, field in fem.SOIL.items()),
), 10, min_rows=1, note="上の層から順に。E を入力した層は線形弾性とし、K～φ は使わない。")  # fmt: skip


def embankment_of(values: Values) -> Embankment:
    strata = (
        (thickness, fem.soil_of(fem.constants_of(values, "in_stratum_", row)))
        for row, thickness in enumerate(values["in_stratum_thickness"])
    )
    return Embankment(
        layers=tuple(rows(values, "in_layer_height", "in_layer_length")),
        fill=fem.soil_of(fem.constants_of(values)),
        strata=tuple(strata),
        **{name: values[f"in_{name}"] for name in ("H", "slope", "front", "back", "lifts")},
        **fem.shared_arguments(values),
    )


def _rules(values: Values) -> Iterator[Problem]:
    H, longest = values["in_H"], max(values["in_layer_length"])
    fallbacks = dict(zip(_PUBLISHED, FILLS.get(values["in_fill"], ()), strict=False))
    for name, fallback in (fallbacks | {"front": round(3 * H, 6), "back": round(longest + 2 * H, 6)}).items():
        if values[f"in_{name}"] is None:
            values[f"in_{name}"] = fallback
    problems = [*_constant_problems(values), *_shape_problems(values)]
    yield from problems or fem.model_problems(values, embankment_of(values), len(values["in_layer_height"]))


def _constant_problems(values: Values) -> Iterator[Problem]:
    for name in ("gamma", "nu", *fem.JOINT):
        if values[f"in_{name}"] is None:
            yield Problem(f"in_{name}", "is blank, and in_fill does not supply it", "未入力です")
    if values["in_gamma"] == 0:
        yield Problem("in_gamma", "is 0, so the fill is no load", "0 より大きくしてください")
    yield from fem.soil_problems(values)
    for row in range(len(values["in_stratum_thickness"])):
        yield from fem.soil_problems(values, "in_stratum_", row)


def _shape_problems(values: Values) -> Iterator[Problem]:
    heights = values["in_layer_height"]
    for row, height in enumerate(heights):
        if height > values["in_H"] - 1e-3:
            yield Problem(
                "in_layer_height", "must be below the top of the fill", "盛土高より低くしてください", row
            )
        elif row and height < heights[row - 1] + 1e-3:
            yield Problem(
                "in_layer_height", "must be above the row before it", "前の行より高くしてください", row
            )
    if values["in_back"] < max(values["in_layer_length"]) + 0.1:
        yield Problem(
            "in_back",
            "must be 0.1 m or more beyond the longest layer",
            "最長の敷設長より 0.1 m 以上大きくしてください",
        )


FORM = Form(
    "fem_embankment",
    "補強盛土の有限要素解析",
    (SHAPE, FILL, JOINT, SETTINGS, LAYERS, STRATA, COVER),
    _rules,
    lambda values, progress: fem.analysis(embankment_of(values), values, progress),
)
