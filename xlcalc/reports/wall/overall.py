"""Slip circles: the least safe of a wall, the layers that it cuts, and its slices."""

from xlcalc.functions.walls import CIRCLE
from xlcalc.inputs.foundation import CASES, CHECKS, METHOD
from xlcalc.reports.kit.expr import Expr, Value, all_of, call, if_, phrase, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, quantities
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.block_checks import at_least, conclude_on
from xlcalc.reports.wall.conditions import chosen
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.outline import wall_call
from xlcalc.reports.wall.slip_tables import write_cuts, write_slices, write_sums

_FORMULAS = {
    "modified_fellenius": (
        "c・l ＋ {(W － u・b)・cosα － kh・W・sinα}・tanφ",
        "W・sinα ＋ kh・W・y／R",
        "T・(cosθ ＋ sinθ・tanφ)",
    ),
    "fellenius": (
        "c・l ＋ (W・cosα － u・l － kh・W・sinα)・tanφ",
        "W・sinα ＋ kh・W・y／R",
        "T・(cosθ ＋ sinθ・tanφ)",
    ),
    "bishop": ("{c・b ＋ (W － u・b)・tanφ}／(cosα ＋ sinα・tanφ／Fs)", "W・sinα ＋ kh・W・y／R", "T・cosθ"),
    "spencer": (
        "c・l ＋ N'・tanφ　（N' は分割片の間の力を含む有効垂直力）",
        "W・sinα ＋ kh・W・y／R",
        "T・cosθ",
    ),
}


def write_circles(page: Page, annex: Page, ground: Ground, chapter: int) -> list[Check]:
    """Without the overall check, a wall of sheets is still checked on the circles that stay above its base."""
    page.heading(f"{chapter}.1 検討条件", 2)
    _write_conditions(page, ground)
    checks = []
    for section, (suffix, case) in enumerate(CASES.items(), start=2):
        page.heading(f"{chapter}.{section} {case}の円弧すべり", 2)
        checks += _write_case(page, annex, ground, suffix)
    return checks


def write_formulas(page: Page) -> None:
    method = page.book["slip_method"]
    page.line("　安全率は、", chosen(METHOD), "で求める。", column=1)
    page.hold()
    page.formula("Fs", ("ΣS ＋ ΣTr", "ΣD"))
    for key, formulas in _FORMULAS.items():
        with page.only_if(method.equals(key)):
            for symbol, formula in zip(("S", "D", "Tr"), formulas, strict=True):
                page.formula(symbol, formula + "　　　T ＝ min(Td, Tp)" * (symbol == "Tr"))
    page.where(
        ("W", "分割片の重量（上載荷重を含む。変動荷重は不利に働く分割片にだけ載せる）", "kN/m"),
        ("b, l", "分割片の幅と底面の長さ", "m"),
        ("α, θ", "分割片の底面、および補強材との交点で、すべり面が水平となす角", "°"),
        ("u", "間隙水圧", "kN/m²"),
        ("y", "円の中心から分割片の重心までの鉛直距離", "m"),
        ("Td", "補強材の設計引張強さ（材料の安全率を見込んだ値）", "kN/m"),
        ("Tp", "すべり面より奥の定着長による引抜き抵抗（引抜けの安全率で割った値）", "kN/m"),
        ("", "連結の強さを入力したときは、それと手前の引抜き抵抗の和を上限とする", ""),
    )


def circle_found(page: Page, suffix: str, *surface: str) -> dict[str, Value]:
    search = wall_call(page.book, "GEO_WALL_CIRCLE", suffix, *surface)
    return dict(zip(CIRCLE, page.book.array(search, 1, len(CIRCLE), page.guard)[0], strict=True))


def write_circle(page: Page, found: dict[str, Value], title: str, name: str = "") -> Value:
    """The circle, its sums and its Fs. `name` has a {} for the names of its centre and radius."""
    table = Quantities(page, title)
    for key, label in (("Xc", "円の中心の X 座標"), ("Yc", "円の中心の Y 座標"), ("R", "半径")):
        table.add(
            rounded(found[key], 3).about(key, label, "m"), "原点は法尻" * (key != "R"), name.format(key)
        )
    table.add(found["circles"].about("", "計算した円弧の数", "", "#,##0"))
    return write_sums(page, table, found)


