"""The inputs and results of external and overall stability, which both kinds of wall share."""

from dataclasses import dataclass

from xlcalc.inputs.fields import Field, Group, Table, Values, rows
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.site import Criteria, Load, Site

NOT_CHECKED = "未検討"
CASES = {"": "常時", "_eq": "地震時"}
EXTERNAL_CHECKS = {"sliding": "滑動", "overturning": "転倒", "bearing": "支持力"}
OVERALL_CHECK = "全体安定（円弧すべり）"

METHOD = Field(
    "in_slip_method", "全体安定の計算法", type="choice", default="modified_fellenius",
    choices={"modified_fellenius": "修正フェレニウス法", "fellenius": "フェレニウス法", "bishop": "簡易ビショップ法"},
)  # fmt: skip
_SWITCH = {"on": "する", "off": "しない"}

STRATA = Table("基礎地盤（外的安定・全体安定）", (
    Field("in_ground_thickness", "層厚", "", "m", 0.01, 100),
    Field("in_ground_gamma", "単位体積重量", "γ", "kN/m³", 5, 30, digits=1),
    Field("in_ground_phi", "せん断抵抗角", "φ", "°", 0, 50, digits=1),
    Field("in_ground_c", "粘着力", "c", "kN/m²", 0, 5000, digits=1),
), capacity=6, optional=True, note="壁の底面から下へ順に、すべりが及ばない硬い層の上面まで。空欄なら外的安定・全体安定は「未検討」。")  # fmt: skip
SURROUNDINGS = Group("背面土・底面・地下水", (
    Field("in_back_gamma", "背面土の単位体積重量", "γ", "kN/m³", 5, 30, optional=True, digits=1, note="空欄なら盛土材と同じ"),
    Field("in_back_phi", "背面土のせん断抵抗角", "φ", "°", 0, 55, optional=True, digits=1, note="空欄なら盛土材と同じ"),
    Field("in_back_c", "背面土の粘着力", "c", "kN/m²", 0, 500, optional=True, digits=1, note="空欄なら 0"),
    Field("in_Df", "根入れ深さ", "Df", "m", 0, 10, optional=True, note="支持力にだけ見込む。空欄なら 0"),
    Field("in_water_depth", "地下水位（底面からの深さ）", "", "m", 0, 200, optional=True, note="地下水がなければ空欄"),
    Field("in_mu", "底面の摩擦係数", "μ", "", 0, 1.2, optional=True, note="空欄なら第1層の tanφ"),
    Field("in_cB", "底面の付着力", "cB", "kN/m²", 0, 2000, optional=True, digits=1, note="空欄なら 0"),
    Field("in_qu", "極限支持力度（常時）", "qu", "kN/m²", 0, 1e5, optional=True, digits=1, note="空欄なら土質定数から推定"),
    Field("in_qu_eq", "極限支持力度（地震時）", "qu", "kN/m²", 0, 1e5, optional=True, digits=1, note="空欄なら土質定数から推定"),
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
))  # fmt: skip
SECTIONS = (STRATA, SURROUNDINGS, CRITERIA)


@dataclass(frozen=True)
class Block:
    """A wall's site (None while the foundation is blank), and its layers in the normal and the seismic case."""

    site: Site | None
    layers: tuple[Layers, Layers]


def site_of(
    values: Values, soil: Soil, gamma_fill: float, loads: tuple[Load, ...], **shape: float
) -> Site | None:
    """`shape` is H, n, H1, n1 and berm."""
    strata = tuple(
        (thickness, Soil(*rest)) for thickness, *rest in rows(values, *(f.name for f in STRATA.fields))
    )
    if not strata:
        return None
    normal, seismic = (
        Criteria(
            bool(suffix),
            printed(values["in_kh_factor"] * values["in_kh"]) if suffix else 0.0,
            *(
                values[f"in_{name}{suffix}"]
                for name in ("Fs_sliding", "e_divisor", "Fs_bearing", "Fs_overall", "qu")
            ),
        )
        for suffix in CASES
    )
    back_phi = soil.phi if values["in_back_phi"] is None else values["in_back_phi"]
    back = Soil(values["in_back_gamma"] or soil.gamma, back_phi, values["in_back_c"] or 0.0)
    return Site(
        shape["H"], shape["n"], shape["H1"], shape["n1"], shape["berm"], soil, gamma_fill, back, strata, loads,
        (normal, seismic), values["in_Df"] or 0.0, values["in_water_depth"], values["in_mu"], values["in_cB"],
        values["in_slip_method"], values["in_check_external"] == "on", values["in_check_overall"] == "on",
    )  # fmt: skip
