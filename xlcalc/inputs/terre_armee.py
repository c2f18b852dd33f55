"""The inputs of the Terre Armée wall."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from xlcalc.inputs import foundation, standards, survey
from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Table, Values, text
from xlcalc.inputs.foundation import Block
from xlcalc.inputs.mend import folded
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import Load, Site
from xlcalc.methods.terre_armee import (
    MOST_ROWS,
    LiveLoad,
    Strip,
    Wall,
    check_internal,
    reinforcement,
)
from xlcalc.moved import forward

CHECKS = {"spacing": "ストリップの水平間隔", "length": "ストリップの長さ"}
GRANULAR = 25.0  # degrees: below this φ, the fill is not what the default φ1 presumes
EVERYWHERE = 10_000.0  # m, as the far edge of the snow

PHI = Field("in_phi", "盛土材のせん断抵抗角", "φ", "°", 10, 55, digits=2)
KH = Field("in_kh", "設計水平震度", "kh", "", 0, 0.6)
F0 = Field("in_f0", "仮想壁高上端での摩擦係数", "f0*", "", 0.1, 3, default=1.5, digits=2)
PHI1 = Field("in_phi1", "土とストリップの摩擦角", "φ1", "°", 5, 55, default=36.0, digits=2)
Z0 = Field("in_Z0", "係数が一定となる深さ", "Z0", "m", 1, 20, default=6.0)

SECTION = Group("設計断面", (
    Field("in_Hw", "壁面材部分の高さ", "Hw", "m", 0.3, 40, note="ΔH の整数倍。端数は Ht に含める"),
    Field("in_Ht", "笠石コンクリートの高さ", "Ht", "m", 0, 3),
    Field("in_H1", "上載盛土の高さ", "H1", "m", 0, 40, unless="in_top_x", note="上載盛土がなければ 0。仕上がり線を入力するときは空欄"),
    Field("in_Bt", "天端の平場幅", "Bt", "m", 0, 100, optional=True, note="壁面材の前面から。H1 = 0 なら空欄可"),
    Field("in_Bb", "上載盛土の法面幅", "Bb", "m", 0, 200, optional=True, note="H1 = 0 なら空欄可"),
    Field("in_Tw", "壁面材の厚さ", "Tw", "m", 0, 1),
    Field("in_dH", "ストリップの鉛直間隔", "ΔH", "m", 0.2, 1.5, default=0.75),
    Field("in_H3", "上載盛土の荷重換算高", "H3", "m", 0, 50, optional=True, note="空欄なら計算する"),
))  # fmt: skip
SOILS = Group("土質定数・震度", (
    Field("in_gamma", "盛土材の単位体積重量", "γt", "kN/m³", 5, 30, digits=2, unless="in_fill_type"),
    PHI.but(unless="in_fill_type"),
    KH.but(unless="in_kh_level"),
    *foundation.UPPER_FILL,
))  # fmt: skip
LOADS = Group("載荷重", (
    Field("in_load_q", "活荷重", "q", "kN/m²", 0, 2000, note="なければ 0"),
    Field("in_load_XL", "活荷重の左端の位置", "XL", "m", 0, 500, optional=True, note="壁面材の前面から"),
    Field("in_load_YL", "活荷重の左端の高さ", "YL", "m", 0, 40, optional=True, note="笠石の天端から。空欄なら地表面"),
    Field("in_load_XR", "活荷重の右端の位置", "XR", "m", 0, 500, optional=True),
    Field("in_load_YR", "活荷重の右端の高さ", "YR", "m", 0, 40, optional=True),
    Field("in_snow_q", "雪荷重などの上載荷重", "w", "kN/m²", 0, 500, optional=True, note="全面に載せ、地震時にも見込む"),
    text("in_snow_name", "その荷重の名称"),
), link="載荷重")  # fmt: skip
CRITERIA = Group("安全率・摩擦係数", (
    Field("in_alpha_eq", "地震時の土圧増加係数", "α", "", 0.5, 3, default=1.4),
    Field("in_Fs_pull", "引抜けの安全率（常時）", "Fs", "", 1, 10, default=2.0),
    Field("in_Fs_pull_eq", "引抜けの安全率（地震時）", "Fs", "", 1, 10, default=1.2),
    F0,
    PHI1,
    Z0,
), seldom=True)  # fmt: skip
MODEL = Field(
    "in_slip_model", "全体安定での補強効果", type="choice", default="strips",
    choices={"strips": "ストリップの抵抗力", "cohesion": "見かけの粘着力"}, note="見かけの粘着力は Schlosser と Long による",
)  # fmt: skip

# For each part, the direct inputs that override the columns of its table.
PARTS = {
    "strip": {
        "b": Field("in_strip_b", "ストリップの幅", "b", "mm", 10, 500, optional=True, digits=1),
        "t": Field("in_strip_t", "ストリップの板厚", "t", "mm", 1, 50, optional=True, digits=1),
        "sigma_a": Field(
            "in_sigma_a", "許容引張応力度（常時）", "σa", "N/mm²", 10, 2000, optional=True, digits=1
        ),
        "sigma_a_eq": Field(
            "in_sigma_a_eq", "許容引張応力度（地震時）", "σa", "N/mm²", 10, 3000, optional=True, digits=1
        ),
        "price": Field("in_strip_price", "ストリップの単価", "", "円/m", 0, 1e6, optional=True, digits=0),
    },
    "bolt": {
        "d": Field("in_bolt_d", "ボルトの呼び径", "d", "mm", 4, 60, optional=True, digits=1),
        "Ae": Field("in_bolt_Ae", "ねじ部の有効断面積", "Ae", "mm²", 5, 3000, optional=True, digits=1),
        "tau_a": Field(
            "in_tau_a", "許容せん断応力度（常時）", "τa", "N/mm²", 10, 2000, optional=True, digits=1
        ),
        "tau_a_eq": Field(
            "in_tau_a_eq", "許容せん断応力度（地震時）", "τa", "N/mm²", 10, 3000, optional=True, digits=1
        ),
    },
}
MEMBERS = Group("ストリップとボルト", (
    Field("in_strip", "ストリップの種別", type="text", optional=True, picks="in_strips_name"),
    *PARTS["strip"].values(),
    Field("in_corrosion", "腐食代", "Cm", "mm", 0, 10, default=1.0, digits=1),
    Field("in_bolt", "ボルトの種別", type="text", optional=True, picks="in_bolts_name"),
    *PARTS["bolt"].values(),
    Field("in_bolt_count", "取付けボルトの本数", "n", "本", 1, 8, default=1, type="integer"),
    Field("in_bolt_across", "幅方向のボルト本数", "n'", "本", 1, 4, default=1, type="integer"),
    Field("in_bolt_planes", "ボルトのせん断面の数", "j", "箇所", 1, 2, default=2, type="integer"),
    *foundation.connection_fields("kN/本"),
    MODEL,
), link="部材", note="種別を「ストリップの表」「ボルトの表」から選ぶ。数値を直接入力した項目は、表の値より優先する。")  # fmt: skip


def _catalogue(part: str, title: str, note: str, *entries: tuple[Any, ...]) -> Table:
    columns = (field.but(name=f"in_{part}s_{key}") for key, field in PARTS[part].items())
    return Table(
        title,
        (Field(f"in_{part}s_name", "種別", type="text"), *columns),
        6,
        default=entries,
        optional=True,
        note=note,
        seldom=True,
    )


STRIPS = _catalogue(
    "strip", "ストリップの表", "初期値は「補強土（テールアルメ）壁工法 設計・施工マニュアル」の計算例による。行は自由に足せる。",
    ("高強度リブ付き", 60.0, 4.0, 185.0, 277.5, None),
)  # fmt: skip
BOLTS = _catalogue("bolt", "ボルトの表", "初期値は同じ計算例による。", ("M12", 12.0, 84.3, 200.0, 300.0))
ADOPTED = Table("採用するストリップ", (
    Field("in_row_length", "採用長", "L", "m", 0.1, 200, optional=True),
    Field("in_row_spacing", "採用水平間隔", "ΔB", "m", 0.05, 3, optional=True),
), capacity=MOST_ROWS, gaps="keep", optional=True, link="各段の採用値", note="No は上からの段番号。入力した値は照査し、空欄は計算で決める。")  # fmt: skip
DESIGN = Group("自動設計", (
    Field("in_design_L_limit", "ストリップ長の上限", "", "m", 1, 200, optional=True, note="用地などの制約がなければ空欄"),
))  # fmt: skip


def wall_of(values: Values) -> Wall:
    """Derived lengths grow with the water that they reach, so the two are settled together."""
    site = site_of(values)
    wall = replace(_alone(values), cover=site.cover, H1=printed(max(y for _, y in site.fill_top) - site.H, 9))
    while site.water_line:
        water = printed(site.water_height(max(row.L for row in check_internal(wall))))
        if water <= wall.water:
            break
        wall = replace(wall, water=water)
    return wall


def _alone(values: Values) -> Wall:
    """The wall before its site's surface and water are read."""

    def pair(name: str) -> tuple[float, float]:
        return values[f"in_{name}"], values[f"in_{name}_eq"]

    def each(names: str) -> list[Any]:
        return [values[f"in_{name}"] for name in names.split()]

    b, t, corrosion, d, Ae, across, count, planes = each(
        "strip_b strip_t corrosion bolt_d bolt_Ae bolt_across bolt_count bolt_planes"
    )
    same_name = "Hw Ht Tw gamma phi gamma_fill kh dH alpha_eq Fs_pull Fs_pull_eq f0 phi1 Z0"
    return Wall(
        strip=Strip(b, t, corrosion, d, Ae, pair("sigma_a"), pair("tau_a"), across, count, planes),
        load=LiveLoad(*each("load_q load_XL load_XR load_YL load_YR")) if values["in_load_q"] else None,
        connection=foundation.connection_of(values),
        H1=values["in_H1"] or 0.0,
        Bt=values["in_Bt"] or 0.0,
        Bb=values["in_Bb"] or 0.0,
        w=values["in_snow_q"] or 0.0,
        given_H3=values["in_H3"],
        lengths=tuple(values["in_row_length"]),
        spacings=tuple(values["in_row_spacing"]),
        **dict(zip(same_name.split(), each(same_name), strict=True)),
    )


