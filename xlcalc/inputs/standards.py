"""Standard values by choice, from 道路土工 擁壁工指針 (平成24年). A typed value governs."""

from collections.abc import Iterator

from xlcalc.inputs.fields import Field, Group, Problem, Values
from xlcalc.methods.rounding import printed

SOURCE = "道路土工 擁壁工指針（平成24年）"
QUOTED_IN = "兵庫県 土木技術管理規程集 道路Ⅰ編 第3章"
TALLEST = 8.0  # m: the fill's constants and the allowable bearing are for walls up to this
SEISMIC_BEARING = 1.5

KH0 = {"1": {"I": 0.12, "II": 0.15, "III": 0.18}, "2": {"I": 0.16, "II": 0.20, "III": 0.24}}  # p. 96
FILLS = {
    "gravel": ("礫質土", 20.0, 35.0),
    "sand": ("砂質土", 19.0, 30.0),
    "clay": ("粘性土", 18.0, 25.0),
}  # p. 66
BEARINGS = {  # p. 69, kN/m²
    "sound_rock": ("亀裂の少ない硬岩", 1000.0),
    "fissured_rock": ("亀裂の多い硬岩", 600.0),
    "soft_rock": ("軟岩・土丹", 300.0),
    "dense_gravel": ("密な礫層", 600.0),
    "gravel": ("密でない礫層", 300.0),
    "dense_sand": ("砂質地盤 N30～50", 300.0),
    "medium_sand": ("砂質地盤 N20～30", 200.0),
    "hard_clay": ("粘性土地盤 N15～30", 200.0),
    "stiff_clay": ("粘性土地盤 N10～15", 100.0),
}


def _choice(name: str, label: str, choices: dict[str, str], note: str) -> Field:
    return Field(name, label, type="choice", choices=choices, optional=True, note=note)


LEVEL = _choice(
    "in_kh_level", "地震動のレベル", {key: f"レベル{key}" for key in KH0}, "kh が空欄のとき kh = cz・kh0"
)
GROUND = _choice(
    "in_kh_ground", "耐震設計上の地盤種別", {"I": "Ⅰ種", "II": "Ⅱ種", "III": "Ⅲ種"}, "レベルと対で選ぶ"
)
FILL = _choice(
    "in_fill_type",
    "盛土材の種類",
    {k: v[0] for k, v in FILLS.items()},
    "空欄の γ・φ・c に用いる。壁高 8 m 以下",
)
BEARING = _choice(
    "in_bearing_ground", "支持地盤の種類", {k: v[0] for k, v in BEARINGS.items()},
    "qu が空欄のとき許容支持力度を用いる。壁高 8 m 以下で、斜面上でないこと",
)  # fmt: skip
STANDARDS = Group("標準値から選ぶ", (
    LEVEL,
    GROUND,
    Field("in_cz", "地域別補正係数", "cz", "", 0.7, 1.2, default=1.0, optional=True, digits=2, note="A 地域 1.0、B 地域 0.85"),
    FILL,
    BEARING,
), note=f"{SOURCE}の値。数値を入力した項目は、入力値を優先する。")  # fmt: skip


def filled_in(values: Values) -> Iterator[Problem]:
    """Gives each blank its standard value, for the sheet and the method to use."""
    if values["in_kh"] is None and values["in_kh_ground"] is None:
        yield Problem(
            "in_kh_ground", "is blank, but is needed to choose kh", "kh を標準値にするときは選んでください"
        )
    elif values["in_kh"] is None:
        values["in_kh"] = printed(values["in_cz"] * KH0[values["in_kh_level"]][values["in_kh_ground"]], 6)
    standard: dict[str, float] = {}
    if values["in_fill_type"]:
        _, gamma, phi = FILLS[values["in_fill_type"]]
        standard |= {"in_gamma": gamma, "in_phi": phi, "in_c": 0.0}
    if values["in_bearing_ground"]:
        qa = BEARINGS[values["in_bearing_ground"]][1]
        standard["in_qu"] = printed(qa * values["in_Fs_bearing"])
        standard["in_qu_eq"] = printed(SEISMIC_BEARING * qa * values["in_Fs_bearing_eq"])
    values |= {name: value for name, value in standard.items() if values.get(name, 0) is None}
