"""Overall stability: the least safe circle, the layers that it cuts, and its slices."""

from itertools import accumulate

from xlcalc.functions.registry import ROWS_PER_PAGE
from xlcalc.functions.walls import CIRCLE, CUTS
from xlcalc.inputs.foundation import CASES, METHOD, OVERALL_CHECK
from xlcalc.reports.kit import names
from xlcalc.reports.kit.charts import GUIDE, SLIP, THIN, WATER
from xlcalc.reports.kit.expr import Expr, Value, call, greatest, if_, least, or_else, phrase, rounded
from xlcalc.reports.kit.figure import Figure, Margins, Point, arc
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import NOTE
from xlcalc.reports.kit.tables import DASH, Quantities, Rows, array_table, dashed
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.ground import Ground

_SLICE_PAGES = 2
_SLICES = (
    "No", "位置\nx\n(m)", "幅\nb\n(m)", "底面長\nl\n(m)", "角度\nα\n(°)", "重量\nW\n(kN/m)", "水圧\nu\n(kN/m²)",
    "粘着力\nc\n(kN/m²)", "抵抗角\nφ\n(°)", "腕の長さ\ny\n(m)", "滑動力\nD\n(kN/m)", "抵抗力\nS\n(kN/m)",
)  # fmt: skip
_CUTS = (
    ("交点", "x", "m"), ("定着長", "Le", "m"), ("鉛直応力", "σv", "kN/m²"), ("引抜き抵抗", "Tp", "kN/m"),
    ("引張強さ", "Td", "kN/m"), ("採用値", "T", "kN/m"), ("角度", "θ", "°"), ("抵抗力", "Tr", "kN/m"),
)  # fmt: skip
_RESISTANCE = {
    "modified_fellenius": "c・l ＋ {(W － u・b)・cosα － kh・W・sinα}・tanφ",
    "fellenius": "c・l ＋ (W・cosα － u・l － kh・W・sinα)・tanφ",
    "bishop": "{c・b ＋ (W － u・b)・tanφ}／(cosα ＋ sinα・tanφ／Fs)",
}


def write_overall(page: Page, annex: Page, ground: Ground, chapter: int, applies: Expr) -> list[Check]:
    _write_conditions(page, ground, chapter)
    checks = []
    for section, (suffix, case) in enumerate(CASES.items(), start=2):
        page.new_page()
        page.heading(f"{chapter}.{section} {case}の照査", 2)
        checks.append(_write_case(page, annex, ground, suffix, applies))
    return checks


def _write_conditions(page: Page, ground: Ground, chapter: int) -> None:
    book, method = page.book, page.book["slip_method"]
    page.heading(f"{chapter}.1 検討条件", 2)
    page.text(
        "法肩より後ろから入り、法尻かその前方に抜ける円弧のうち、安全率が最小のものを探す。壁の前面は底面の高さの水平地盤とし、"
        "最下層より下にはすべりが及ばないものとする。上載盛土の法面だけのすべりは、この検討に含まない。"
    )
    page.line(
        "計算法：",
        phrase(*(if_(method.equals(key), shown) for key, shown in METHOD.choices.items())),
        column=1,
    )
    page.hold()
    page.formula("Fs", ("ΣS ＋ ΣTr", "ΣD"))
    page.line("S ＝ ", phrase(*(if_(method.equals(key), formula) for key, formula in _RESISTANCE.items())))
    page.line("D ＝ W・sinα ＋ kh・W・y／R")
    page.line(
        "Tr ＝ ", if_(method.equals("bishop"), "T・cosθ", "T・(cosθ ＋ sinθ・tanφ)"), "　　T ＝ min(Td, Tp)"
    )
    page.gap()
    page.where(
        ("W", "分割片の重量（上載荷重を含む。変動荷重は不利に働く分割片にだけ載せる）", "kN/m"),
        ("b, l", "分割片の幅と底面の長さ", "m"),
        ("α, θ", "分割片の底面、および補強材との交点で、円弧が水平となす角", "°"),
        ("u", "間隙水圧", "kN/m²"),
        ("y", "円の中心から分割片の重心までの鉛直距離", "m"),
        ("Td", "補強材の設計引張強さ（材料の安全率を見込んだ値）", "kN/m"),
        ("Tp", "円弧より奥の定着長による引抜き抵抗（引抜けの安全率で割った値）", "kN/m"),
    )
    table = Quantities(page)
    body = ground.body
    for quantity in (
        body.gamma,
        body.phi,
        body.c,
        ground.back_gamma,
        ground.back_phi,
        ground.back_c,
        dashed(book["water_depth"]),
        ground.kh,
    ):
        table.add(quantity)
    page.note(
        "盛土材の定数は幅 L の補強領域に、背面土の強度はその後ろと上載盛土に用いる。底面の有効な垂直力は 0 未満にしない。"
    )
    page.gap()
    ground.strata_table(page, indent=3)


