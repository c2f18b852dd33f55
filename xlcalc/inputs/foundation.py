"""The inputs of a wall's site and of its external and overall checks, which both kinds of wall share."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from xlcalc.inputs import survey
from xlcalc.inputs.fields import Field, Group, Problem, Table, Values, rows
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import STANDARD_GRADIENT, Criteria, Load, Site
from xlcalc.moved import forward

NOT_CHECKED = "未検討"
CASES = {"": "常時", "_eq": "地震時"}
EXTERNAL_CHECKS = {"sliding": "滑動", "overturning": "転倒", "bearing": "支持力"}
OVERALL_CHECK = "全体安定（円弧すべり）"
CHECKS = {
    "connection": "壁面材との連結",
    **EXTERNAL_CHECKS,
    "sheet": "補強材に沿う滑動",
    "slip": OVERALL_CHECK,
    "face": "壁面に抜ける円弧すべり",
    "path": "弱層に沿うすべり",
    "upper": "上載盛土の法面",
}
PARTS = {"external": ("sliding", "overturning", "bearing", "sheet"), "overall": ("slip", "path", "upper")}

METHOD = Field(
    "in_slip_method", "全体安定の計算法", type="choice", default="modified_fellenius",
    choices={"modified_fellenius": "修正フェレニウス法", "fellenius": "フェレニウス法", "bishop": "簡易ビショップ法", "spencer": "スペンサー法"},
)  # fmt: skip
_SWITCH = {"on": "する", "off": "しない"}

STRATA = Table("基礎地盤（外的安定・全体安定）", (
    Field("in_ground_thickness", "層厚", "", "m", 0.01, 100, unless="in_stratum_x"),
    Field("in_ground_gamma", "単位体積重量", "γ", "kN/m³", 5, 30, digits=1),
    Field("in_ground_phi", "せん断抵抗角", "φ", "°", 0, 50, digits=1),
    Field("in_ground_c", "粘着力", "c", "kN/m²", 0, 5000, digits=1),
), capacity=survey.MOST_STRATA, optional=True, link="基礎地盤", note=(
    "壁の底面から下へ順に、すべりが及ばない硬い層の上面まで。傾いた地層は、層厚を空欄にして地層線に入力する。"
    "表が空欄なら外的安定・全体安定は「未検討」。"
))  # fmt: skip
UPPER_FILL = (
    Field("in_gamma_fill", "上載盛土の単位体積重量", "γb", "kN/m³", 5, 30, optional=True, digits=2, note="空欄なら盛土材と同じ"),
    Field("in_phi_fill", "上載盛土のせん断抵抗角", "φb", "°", 0, 55, optional=True, digits=1, note="空欄なら盛土材と同じ"),
    Field("in_c_fill", "上載盛土の粘着力", "cb", "kN/m²", 0, 500, optional=True, digits=1, note="空欄なら盛土材と同じ"),
)  # fmt: skip
SURROUNDINGS = Group("背面土・底面・地下水", (
    Field("in_back_gamma", "背面土の単位体積重量", "γ", "kN/m³", 5, 30, optional=True, digits=1, note="空欄なら盛土材と同じ"),
    Field("in_back_phi", "背面土のせん断抵抗角", "φ", "°", 0, 55, optional=True, digits=1, note="空欄なら盛土材と同じ"),
    Field("in_back_c", "背面土の粘着力", "c", "kN/m²", 0, 500, optional=True, digits=1, note="空欄なら 0"),
    Field("in_cut_phi", "切土面の摩擦角", "δc", "°", 0, 55, optional=True, digits=1, note="空欄なら背面土と地山の弱い方の強度"),
    Field("in_Df", "根入れ深さ", "Df", "m", 0, 10, optional=True, note="支持力にだけ見込む。空欄なら 0"),
    Field("in_water_depth", "地下水位（底面からの深さ）", "", "m", 0, 200, optional=True, note="地下水がなければ空欄"),
    Field("in_mu", "底面の摩擦係数", "μ", "", 0, 1.2, optional=True, note="空欄なら底面に接する層の tanφ"),
    Field("in_cB", "底面の付着力", "cB", "kN/m²", 0, 2000, optional=True, digits=1, note="空欄なら 0"),
    Field("in_qu", "極限支持力度（常時）", "qu", "kN/m²", 0, 1e5, optional=True, digits=1, note="空欄なら土質定数から推定", unless="in_bearing_ground"),
    Field("in_qu_eq", "極限支持力度（地震時）", "qu", "kN/m²", 0, 1e5, optional=True, digits=1, note="空欄なら土質定数から推定", unless="in_bearing_ground"),
))  # fmt: skip
CRITERIA = Group("外的安定・全体安定の照査基準", (
    Field("in_check_external", "外的安定の照査", type="choice", choices=_SWITCH, default="on"),
    Field("in_check_overall", "全体安定の照査", type="choice", choices=_SWITCH, default="on"),
    METHOD,
    Field("in_kh_factor", "設計水平震度の補正係数", "ν", "", 0.5, 1, default=1.0, digits=2),
    Field("in_Fs_sliding", "滑動の安全率（常時）", "Fs", "", 1, 5, default=1.5, digits=2),
    Field("in_Fs_sliding_eq", "滑動の安全率（地震時）", "Fs", "", 1, 5, default=1.2, digits=2),
    Field("in_e_divisor", "許容偏心量 L/m の m（常時）", "m", "", 2.5, 20, default=6.0, digits=1),
    Field("in_e_divisor_eq", "許容偏心量 L/m の m（地震時）", "m", "", 2.5, 20, default=3.0, digits=1),
    Field("in_Fs_bearing", "支持力の安全率（常時）", "Fs", "", 1, 10, default=3.0, digits=2),
    Field("in_Fs_bearing_eq", "支持力の安全率（地震時）", "Fs", "", 1, 10, default=2.0, digits=2),
    Field("in_Fs_overall", "全体安定の安全率（常時）", "Fs", "", 1, 5, default=1.2, digits=2),
    Field("in_Fs_overall_eq", "全体安定の安全率（地震時）", "Fs", "", 1, 5, default=1.0, digits=2),
    Field("in_gradient", "上載盛土の標準勾配 (1:n)", "n", "", 1, 5, default=STANDARD_GRADIENT, digits=2, type="slope", note="これより急なら円弧すべりで照査する"),
), seldom=True)  # fmt: skip
SECTIONS = (STRATA, SURROUNDINGS, CRITERIA)


@dataclass(frozen=True)
class Block:
    """A wall's site, and its layers in the normal and the seismic case."""

    site: Site
    layers: tuple[Layers, Layers]