def site_of(values: Values) -> Site:
    wall = _alone(values)
    loads = (
        [Load(wall.load.q, wall.load.XL - wall.Tw, wall.load.XR - wall.Tw, False, False)] if wall.load else []
    )
    loads += [Load(wall.w, 0.0, EVERYWHERE, False, True)] if wall.w else []
    n1 = wall.Bb / wall.H1 if wall.H1 else 0.0
    soil = Soil(wall.gamma, wall.phi, 0.0)
    return foundation.site_of(
        values, soil, wall.gamma_fill, tuple(loads), H=wall.H, n=0.0, H1=wall.H1, n1=n1, berm=wall.berm,
        apparent_cohesion=values["in_slip_model"] == "cohesion",
    )  # fmt: skip


def block_of(values: Values) -> Block:
    wall = wall_of(values)
    checked = check_internal(wall)
    return Block(site_of(values), (reinforcement(wall, checked, False), reinforcement(wall, checked, True)))


def _rules(values: Values) -> Iterator[Problem]:
    problems = list(_rules_for_any_layout(values))
    if not problems and (values["in_stratum_x"] or values["in_top_x"]):
        block = block_of(values)
        problems += survey.block_problems(values, block.site, block.layers[0])
    yield from problems


def _rules_for_any_layout(values: Values) -> Iterator[Problem]:
    """Also fills in the upper fill's unit weight."""
    problems = [
        *standards.filled_in(values),
        *survey.line_problems(values, ("in_H1", "in_Bt", "in_Bb")),
        *foundation.connection_problems(values),
        *_needed(values),
        *_picked(values, "strip"),
        *_picked(values, "bolt"),
    ]
    values["in_gamma_fill"] = values["in_gamma_fill"] or values["in_gamma"]
    yield from problems or (
        *_proportions(values, _alone(values)),
        *foundation.site_problems(values, site_of(values)),
    )


