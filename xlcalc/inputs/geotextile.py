"""The inputs of the geotextile wall."""

from collections.abc import Iterator
from dataclasses import replace

from xlcalc.inputs import foundation, standards, survey
from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Table, Values, rows, text
from xlcalc.inputs.foundation import Block
from xlcalc.inputs.mend import folded
from xlcalc.methods.geotextile import Layer, Load, Material, Wall
from xlcalc.methods.geotextile.circles import design_cohesion, slides_when_level
from xlcalc.methods.geotextile.internal import pullout_stress, reinforcement, sheet_friction
from xlcalc.methods.geotextile.wall import MOST_LAYERS
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability import site
from xlcalc.methods.stability.section import Soil
from xlcalc.moved import forward

CHECKS = {
    "tension": "補強材の引張強さ",
    "length": "補強材の敷設長",
    "gap": "補強材の敷設間隔",
    "total": "引張強さの合計",
}

H = Field("in_H", "補強土高", "H", "m", 0.5, 40)
N = Field("in_n", "補強土勾配 (1:n)", "n", "", 0, 5, digits=2, type="slope", note="直壁は 0")
GAMMA = Field("in_gamma", "単位体積重量", "γ1", "kN/m³", 5, 30, digits=1)
PHI = Field("in_phi", "せん断抵抗角", "φ1", "°", 0, 55, digits=1)
C = Field("in_c", "粘着力", "c1", "kN/m²", 0, 500, note="内的安定では 10 を上限として扱う")
KH = Field("in_kh", "設計水平震度", "kh", "", 0, 0.6, digits=2)
FS_SLIP = Field("in_Fs_slip", "円弧すべりの安全率（常時）", "Fs", "", 1, 5, default=1.2, digits=2)
FS_SLIP_EQ = Field("in_Fs_slip_eq", "円弧すべりの安全率（地震時）", "Fda", "", 1, 5, default=1.0, digits=2)
FS_PULL = Field("in_Fs_pull", "引抜けの安全率（常時）", "Fs", "", 1, 10, default=2.0, digits=2)
FS_PULL_EQ = Field("in_Fs_pull_eq", "引抜けの安全率（地震時）", "Fs", "", 1, 10, default=1.2, digits=2)
MODE = Field(
    "in_mode", "計算モード", type="choice", choices={"printed": "標準", "exact": "厳密"}, default="printed",
    note="標準：中心は 0.5 m 格子、分割幅 0.1 m／厳密：格子・丸めなし",
)  # fmt: skip