def site_of(values: Values, soil: Soil, gamma_fill: float, loads: tuple[Load, ...], **own: Any) -> Site:
    """`own` is what each kind of wall gives its Site: H, n, H1, n1, berm, and how it is reinforced."""
    strata = rows(values, *(field.name for field in STRATA.fields))
    back_phi = soil.phi if values["in_back_phi"] is None else values["in_back_phi"]
    return Site(
        soil=soil,
        gamma_fill=gamma_fill,
        phi_fill=values["in_phi_fill"],
        c_fill=values["in_c_fill"],
        back=Soil(values["in_back_gamma"] or soil.gamma, back_phi, values["in_back_c"] or 0.0),
        strata=tuple((thickness or 0.0, Soil(*rest)) for thickness, *rest in strata),
        tops=survey.tops_of(values),
        top=survey.line_of(values, "top"),
        water=survey.line_of(values, "water"),
        original=survey.line_of(values, "original"),
        water_depth=values["in_water_depth"],
        loads=loads,
        cases=(_criteria(values, ""), _criteria(values, "_eq")),
        Df=values["in_Df"] or 0.0,
        mu=values["in_mu"],
        cB=values["in_cB"],
        phi_cut=values["in_cut_phi"],
        gradient=values["in_gradient"],
        method=values["in_slip_method"],
        external=values["in_check_external"] == "on",
        overall=values["in_check_overall"] == "on",
        **own,
    )


def site_problems(values: Values, site: Site) -> Iterator[Problem]:
    if site.Df > site.H:
        cause = f"{site.Df:g} is more than the wall's height, {site.H:g}"
        yield Problem("in_Df", cause, "根入れ深さが壁高を超えています")
    yield from survey.site_problems(values, site)


def connection_of(values: Values) -> tuple[float, float] | None:
    """The connection's strength in each load case."""
    normal = values["in_connection"]
    return None if normal is None else (normal, values["in_connection_eq"] or normal)


def connection_fields(unit: str) -> tuple[Field, Field]:
    normal = Field(
        "in_connection",
        "壁面材との連結の設計強さ（常時）",
        "Tc",
        unit,
        0,
        5000,
        above=True,
        optional=True,
        digits=1,
    )
    seismic = normal.but(
        name="in_connection_eq", label="壁面材との連結の設計強さ（地震時）", note="空欄なら常時と同じ"
    )
    return normal.but(note="空欄なら「未検討」"), seismic


def connection_problems(values: Values) -> Iterator[Problem]:
    if values["in_connection"] is None and values["in_connection_eq"] is not None:
        yield Problem(
            "in_connection", "is blank, but in_connection_eq is given", "常時の強さも入力してください"
        )


def _criteria(values: Values, suffix: str) -> Criteria:
    names = ("Fs_sliding", "e_divisor", "Fs_bearing", "Fs_overall", "qu")
    kh = printed(values["in_kh_factor"] * values["in_kh"]) if suffix else 0.0
    return Criteria(seismic=bool(suffix), kh=kh, **{name: values[f"in_{name}{suffix}"] for name in names})


forward(__name__, "xlcalc.results.wall", "wall_results")