def _write_conditions(page: Page, ground: Ground) -> None:
    book, body, applies = page.book, ground.body, ground.applies["overall"]
    page.text(
        "法肩より後ろから入り、法尻か、最上段を除く各段のすぐ上で壁面に抜ける円弧を調べる。上載盛土と荷重はすべて載せる。"
        "最上段より上の土は壁面材が支えるものとする。"
    )
    with page.only_if(applies):
        page.text(
            "あわせて、基礎地盤を通って法尻の前方に抜ける円弧を基盤の上面まで調べ、すべての中で安全率が最小のものをとる。"
        )
    with page.only_if(call("NOT", applies)):
        page.text("全体安定は未検討のため、底面より下を通る円弧は調べていない。")
    write_formulas(page)
    page.note("円弧が壁面に抜ける高さ以下の段と、基礎地盤に直に敷いた段の抵抗は見込まない。")
    with page.only_if(book["slip_method"].equals("spencer")):
        page.note("スペンサー法の解が得られない円弧には、簡易ビショップ法の値を用いる。")
    quantities(page, body.gamma, body.phi, body.c, ground.kh, title="補強領域の土質定数と設計水平震度")
    page.note(
        "補強領域の後ろには背面土の、壁より上には上載盛土の定数を用いる。底面の有効な垂直力は 0 未満にしない。"
    )
    if "in_slip_model" in book.form.fields:
        with page.only_if(book["slip_model"].equals("cohesion")):
            page.text(
                "ストリップの効果は、Schlosser と Long による見かけの粘着力 c' として補強領域に与え、Tr は見込まない。強さは最も弱い段の値（連結の強さ以下）とする。"
            )
            page.formula("c'", ("Ra", "ΔB・ΔH"), "・tan(45° ＋ φ/2)／2")
            given = (
                ground.site[f"cohesion{suffix}"].about("c'", f"見かけの粘着力（{case}）", "kN/m²")
                for suffix, case in CASES.items()
            )
            quantities(page, *given, title="見かけの粘着力")
    page.gap()


def _write_case(page: Page, annex: Page, ground: Ground, suffix: str) -> list[Check]:
    book, case, applies = page.book, CASES[suffix], ground.applies["overall"]
    found = circle_found(page, suffix)
    ground.outline.figures.slip(page, "circle", f"安全率が最小の円弧（{case}、単位 m）", suffix)
    Fs = write_circle(page, found, f"安全率が最小の円弧（{case}）", f"out_slip_{{}}{suffix}")
    required, at_base = book[f"Fs_overall{suffix}"], found["at_base"].equals(1)
    boundary = if_(
        found["at_edge"].equals(1), "（円弧は探索範囲の端）", if_(at_base, "（円弧は最下層の下面に接する）")
    )
    detail = phrase(at_least(Fs, required), boundary)
    roles: list[tuple[str, str, Expr]] = [("slip", "overall", applies)]
    roles += [("face", "face", call("NOT", applies))] if ground.body.sheet else []
    checks = []
    for name, figure, when in roles:
        book.work(Fs, f"out_Fs_{figure}{suffix}", when=if_(book.ok, when, call("FALSE")))
        checks.append(
            single_check(book, CHECKS[name], case, detail, ratio(required, Fs), name + suffix, when, when)
        )
    conclude_on(page, Fs, required, if_(applies, checks[0].verdict, checks[-1].verdict))
    with page.only_if(found["at_edge"].equals(1)):
        page.note("この円弧は、探索範囲の端にある。")
    if "in_slip_model" in book.form.fields:
        with page.only_if(all_of(Fs < required, book["slip_model"].equals("strips"))):
            page.note(
                "この計算は引抜き抵抗を安全率で割ったうえで Fs を求める。入力で、見かけの粘着力による方法も選べる。"
            )
    with page.only_if(at_base):
        page.warning(
            at_base,
            "円弧が探索範囲の下限に接している。その下が十分に硬くなければ、層を足して再計算すること。",
        )
    write_cuts(page, ground, found, suffix, "circle", f"円弧が切る補強材（{case}）")
    write_slices(
        annex,
        page.guard,
        found,
        "seismic" if suffix else "normal",
        "circle",
        f"円弧すべりの分割片の計算表（{case}）",
    )
    with page.only_if(applies):
        page.text(
            "最小値であることを確かめるため、円の中心を前後・上下に動かし、中心ごとの最小の安全率を次に示す。"
        )
        page.hold()
        ground.outline.figures.centres(page, suffix)
    return checks