SECTION = Group("断面寸法", (
    H,
    N,
    Field("in_H1", "上載盛土高", "H1", "m", 0, 40, unless="in_top_x", note="上載盛土がなければ 0。仕上がり線を入力するときは空欄"),
    Field("in_n1", "上載盛土勾配 (1:n1)", "n1", "", 0, 20, optional=True, digits=2, type="slope", note="H1 = 0 なら空欄可"),
    Field("in_berm", "小段幅", "B", "m", 0, 100, optional=True, note="H1 = 0 なら空欄可"),
    text("in_facing", "壁面材"),
))  # fmt: skip
PULLOUT = Group("盛土材とジオテキスタイルの摩擦", (
    Field("in_alpha1", "摩擦の補正係数（粘着力）", "α1", "", 0, 1, default=0.0, digits=1),
    Field("in_alpha2", "摩擦の補正係数（鉛直土圧）", "α2", "", 0, 1.5, default=1.0, digits=1),
    Field("in_c_star", "見かけの粘着力", "c*", "kN/m²", 0, 200, optional=True, note="引抜き試験値があるときのみ"),
    Field("in_phi_star", "見かけのせん断抵抗角", "φ*", "°", 0, 55, optional=True, digits=1, note="c* と対で入力。α1・α2 に優先する"),
), seldom=True)  # fmt: skip
CRITERIA = Group("安全率・構造細目", (
    FS_SLIP,
    FS_SLIP_EQ,
    FS_PULL,
    FS_PULL_EQ,
    Field("in_lambda", "地震時の設計引張強さの係数", "λ", "", 0.5, 2, default=1.0, digits=2),
    Field("in_Le_min", "最低定着長", "Lemin", "m", 0, 10, default=1.0, digits=1),
    Field("in_L_min", "最低敷設長", "Lmin", "m", 0, 50, default=3.0, digits=1),
    Field("in_spacing_max", "敷設間隔の上限", "Vmax", "m", 0.1, 3, default=1.0, digits=2, note="天端から最上段まで、最下段から底面までも含む"),
    MODE,
), seldom=True)  # fmt: skip
SOILS = Group("盛土材料・震度", (
    *(field.but(unless="in_fill_type") for field in (GAMMA, PHI, C)),
    KH.but(unless="in_kh_level"),
    *foundation.UPPER_FILL,
))  # fmt: skip
SHEETS = Group("補強材", (
    text("in_reinforcement", "補強材名"),
    Field("in_L_limit", "制限長（全段共通）", "", "m", 0, 200, above=True, optional=True, note="用地などの制約がなければ空欄"),
    *foundation.connection_fields("kN/m"),
))  # fmt: skip
LOADS = Table("上載荷重", (
    Field("in_load_q", "荷重強度", "q", "kN/m²", 0, 2000),
    Field("in_load_start", "載荷開始位置", "Bx", "m", 0, 500),
    Field("in_load_end", "載荷終了位置", "", "m", 0, 500),
    Field("in_load_kind", "荷重分類", type="choice", choices={"live": "活荷重", "dead": "死荷重"}, default="live", optional=True),
    text("in_load_name", "荷重名称"),
), capacity=10, link="上載荷重", note="位置は補強土の法肩からの水平距離。荷重分類が空欄なら活荷重（地震時には載せない）。")  # fmt: skip
MATERIALS = Table("補強材の材料", (
    Field("in_material_name", "規格", type="text"),
    Field("in_material_Tmax", "最大引張強さ", "Tmax", "kN/m", 0, 5000, above=True),
    Field("in_material_Fcr", "クリープの材料安全率", "Fcr", "", 1, 10, digits=2),
    Field("in_material_FD", "耐久性の材料安全率", "FD", "", 1, 10, digits=2),
    Field("in_material_FC", "施工損傷の材料安全率", "FC", "", 1, 10, digits=2),
    Field("in_material_FB", "結合部の材料安全率", "FB", "", 1, 10, digits=2),
    Field("in_material_price", "製品単価", "", "円/m²", 0, 1e6, optional=True, digits=0),
), capacity=10, min_rows=1, gaps="refuse", link="補強材の材料")  # fmt: skip
LAYERS = Table("補強材の配置", (
    Field("in_layer_depth", "敷設深さ", "hi", "m", 0.01, 40),
    Field("in_layer_material", "材料 No", type="key"),
    Field("in_layer_length", "採用敷設長", "L", "m", 0, 200, above=True),
    Field("in_layer_limit", "制限長", "", "m", 0, 200, above=True, optional=True),
), capacity=MOST_LAYERS, min_rows=1, link="補強材の配置", note=(
    "深さは補強土天端から、上の段から順に。材料は No または規格名。制限長はその段だけ変えるときに入力。"
))  # fmt: skip
DESIGN = Group("自動設計", (
    Field("in_design_lift", "まき出し厚", "", "m", 0.1, 2, default=0.25, note="敷設位置は底面からこの整数倍"),
    Field("in_design_spacing", "最大敷設間隔", "", "m", 0.1, 3, default=1.0),
    Field("in_design_steps", "敷設長の種類数", "", "", 1, 5, default=1, type="integer", note="1 なら全段同じ長さ"),
    Field("in_design_unit", "敷設長の刻み", "", "m", 0.1, 2, default=0.1, digits=1),
), seldom=True)  # fmt: skip


def material_number(values: Values, key: str) -> int | None:
    """The row, from 1, of the material that a layer names by number or by grade."""
    names = [folded(name) for name in values["in_material_name"]]
    numbers = {text: row for row in range(1, len(names) + 1) for text in (f"{row}", f"{row}.0")}
    return numbers.get(key) or (names.index(folded(key)) + 1 if names.count(folded(key)) == 1 else None)


def materials_of(values: Values) -> list[Material]:
    return [Material(*row) for row in rows(values, *(field.name for field in MATERIALS.fields))]


def wall_of(values: Values) -> Wall:
    wall, ground = _alone(values), site_of(values)
    rear = max(wall.n * (wall.H - layer.depth) + layer.length for layer in wall.layers)
    return replace(wall, cover=ground.cover, water=printed(ground.water_height(rear)))


def site_of(values: Values) -> site.Site:
    wall = _alone(values)
    loads = tuple(
        site.Load(x.q, x.start, x.end, permanent=not x.live, seismic=not x.live) for x in wall.loads
    )
    return foundation.site_of(
        values, Soil(wall.gamma, wall.phi, design_cohesion(wall.c)), wall.gamma_fill or wall.gamma, loads,
        H=wall.H, n=wall.n, H1=wall.H1, n1=wall.n1, berm=wall.berm, sheet=sheet_friction(wall),
    )  # fmt: skip


def block_of(values: Values) -> Block:
    wall = _alone(values)
    return Block(site_of(values), (reinforcement(wall, False), reinforcement(wall, True)))


