"""External stability: the forces on the reinforced block, then sliding, overturning and bearing."""

from dataclasses import dataclass

from xlcalc.functions.wall_site import THRUST
from xlcalc.inputs.foundation import CASES
from xlcalc.methods.stability.layered_wedge import BASES
from xlcalc.methods.stability.section import GAMMA_WATER
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import (
    Expr,
    Term,
    Value,
    any_of,
    call,
    cos,
    greatest,
    if_,
    least,
    phrase,
    rounded,
    sin,
    tan,
    term,
)
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, Rows
from xlcalc.reports.kit.verdicts import Check
from xlcalc.reports.wall.bearing import write_factors
from xlcalc.reports.wall.block_checks import BlockChecks, write_friction
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.outline import DEAD, LIVE, SNOW, wall_call

_FORCES = (
    "補強領域の自重",
    "補強領域上の盛土",
    "補強領域上の死荷重",
    "背面の土圧",
    "背面の水圧",
    "底面の揚圧力",
    "補強領域上の変動荷重",
)

Force = tuple[Term, Term, Term, Term]  # V, H, x, y


@dataclass(frozen=True)
class _Block:
    """`batter` is the back's run per rise. `Pw` and `U` are 0 where the water lies below the base."""

    W1: Value
    W2: Value
    centre: tuple[Value, Value]
    height: Value
    batter: Value
    alpha: Value
    delta: Value
    Pw: Value
    U: Value
    kinds: Column
    weights: Column
    moments: Column


def write_external(page: Page, ground: Ground, chapter: int) -> list[Check]:
    page.heading(f"{chapter}.1 検討条件", 2)
    page.text(
        "補強領域を一体の擁壁とみなす。その形は補強材の末端に沿う台形で、狭い側の幅を最も短い補強材の長さとし、"
        "面積は段状の実形を超えない。背面はそのまま地表面まで延ばす。壁面材の重量と前面の受働土圧は見込まない。"
        "式と安全率は一般的な設計実務によるもので、特定の基準の版への適合を示すものではない。"
    )
    friction, factors = write_friction(page, ground), write_factors(page, ground)
    page.heading(f"{chapter}.2 補強領域の重量と上載荷重", 2)
    block = _write_block(page, ground)
    checks = []
    for section, (suffix, case) in enumerate(CASES.items(), start=3):
        page.heading(f"{chapter}.{section} {case}の照査", 2)
        page.heading(f"{chapter}.{section}.1 背面の土圧（試行くさび法）", 3)
        P = _write_thrust(page, ground, block, suffix)
        page.heading(f"{chapter}.{section}.2 作用力の集計", 3)
        forces = _write_forces(page, ground, block, suffix, P)
        checks += BlockChecks(page, ground, suffix, forces).write(
            f"{chapter}.{section}", friction, factors, block.U
        )
    return checks