def _needed(values: Values) -> Iterator[Problem]:
    for cause, what, names in (
        ("in_H1", "上載盛土", ("in_Bt", "in_Bb")),
        ("in_load_q", "活荷重", ("in_load_XL", "in_load_XR")),
    ):
        for name in names:
            if values[cause] and values[name] is None:
                yield Problem(
                    name, f"is blank, but is needed when {cause} > 0", f"{what}があるときは入力してください"
                )


def _picked(values: Values, part: str) -> Iterator[Problem]:
    """Also fills each blank direct value from the table, for the sheet and the method to use."""
    name = values[f"in_{part}"]
    matches = [
        row
        for row, listed in enumerate(values[f"in_{part}s_name"])
        if name and folded(listed) == folded(name)
    ]
    if name and len(matches) != 1:
        cause = (
            ("is in the table twice", "表に同じ種別が2つあります")
            if matches
            else ("is not in the table", "表にない種別です")
        )
        yield Problem(f"in_{part}", f"'{name}' {cause[0]}", cause[1])
        return
    for key, field in PARTS[part].items():
        if values[field.name] is None and matches:
            values[field.name] = values[f"in_{part}s_{key}"][matches[0]]
        if values[field.name] is None and key != "price":
            yield Problem(
                field.name,
                f"is blank, and in_{part} does not supply it",
                "値を入力するか、種別を選んでください",
            )


