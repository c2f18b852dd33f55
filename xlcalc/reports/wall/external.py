"""External stability: the forces on the reinforced block, then sliding, overturning and bearing."""

from dataclasses import dataclass

from xlcalc.functions.wedge import WEDGE
from xlcalc.inputs.foundation import CASES
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.charts import REINFORCEMENT, SLIP
from xlcalc.reports.kit.expr import (
    Expr,
    Term,
    Value,
    call,
    cos,
    greatest,
    if_,
    least,
    phrase,
    rounded,
    sin,
    term,
    xl,
)
from xlcalc.reports.kit.figure import Point
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, Rows, dashed
from xlcalc.reports.kit.verdicts import Check
from xlcalc.reports.wall.block_checks import BlockChecks, Foundation, write_foundation
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.outline import DEAD, LIVE, SNOW

_FORCES = ("補強領域の自重", "補強領域上の盛土", "補強領域上の死荷重", "背面の土圧", "補強領域上の変動荷重")

Force = tuple[Term, Term, Term, Term]  # V, H, x, y


@dataclass(frozen=True)
class _Block:
    """`top` is how far behind the crest the back meets the ground."""

    W1: Value
    W2: Value
    cap: Value
    cap_x: Value
    cap_y: Value
    top: Value
    height: Value
    alpha: Value
    delta: Value
    gamma: Value
    kinds: Column
    weights: Column
    moments: Column


def write_external(page: Page, ground: Ground, chapter: int, applies: Expr) -> list[Check]:
    page.heading(f"{chapter}.1 検討条件", 2)
    page.text(
        "補強領域を一体の擁壁とみなす。その幅 L は最も短い補強材の長さとし、背面は壁面に平行に地表面まで延ばす。"
        "壁面材の重量と前面の受働土圧は見込まない。式と安全率は一般的な設計実務によるもので、特定の基準の版への適合を示すものではない。"
    )
    foundation = write_foundation(page, ground)
    page.heading(f"{chapter}.2 補強領域の重量と上載荷重", 2)
    block = _write_block(page, ground)
    checks = []
    for section, (suffix, case) in enumerate(CASES.items(), start=3):
        page.new_page()
        page.heading(f"{chapter}.{section} {case}の照査", 2)
        checks += _write_case(page, ground, foundation, block, suffix, f"{chapter}.{section}", applies)
    return checks