def _write_case(page: Page, annex: Page, ground: Ground, suffix: str, applies: Expr) -> Check:
    book, case = page.book, CASES[suffix]
    arguments = (book.form.kind, Expr(names.STAGED), "seismic" if suffix else "normal")
    found = dict(
        zip(
            CIRCLE,
            book.array(call("GEO_WALL_CIRCLE", *arguments), 1, len(CIRCLE), page.guard)[0],
            strict=True,
        )
    )
    _figure(page, ground, found, bool(suffix)).print_on(page, f"安全率が最小の円弧（{case}、単位 m）")
    table = Quantities(page)
    for name, label in (("Xc", "円の中心の X 座標"), ("Yc", "円の中心の Y 座標"), ("R", "半径")):
        table.add(
            rounded(found[name], 3).about(name, label, "m"),
            "原点は法尻" * (name != "R"),
            f"out_slip_{name}{suffix}",
        )
    S = table.add(found["resisting"].about("ΣS", "土の抵抗力の合計", "kN/m"), "内訳は別紙")
    held = table.add(found["held"].about("ΣTr", "補強材の抵抗力の合計", "kN/m"), "内訳は下表")
    D = table.add(found["driving"].about("ΣD", "滑動力の合計", "kN/m"), "内訳は別紙")
    table.add(found["circles"].about("", "計算した円弧の数", "", "#,##0"))
    page.gap()
    Fs = page.equation("Fs", (S + held) / D, name=f"out_Fs_overall{suffix}", how="ROUNDDOWN")
    required = book[f"Fs_overall{suffix}"]
    boundary = if_(
        found["at_edge"].equals(1),
        "（円弧は探索範囲の端）",
        if_(found["at_base"].equals(1), "（円弧は最下層の下面に接する）"),
    )
    detail = phrase("Fs = ", Fs, if_(Fs >= required, " ≧ ", " ＜ "), required, boundary)
    check = single_check(book, OVERALL_CHECK, case, detail, ratio(required, Fs), f"slip{suffix}", applies)
    page.conclusion(check.detail, check.verdict)
    page.warning(
        found["at_base"].equals(1),
        "円弧が探索範囲の下限に接している。その下が十分に硬くなければ、層を足して再計算すること。",
    )

    layers = ground.outline.layers
    cuts = book.array(call("GEO_WALL_CUTS", *arguments, len(layers)), len(layers), len(CUTS), page.guard)
    with page.only_if(held > 0):
        rows = Rows(page, len(layers), ground.body.count, f"円弧が切る補強材（{case}）", indent=1)
        rows.numbers()
        rows.column("高さ", "y", "m", lambda i: layers[i][0])
        for header, cells in zip(_CUTS, zip(*cuts, strict=True), strict=True):
            rows.column(*header, [or_else(cell, DASH) for cell in cells], "0.000")

    with annex.only_if(applies):
        annex.new_page()
        annex.heading(f"別紙　全体安定の分割片の計算表（{case}）", 2)
        annex.line(
            "中心 (",
            found["Xc"],
            ", ",
            found["Yc"],
            ")　R = ",
            found["R"],
            " m　ΣD = ",
            D,
            "　ΣS = ",
            S,
            column=1,
            style=NOTE,
        )
        for part in range(1, _SLICE_PAGES + 1):
            annex.hold() if part == 1 else annex.new_page()
            with annex.only_if(found["slice_count"] > (part - 1) * ROWS_PER_PAGE):
                array_table(
                    annex,
                    _SLICES,
                    call("GEO_WALL_SLICES", *arguments, part),
                    ROWS_PER_PAGE,
                    ["0"] + ["0.000"] * 11,
                )
    return check


def _figure(page: Page, ground: Ground, found: dict[str, Value], seismic: bool) -> Figure:
    o, (Xc, Yc, R, x1, x2) = ground.outline, (found[name] for name in ("Xc", "Yc", "R", "x1", "x2"))
    near = R <= 3 * (o.H + o.H1)
    lowest = if_(Xc > x1, Yc - R, 0) - o.H / 3
    x = (
        least(x1, if_(near, Xc, 0)) - o.H / 3,
        greatest(x2, o.crest + call("MAX", *(L for _, L in o.layers[:1]), ground.L)) + o.H / 3,
    )
    figure = Figure(
        page.book,
        x,
        (lowest, greatest(o.H + o.H1, if_(near, Yc, 0))),
        200,
        Margins(30, 60, 10, 28),
        page.guard,
    )
    o.draw_ground(figure, Point(figure.left, 0))
    o.draw_layers(figure)
    o.draw_loads(figure, seismic)
    floor = figure.keep(lowest)
    levels = [figure.keep(-depth) for depth in accumulate(ground.thickness.cells)]
    figure.lines(
        THIN,
        [
            ([(0, 0), (figure.right, 0)], None),
            *(([(figure.left, y), (figure.right, y)], y >= floor) for y in levels),
        ],
    )
    for number, (top, bottom) in enumerate(zip([Expr("0"), *levels], levels, strict=False), start=1):
        figure.label(
            (figure.right, (top + greatest(bottom, floor)) / 2), f"第{number}層", side="r", when=floor < top
        )
    water = figure.keep(-page.book["water_depth"])
    figure.line(WATER, [(figure.left, water), (figure.right, water)], water >= floor)
    figure.label((figure.left, water), "▽", color=WATER.color, when=water >= floor)
    points = arc(Xc, Yc, R, x1, x2, figure)
    figure.line(SLIP, points)
    figure.line(GUIDE, [points[0], (Xc, Yc), points[-1]], when=near)
    figure.label(
        Point(if_(near, Xc, 0), if_(near, Yc, o.H + o.H1), 0, 3), "Fs = ", found["Fs"], color=SLIP.color
    )
    return figure