def _write_block(page: Page, ground: Ground) -> _Block:
    book, o, L, body, site = page.book, ground.outline, ground.L, ground.body, ground.site

    def kept(x: Expr) -> Value:
        return book.work(x, when=page.guard)

    table = Quantities(page, "補強領域の形状")
    table.add(L)
    top = table.add(site["top"].about("L'", "補強領域の上面の幅", "m"))
    cap = table.add(site["cap"].about("A2", "補強領域上の盛土の断面積", "m²"), "断面から求める")
    height = table.add(site["height"].about("Hb", "背面の高さ", "m"), "地表面まで")
    batter = kept((o.crest + top - L) / o.H)
    alpha = table.add(
        rounded(-call("DEGREES", call("ATAN", batter)), 2).about("α", "背面が鉛直となす角", "°", 2),
        "土が載る側が正",
    )
    delta = table.add(
        least(ground.back_phi, body.phi).about("δ", "背面の壁面摩擦角", "°", "0.0#"),
        "盛土材と背面土の小さい方",
    )
    page.gap()
    page.text("補強領域の自重 W1 と、その上の盛土の重量 W2 は次のとおりである。")
    W1 = page.equation("W1", _steady(body.gamma * (L + top) / 2 * o.H), "kN/m", stacked=False)
    W2 = page.equation("W2", _steady(ground.fill[0] * cap), "kN/m")
    y = kept(o.H * (L + 2 * top) / (3 * (L + top)))
    x = kept(o.n * y + (L**2 + L * top + top**2) / (3 * (L + top)))

    hw, wetted = (
        site["water"].about("hw", "背面の水位", "m"),
        site["wetted"].about("Aw", "底面と地下水位線の間の面積", "m²"),
    )
    with page.only_if(hw + wetted > 0):
        page.text("地下水位が底面より高いので、背面に水圧 Pw を、底面に揚圧力 U を働かせる。")
        gamma_w = term(GAMMA_WATER).about("γw", "水の単位体積重量", "kN/m³", 2)
        pressures = (
            page.equation("Pw", gamma_w * hw**2 / 2, "kN/m"),
            page.equation("U", gamma_w * wetted, "kN/m"),
        )
        page.where(hw, wetted, gamma_w)
    Pw, U = (book.work(call("SUM", p).about(p.symbolic), when=page.guard) for p in pressures)

    width = kept(L + batter * height - o.crest)
    on_block = [if_(load.q.is_given, least(load.end, width) > load.start, call("FALSE")) for load in o.loads]
    with page.only_if(any_of(*on_block)):
        title = "補強領域の上に載る荷重（位置は法肩から）"
        loads = Rows(page, len(o.loads), title=title, shown=lambda i: on_block[i])
        kinds = loads.column("分類", "", "", lambda i: o.loads[i].kind, "General", span=2)
        q = loads.column("荷重強度", "q", "kN/m²", lambda i: o.loads[i].q, "0.000", span=2)
        start = loads.column("開始位置", "", "m", lambda i: o.loads[i].start, "0.000")
        b = loads.column(
            "載る幅", "b", "m", lambda i: greatest(least(o.loads[i].end, width) - start[i], 0), "0.000"
        )
        weights = loads.column("合力", "Q ＝ q・b", "kN/m", lambda i: q[i] * b[i], "0.000", span=2)
        at = loads.column("作用位置", "s", "m", lambda i: start[i] + b[i] / 2, "0.000", span=2)
        moments = loads.column("モーメント", "Q・s", "kN・m/m", lambda i: weights[i] * at[i], "0.000", span=2)
    return _Block(
        W1=W1, W2=W2, centre=(x, y), height=height, batter=batter, alpha=alpha, delta=delta, Pw=Pw, U=U,
        kinds=kinds, weights=weights, moments=moments,
    )  # fmt: skip


def _write_forces(page: Page, ground: Ground, block: _Block, suffix: str, P: Value) -> tuple[Column, ...]:
    """The columns V, H, V·x and H·y. Their last row is the variable load."""
    book, o, site = page.book, ground.outline, ground.site
    kh = ground.kh if suffix else term(0)

    def on_top(*kinds: str) -> Force:
        Q, M = (
            book.work(
                call("SUM", *(call("SUMIF", block.kinds.range, k, c.range) for k in kinds)), when=page.guard
            )
            for c in (block.weights, block.moments)
        )
        at = book.work(if_(Q > 0, M / Q, 0), when=page.guard)
        return Q, kh * rounded(_steady(Q), 3), o.crest + at, o.H + o.fill_height(at)

    def on_back(V: Expr, H: Expr, height: Expr) -> Force:
        return V, H, ground.L + block.batter * height / 3, height / 3

    lean = block.alpha + block.delta
    forces: list[Force] = [
        (block.W1, kh * block.W1, *block.centre),
        (block.W2, kh * block.W2, site["cap_x"], site["cap_y"]),
        on_top(DEAD),
        on_back(P * sin(lean), P * cos(lean), block.height),
        on_back(block.Pw * tan(block.alpha), block.Pw, site["water"]),
        (-block.U, 0, site["wetted_x"], 0),
        on_top(SNOW) if suffix else on_top(LIVE, SNOW),
    ]
    page.text(
        "モーメントは法尻まわりにとる。土圧は背面の高さの 1/3 に、水平から α ＋ δ 傾いて働く。"
        + ("重量と荷重には慣性力 kh・V を加える。" if suffix else "")
        + "変動荷重（活荷重・雪荷重等）は、載せない場合と載せる場合のうち不利な方で照査する。"
    )
    sizes = [call("ABS", V) + H for V, H, _, _ in forces]
    table = Rows(page, len(forces), title=f"作用力（{CASES[suffix]}）", shown=lambda i: sizes[i] > 0)
    table.column("項　目", "", "", _FORCES, "General", span=4)
    headers = (
        ("鉛直力", "V", "kN/m"),
        ("水平力", "H", "kN/m"),
        ("作用位置", "x", "m"),
        ("作用位置", "y", "m"),
    )
    V, H, x, y = (
        table.column(*header, [_steady(term(cell)) for cell in cells])
        for header, cells in zip(headers, zip(*forces, strict=True), strict=True)
    )
    Mr = table.column("抵抗モーメント", "V・x", "kN・m/m", lambda i: _steady(V[i] * x[i]), span=2)
    Mo = table.column("転倒モーメント", "H・y", "kN・m/m", lambda i: _steady(H[i] * y[i]), span=2)
    return V, H, Mr, Mo