def _write_block(page: Page, ground: Ground) -> _Block:
    book, o, L, body = page.book, ground.outline, ground.L, ground.body

    def kept(x: Expr, symbol: str, label: str, unit: str = "m", digits: int = 3) -> Value:
        return table.add(rounded(x, digits).about(symbol, label, unit, digits))

    table = Quantities(page)
    table.add(L, "最も短い補強材")
    a = kept(greatest(L - o.berm, 0), "a", "補強領域上の盛土の下幅")
    closing = o.n1 - o.n
    h = kept(
        if_(a.equals(0), 0, if_(closing > 0, least(o.H1, a / closing), o.H1)), "h", "補強領域上の盛土の高さ"
    )
    t = kept(greatest(a - closing * h, 0), "a'", "補強領域上の盛土の上幅")
    height = kept(o.H + h, "Hb", "背面の高さ")
    alpha = kept(-call("DEGREES", call("ATAN", o.n)), "α", "背面が鉛直となす角", "°", 2)
    delta = table.add(
        least(ground.back_phi, body.phi).about("δ", "背面の壁面摩擦角", "°", "0.0#"),
        "盛土材と背面土の小さい方",
    )
    heavier = if_(o.H1 > 0, greatest(ground.back_gamma, body.gamma_fill), ground.back_gamma)
    gamma = table.add(heavier.about("γ", "くさびの単位体積重量", "kN/m³", "0.0#"), "上載盛土とは重い方")
    page.gap()
    W1 = page.equation("W1", body.gamma * L * o.H, "kN/m")
    W2 = page.equation("W2", body.gamma_fill * (a + t) * h / 2, "kN/m")
    rise = book.work(if_(h > 0, h * (a + 2 * t) / (3 * (a + t)), 0), when=page.guard)
    cap_x, cap_y, top = (
        book.work(x, when=page.guard)
        for x in (o.crest + o.berm + a / 2 + (o.n + o.n1) / 2 * rise, o.H + rise, L + o.n * h)
    )

    count = book.work(
        sum((if_(load.q.is_given, 1, 0) for load in o.loads[1:]), if_(o.loads[0].q.is_given, 1, 0)), digits=0
    )
    with page.only_if(count > 0):
        loads = Rows(page, len(o.loads), count, "補強領域の上に載る荷重（位置は法肩から）", indent=1)
        kinds = loads.column("分類", "", "", lambda i: o.loads[i].kind, "General", span=2)
        q = loads.column("荷重強度", "q", "kN/m²", lambda i: o.loads[i].q, "0.000")
        start = loads.column("開始位置", "", "m", lambda i: o.loads[i].start, "0.000")
        width = loads.column(
            "載る幅", "b", "m", lambda i: greatest(least(o.loads[i].end, top) - start[i], 0), "0.000"
        )
        weights = loads.column("合力", "Q ＝ q・b", "kN/m", lambda i: q[i] * width[i], "0.000", span=2)
        at = loads.column("作用位置", "s", "m", lambda i: start[i] + width[i] / 2, "0.000")
        moments = loads.column("", "Q・s", "kN・m/m", lambda i: weights[i] * at[i], "0.000", span=2)
    return _Block(W1, W2, h, cap_x, cap_y, top, height, alpha, delta, gamma, kinds, weights, moments)


def _write_case(
    page: Page, ground: Ground, foundation: Foundation, block: _Block, suffix: str, number: str, applies: Expr
) -> list[Check]:
    book, o, L = page.book, ground.outline, ground.L
    kh = ground.kh if suffix else term(0)
    page.heading(f"{number}.1 背面の土圧（試行くさび法）", 3)
    P = _write_thrust(page, ground, block, suffix, kh)

    def on_top(*kinds: str) -> Force:
        Q, M = (
            call("SUM", *(call("SUMIF", block.kinds.range, k, c.range) for k in kinds))
            for c in (block.weights, block.moments)
        )
        at = book.work(if_(Q > 0, M / Q, 0), when=page.guard)
        return Q, kh * rounded(Q, 3), o.crest + at, o.H + o.fill_height(at)

    lean = block.alpha + block.delta
    forces: list[Force] = [
        (block.W1, kh * block.W1, (L + o.crest) / 2, o.H / 2),
        (block.W2, kh * block.W2, block.cap_x, block.cap_y),
        on_top(DEAD),
        (P * sin(lean), P * cos(lean), L + o.n * block.height / 3, block.height / 3),
        on_top(SNOW) if suffix else on_top(LIVE, SNOW),
    ]
    page.heading(f"{number}.2 作用力の集計", 3)
    page.text(
        "モーメントは法尻まわりにとる。土圧は背面の高さの 1/3 に、水平から α ＋ δ 傾いて働く。"
        + ("重量と荷重には慣性力 kh・V を加える。" if suffix else "")
        + "変動荷重（活荷重・雪荷重等）は、載せない場合と載せる場合のうち不利な方で照査する。"
    )
    table = Rows(page, len(forces), title=f"作用力（{CASES[suffix]}）")
    table.column("項　目", "", "", _FORCES, "General", span=4)
    headers = (
        ("鉛直力", "V", "kN/m"),
        ("水平力", "H", "kN/m"),
        ("作用位置", "x", "m"),
        ("作用位置", "y", "m"),
    )
    V, H, x, y = (
        table.column(*header, cells) for header, cells in zip(headers, zip(*forces, strict=True), strict=True)
    )
    Mr = table.column("抵抗モーメント", "V・x", "kN・m/m", lambda i: V[i] * x[i], span=2)
    Mo = table.column("転倒モーメント", "H・y", "kN・m/m", lambda i: H[i] * y[i], span=2)
    return BlockChecks(page, ground, foundation, suffix, applies, (V, H, Mr, Mo)).write(number)