def _proportions(values: Values, wall: Wall) -> Iterator[Problem]:
    strip, count = wall.strip, wall.row_count
    if count > MOST_ROWS:
        yield Problem(
            "in_Hw",
            f"needs {count} rows of strips; the limit is {MOST_ROWS}",
            f"ストリップが {MOST_ROWS} 段を超えます",
        )
    elif (count - 0.5) * wall.dH > wall.Hw + 1e-9:
        cause = f"leaves the bottom {wall.Hw % wall.dH:.3f} m with no strip; make it a multiple of in_dH"
        yield Problem("in_Hw", cause, "最下部にストリップが入りません。ΔH の整数倍にしてください")
    if wall.phi < GRANULAR and wall.phi1 > wall.phi:
        cause = f"{wall.phi1:g} is above the fill's own φ, {wall.phi:g}: the default presumes granular fill, so enter a tested value"
        yield Problem(
            "in_phi1",
            cause,
            "盛土材の φ を超えています。既定値は砂質の盛土材のものなので、試験値を入力してください",
        )
    if wall.load and wall.Tw > wall.load.XL:
        yield Problem(
            "in_load_XL", "is in front of the back of the panel", "壁面材の厚さ Tw 以上にしてください"
        )
    if wall.load and wall.load.XR - wall.load.XL < 0.001:
        yield Problem("in_load_XR", "is not beyond in_load_XL", "左端より大きくしてください")
    if strip.t - strip.corrosion < 0.1:
        yield Problem("in_corrosion", "leaves no thickness of strip", "板厚より小さくしてください")
    if strip.b - strip.bolts_across * (3 + strip.d) < 1:
        yield Problem(
            "in_bolt_d", "the bolt holes leave no width of strip", "ボルト孔でストリップの幅がなくなります"
        )
    if strip.bolts_across > strip.bolts:
        yield Problem("in_bolt_across", "is more than in_bolt_count", "取付けボルトの本数以下にしてください")
    for name in ("in_row_length", "in_row_spacing"):
        for row, adopted in enumerate(values[name]):
            if row >= count and adopted is not None:
                yield Problem(
                    name, f"is below the wall's {count} rows", f"ストリップは {count} 段までです", row
                )


FORM = Form(
    "terre_armee",
    "テールアルメ壁",
    (
        SECTION, SOILS, standards.STANDARDS, LOADS, CRITERIA, *foundation.SECTIONS, COVER, MEMBERS,
        STRIPS, BOLTS, DESIGN, ADOPTED, *survey.TABLES,
    ),
    _rules,
)  # fmt: skip
BEFORE_LAYOUT = replace(FORM, rules=_rules_for_any_layout)


forward(__name__, "xlcalc.results.terre_armee", "quantities")