def _write_thrust(page: Page, ground: Ground, block: _Block, suffix: str) -> Value:
    book = page.book
    head, *parts = book.array(
        wall_call(book, "GEO_WALL_THRUST", suffix), 1 + len(BASES), len(THRUST), page.guard
    )
    found = dict(zip(THRUST, head, strict=True))
    with page.only_if(found["plain"].equals(1)):
        plain = _write_plain_wedge(page, ground, block, suffix, found)
    with page.only_if(found["plain"].equals(0)):
        layered = _write_layered_wedge(page, block, suffix, found["t"], parts)
    P = book.work(
        plain.at(if_(found["plain"].equals(1), plain, layered).formula), f"out_PA{suffix}", when=page.guard
    )
    with page.only_if(P <= 0):
        page.note("背面土は自立するので、P = 0 とする。")
    ground.outline.figures.near(
        page, "wedge", f"補強領域と土圧が最大のくさび（{CASES[suffix]}、単位 m、kN/m）", suffix
    )
    return P


def _write_plain_wedge(
    page: Page, ground: Ground, block: _Block, suffix: str, found: dict[str, Value]
) -> Value:
    phi, c = ground.back_phi, ground.back_c
    page.text(
        "背面の下端を通る平面の角度 ω を変えて、次式の土圧 P が最大となるくさびを探す。W はくさびの上の荷重を含む。"
    )
    table = Quantities(page, f"土圧が最大のくさび（{CASES[suffix]}）")
    omega = table.add(found["omega"].about("ω", "すべり面が水平となす角", "°"))
    W = table.add(found["W"].about("W", "くさびの重量", "kN/m"))
    l = table.add(found["l"].about("l", "すべり面の長さ", "m"), if_(c > 0, "亀裂の下端まで"))
    pushing = W * sin(omega - phi)
    if suffix:
        shaken = rounded(call("DEGREES", call("ATAN", ground.kh)), 3).about("θ", "地震合成角", "°")
        theta = table.add(shaken, phrase("tanθ = ν・kh = ", ground.kh))
        pushing = W * sin(omega - phi + theta) / cos(theta)
    with page.only_if(c > 0):
        depth = (2 * c / ground.back_gamma * tan(45 + phi / 2)).about("")
        page.line(
            "地表から z0 ＝ 2c／γ・tan(45°＋φ/2) ＝ ",
            depth,
            " m までは引張亀裂が入り得るものとし、最も不利な深さをとる。",
            column=1,
        )
    page.gap()
    page.hold(firmly=False)
    thrust = (pushing - c * l * cos(phi)) / cos(omega - phi - block.alpha - block.delta)
    return page.equation("P", greatest(thrust, 0).shown_as(thrust), "kN/m")


def _write_layered_wedge(page: Page, block: _Block, suffix: str, t: Value, parts: list[list[Value]]) -> Value:
    page.text(
        "背面は一様な乾いた土ではないので、くさびを鉛直に分割し、各分割片が水平に押す力 E を足し合わせる。"
        "背面の下端を通る平面と、切土面に沿う面について、途中の鉛直な亀裂で終わるものも含め、土圧 P が最大のものを探す。"
    )
    page.formula("E", f"W・{{tan(ω － φ){' ＋ kh' * bool(suffix)}}} ＋ (U・sinφ － c・l・cosφ)／cos(ω － φ)")
    table = Rows(
        page,
        len(BASES),
        title=f"土圧が最大のくさび（{CASES[suffix]}）",
        shown=lambda i: parts[i][0] + parts[i][1] > 0,
    )
    table.column("すべり面の区間", "", "", BASES, "General", span=4)
    headers = (
        ("長さ", "l", "m"),
        ("重量と荷重", "W", "kN/m"),
        ("間隙水圧", "U", "kN/m"),
        ("水平に押す力", "E", "kN/m"),
    )
    for k, header in enumerate(headers):
        table.column(*header, [part[k] for part in parts], "0.000", span=2)
    total = page.book.work(
        rounded(call("SUM", *(part[3] for part in parts)), 3).about("ΣE", "水平に押す力の合計", "kN/m"),
        when=page.guard,
    )
    t, lean = t.about("t", "tan(ω － φ) を重量 W で平均した値", "", 4), block.alpha + block.delta
    thrust = (total - block.Pw * (1 + t * tan(block.alpha))) / (cos(lean) + t * sin(lean))
    P = page.equation("P", greatest(thrust, 0).shown_as(thrust), "kN/m")
    page.where(total, t, ("ω", "分割片の底面が水平となす角", "°"))
    return P


def _steady(x: Expr) -> Expr:
    """Products of printed values often end in a half, which binary noise must not tip."""
    return call("ROUND", x, 9).shown_as(x)