def _write_thrust(page: Page, ground: Ground, block: _Block, suffix: str, kh: Expr) -> Value:
    book, o, phi, c = page.book, ground.outline, ground.back_phi, ground.back_c
    acting = [if_(xl("{}={}", load.kind, LIVE), "", load.q) if suffix else load.q for load in o.loads]
    loads = book.work_block(
        [(q, x.start - block.top, x.end - block.top) for q, x in zip(acting, o.loads, strict=True)],
        page.guard,
    )
    shoulder, rise = greatest(o.berm + o.n1 * o.H1 - block.top, 0), greatest(o.H1 - block.cap, 0)
    surface = book.work_block(
        [(greatest(o.berm - block.top, 0), 0), (shoulder, rise), (shoulder + 1, rise)], page.guard
    )
    search = call(
        "GEO_WEDGE", block.height, block.gamma, phi, block.delta, c, block.alpha, kh, loads, surface
    )
    found = dict(zip(WEDGE, book.array(search, 1, len(WEDGE), page.guard)[0], strict=True))

    page.text(
        "背面の下端を通る平面の角度 ω を変えて、次式の土圧 P が最大となるくさびを探す。W はくさびの上の荷重を含む。"
    )
    table = Quantities(page)
    omega = table.add(rounded(found["omega"], 3).about("ω", "すべり面が水平となす角", "°"))
    W = table.add(rounded(found["W"], 3).about("W", "くさびの重量", "kN/m"))
    l = table.add(rounded(found["l"], 3).about("l", "すべり面の長さ", "m"))
    pushing = W * sin(omega - phi)
    if suffix:
        theta = table.add(
            rounded(call("DEGREES", call("ATAN", kh)), 3).about("θ", "地震合成角", "°"),
            phrase("tanθ = kh = ", kh),
        )
        pushing = W * sin(omega - phi + theta) / cos(theta)
        table.add(dashed(book["kh_factor"]))
    page.gap()
    thrust = (pushing - c * l * cos(phi)) / cos(omega - phi - block.alpha - block.delta)
    P = page.equation("P", greatest(thrust, 0).shown_as(thrust), "kN/m", name=f"out_PA{suffix}")
    page.warning(P <= 0, "背面土は自立するので、P = 0 とする。")

    back = o.crest + block.top
    exit_ = back + found["x"], block.height + found["y"]
    figure = o.wall(greatest(least(exit_[0], back + 4 * block.height), back) + o.H / 4, 190, page.guard)
    o.draw_loads(figure, seismic=bool(suffix))
    figure.line(REINFORCEMENT, [(0, 0), (ground.L, 0), (back, block.height)])
    seen = figure.keep(least(1, (figure.right - ground.L) / greatest(exit_[0] - ground.L, 0.001)))
    figure.line(SLIP, [(ground.L, 0), (ground.L + (exit_[0] - ground.L) * seen, exit_[1] * seen)])
    at, lean = (ground.L + o.n * block.height / 3, block.height / 3), block.alpha + block.delta
    barbs = [
        Point(*at, size * cos(lean + turn), size * sin(lean + turn))
        for size, turn in ((34, 0), (0, 0), (7, 20), (0, 0), (7, -20))
    ]
    figure.line(SLIP, barbs)
    figure.label(at, "P = ", P, side="l", color=SLIP.color)
    figure.label(Point(ground.L, 0, 14, 6), "ω = ", omega, "°", side="r", color=SLIP.color)
    figure.width_mark(0, ground.L, 0, -6, "L = ", ground.L)
    figure.print_on(page, f"補強領域と土圧が最大のくさび（{CASES[suffix]}、単位 m、kN/m）")
    return P