def _alone(values: Values) -> Wall:
    """The wall before its site's surface and water are read."""
    materials = materials_of(values)
    layers = tuple(
        Layer(depth, materials[number - 1], length, limit or values["in_L_limit"])
        for depth, number, length, limit in rows(values, *(field.name for field in LAYERS.fields))
    )
    loads = tuple(
        Load(q, start, end, kind == "live")
        for q, start, end, kind, _ in rows(values, *(field.name for field in LOADS.fields))
    )
    same_name = "H n gamma phi c kh alpha1 alpha2 phi_star Fs_slip Fs_slip_eq Fs_pull Fs_pull_eq Le_min L_min mode gamma_fill spacing_max"
    return Wall(
        layers=layers,
        loads=loads,
        lambda_=values["in_lambda"],
        connection=foundation.connection_of(values),
        H1=values["in_H1"] or 0.0,
        n1=values["in_n1"] or 0.0,
        berm=values["in_berm"] or 0.0,
        c_star=values["in_c_star"] or 0.0,
        **{name: values[f"in_{name}"] for name in same_name.split()},
    )


def _rules(values: Values) -> Iterator[Problem]:
    problems = list(_rules_for_any_layout(values))
    if not problems and (values["in_stratum_x"] or values["in_top_x"]):
        problems += survey.block_problems(values, site_of(values), reinforcement(_alone(values), False))
    yield from problems


def _rules_for_any_layout(values: Values) -> Iterator[Problem]:
    problems = [
        *standards.filled_in(values),
        *survey.line_problems(values, ("in_H1", "in_n1", "in_berm")),
        *foundation.connection_problems(values),
        *_pairs(values),
        *_layer_rules(values),
    ]
    yield from problems or (*_soil_rules(_alone(values)), *foundation.site_problems(values, site_of(values)))


def _pairs(values: Values) -> Iterator[Problem]:
    for name in ("in_n1", "in_berm") if values["in_H1"] and not values["in_top_x"] else ():
        if values[name] is None:
            yield Problem(name, "is blank, but is needed when H1 > 0", "上載盛土があるときは入力してください")
    for name, other in (("in_c_star", "in_phi_star"), ("in_phi_star", "in_c_star")):
        if values[name] is None and values[other] is not None:
            yield Problem(name, f"is blank, but {other} is given", "c* と φ* は両方入力してください")
    for row, (start, end) in enumerate(rows(values, "in_load_start", "in_load_end")):
        if end - start < 0.001:
            yield Problem(
                "in_load_end",
                f"{end:g} is not beyond the start, {start:g}",
                "開始位置より大きくしてください",
                row,
            )
    for name, Fcr in rows(values, "in_material_name", "in_material_Fcr"):
        if values["in_lambda"] > Fcr:
            cause = f"{values['in_lambda']:g} is above {name}'s Fcr, {Fcr:g}: its seismic strength would exceed Tmax"
            yield Problem(
                "in_lambda",
                cause,
                f"{name} の Fcr = {Fcr:g} を超えています（地震時の強さが Tmax を上回ります）",
            )
            break


def _layer_rules(values: Values) -> Iterator[Problem]:
    """Also turns each layer's material into its number, which is what the sheet and the method use."""
    above = 0.0
    for row, (depth, key) in enumerate(rows(values, "in_layer_depth", "in_layer_material")):
        if depth - above < 0.0099:
            cause = f"{depth:g} is out of order: not below the layer above, at {above:g}"
            yield Problem("in_layer_depth", cause, "上の段より深い位置にしてください", row)
        elif depth > values["in_H"]:
            cause = f"{depth:g} is below the base of the wall (H = {values['in_H']:g})"
            yield Problem("in_layer_depth", cause, "補強土高 H より深い位置です", row)
        above = depth
        values["in_layer_material"][row] = material_number(values, key)
        if values["in_layer_material"][row] is None:
            yield Problem(
                "in_layer_material", f"'{key}' is an unknown material", "材料の表にない材料です", row
            )


def _soil_rules(wall: Wall) -> Iterator[Problem]:
    if slides_when_level(wall.H, wall.gamma, wall.phi, wall.c, wall.kh, wall.Fs_slip_eq):
        cause = "is too small: even level fill would slide, so the required tension has no maximum"
        yield Problem("in_phi", cause, "小さすぎます（水平な盛土でもすべり、解がありません）")
    elif pullout_stress(wall, 1.0) <= 0:
        name = "in_alpha2" if wall.phi_star is None else "in_phi_star"
        yield Problem(name, "leaves no pull-out resistance", "引抜き抵抗が 0 になります")


FORM = Form(
    "geotextile",
    "ジオテキスタイル補強土壁",
    (
        SECTION, SOILS, standards.STANDARDS, LOADS, PULLOUT, CRITERIA, *foundation.SECTIONS,
        COVER, SHEETS, MATERIALS, DESIGN, LAYERS, *survey.TABLES,
    ),
    _rules,
)  # fmt: skip
BEFORE_LAYOUT = replace(FORM, rules=_rules_for_any_layout)


forward(__name__, "xlcalc.results.geotextile", "quantities")
