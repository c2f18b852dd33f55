"""The geogrid mattress's 計算書."""

from dataclasses import dataclass

from xlcalc.inputs.mattress import BEARING, BODY, EMBEDMENT, GROUND, LOAD, THICKNESS
from xlcalc.methods.mattress import TRIAL_MILLIMETRES
from xlcalc.reports.kit.bearing import estimated_factors
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.charts import REINFORCEMENT, SLIP, THIN
from xlcalc.reports.kit.expr import (
    Expr,
    Term,
    Value,
    all_of,
    any_of,
    call,
    greatest,
    if_,
    or_else,
    phrase,
    rounded,
    sin,
    sqrt,
    tan,
    tan_squared,
    term,
)  # fmt: skip
from xlcalc.reports.kit.front import Front, overall
from xlcalc.reports.kit.input_sheet import write_inputs
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.plot import Plot
from xlcalc.reports.kit.tables import Quantities, dashed, quantities
from xlcalc.reports.kit.verdicts import ratio, single_check
from xlcalc.reports.mattress import figures

# How far a reading may lie from the estimate for φs, as a share of it, before it draws a warning.
_READING_TOLERANCE = {"Nc": 0.1, "Nq": 0.1, "Ngamma": 0.2}
_UNUSUALLY_THICK = 3.0  # m
_STALE_READINGS = "入力された支持力係数が、φs から推定される値と大きく異なる。読取値を確認すること。"


@dataclass(frozen=True)
class _Balance:
    """The two sides of p + γm·H ≤ qa at any thickness."""

    book: Book
    Kp: Value
    q0: Value
    q1: Value

    def qa(self, H: Expr) -> Expr:
        return self.q0 + self.q1 * H

    def ME(self, H: Expr) -> Expr:
        b = self.book
        return (b["gamma_1"] * b["Df"] * H + b["gamma_m"] * H**2 / 3) * self.Kp * tan(b["phi_m"]) + 2 * b[
            "Td"
        ] * sin(b["theta"])

    def p(self, H: Expr, ME: Expr) -> Expr:
        b = self.book
        spread = (b["q"] * b["B"] - ME) / (b["B"] + 2 * H * tan(b["alpha"]))
        return greatest(spread, 0).shown_as(spread)

    def margin(self, H: Expr) -> Expr:
        """In printed digits."""
        p = rounded(self.p(H, rounded(self.ME(H), 3)), 2)
        return rounded(self.qa(H), 2) - rounded(p + self.book["gamma_m"] * H, 2)


def write(book: Book) -> None:
    page = Page(book, "計算書")
    front, H = Front(page), Expr("out_H").about("H", "採用するマットレス厚", "m")
    page.heading("1. 計算条件", 1)
    page.text("計算方法は「ジオグリッド工法・ガイドライン」（ジオグリッド研究会）の考え方による。")
    section = figures.conditions(book, H)
    section.print_on(page, "計算条件（単位 m）")
    given = [
        book[f.name.removeprefix("in_")]
        for group in (LOAD, BODY, EMBEDMENT, GROUND)
        for f in group.fields
        if not f.optional
    ]
    quantities(page, *given, title="計算条件表")

    page.heading("2. 必要厚の算定式", 1)
    Kp, A1, A2, A3 = _write_equation(page, H)
    page.heading("3. 地盤の許容支持力度の算定式", 1)
    factors, doubtful = _write_factors(page)
    balance = _Balance(book, Kp, *_write_bearing(page, H, factors))
    page.heading("4. 必要厚の計算", 1)
    Hc, upper = _write_root(page, balance, A1, A2, A3)
    page.heading("5. 採用する厚さの照査", 1)
    book.work(or_else(book["H"], greatest(or_else(Hc, 0), book["Hmin"])), "out_H")
    qa, total = _write_check(page, balance, H, Hc)

    carried = phrase("p ＋ γm・H = ", total, if_(total <= qa, " ≦ ", " ＞ "), "qa = ", qa, " kN/m²")
    bearing = single_check(book, BEARING, "常時", carried, ratio(total, qa), "bearing")
    page.compared(total, "≦", qa, bearing.verdict, "許容支持力度 qa との比較")
    thick = if_(
        Hc.is_blank,
        "支持力を満足する厚さがない",
        phrase("H = ", H, if_(book["Hmin"] <= H, " ≧ ", " ＜ "), "Hmin = ", book["Hmin"], " m"),
    )
    enough = if_(Hc.is_blank, 999, if_(book["Hmin"] > 0, ratio(book["Hmin"], H), 0))
    thickness = single_check(book, THICKNESS, "常時", thick, enough, "thickness")
    least = if_(Hc.is_blank, "支持力を満足する厚さがない", "最小厚との比較")
    page.compared(H, "≧", book["Hmin"], thickness.verdict, least)
    _plot_margin(page, balance, H, Hc, upper)

    with front.summary("マットレス工法", "計算書"):
        estimated = any_of(*(book[name].is_blank for name in _READING_TOLERANCE))
        verdict = overall(
            page,
            [bearing, thickness],
            if_(doubtful, _STALE_READINGS, if_(estimated, "支持力係数に推定値を用いている")),
            ["地震時、偏心・傾斜した荷重、沈下、滑動、全体安定、補強材の定着"],
        )
        needed = Hc.at(or_else(Hc, "なし").formula)
        quantities(
            page,
            needed,
            book["Hmin"],
            (H, if_(book["H"].is_given, "入力値")),
            title="マットレスの厚さ",
        )
        section.print_on(page, "検討断面（単位 m）")
        page.warning(
            H > _UNUSUALLY_THICK,
            f"厚さが {_UNUSUALLY_THICK:g} m を超えている。この計算法が適用できるか確認すること。",
        )
    message = if_(doubtful, _STALE_READINGS, Expr("out_failures"))
    write_inputs(
        book,
        section,
        [("総合判定", verdict), ("必要厚 Hc (m)", needed), ("採用厚 H (m)", book.work(H))],
        message,
    )


def _write_equation(page: Page, H: Value) -> tuple[Value, Value, Value, Value]:
    b = page.book
    page.text(
        "載荷重はマットレスの中を角度 α で広がり、中詰め材のせん断抵抗と補強材の引張力がその一部を受け持つ。"
        "下面の分布圧 p にマットレスの自重を加えたものが許容支持力度 qa に等しくなる条件 p ＋ γm・H ＝ qa を整理すると、次式になる。"
    )
    page.formula("0", "A1・H² ＋ A2・H ＋ A3")
    page.formula("H", ("－A2 ＋ √(A2² － 4・A1・A3)", "2・A1"), tag="式(1)")
    page.formula("A2", "A2' ＋ 2・tanα・qa　　　A3 ＝ A3' ＋ B・qa")
    figures.spreading(b, H).print_on(page, "荷重分散の考え方")
    Kp = page.equation("Kp", tan_squared(45 + b["phi_m"] / 2), label="中詰め材の受働土圧係数", name="out_Kp")
    A1 = page.equation(
        "A1", (Kp * tan(b["phi_m"]) / 3 - 2 * tan(b["alpha"])) * b["gamma_m"], tag="式(A1)", name="out_A1"
    )
    A2 = page.equation(
        "A2'", b["gamma_1"] * b["Df"] * Kp * tan(b["phi_m"]) - b["B"] * b["gamma_m"], tag="式(A2)"
    )
    A3 = page.equation("A3'", 2 * b["Td"] * sin(b["theta"]) - b["q"] * b["B"], tag="式(A3)")
    return Kp, A1, A2, A3


def _write_factors(page: Page) -> tuple[list[Value], Value]:
    book = page.book
    page.text(
        "マットレスの下面を基礎の底面とし、その上の土とマットレスを押さえ荷重とする二層系地盤の式を用いる。"
    )
    page.formula("qa", ("Cs・Nc ＋ (γ1・Df ＋ γm・H)・Nq ＋ γs・B'・Nγ／2", "Fs"), tag="式(2)")
    page.formula("B'", "B ＋ 2・H・tanα", tag="式(3)")
    table, factors, far = Quantities(page, "支持力係数"), [], []
    for (name, tolerance), formula in zip(
        _READING_TOLERANCE.items(), estimated_factors(book["phi_s"]), strict=True
    ):
        estimate, entered = book.work(rounded(formula, 2), digits=2), book[name]
        remark = if_(entered.is_blank, "推定値", phrase("読取値（推定値 ", estimate, "）"))
        factors.append(table.add(entered.at(or_else(entered, estimate).formula), remark, f"out_{name}"))
        far.append(
            if_(entered.is_blank, Expr("FALSE"), call("ABS", entered - estimate) > tolerance * estimate + 0.3)
        )
    page.note(
        "推定値は Nq ＝ exp(π・tanφs)・tan²(45°＋φs/2)、Nc ＝ (Nq－1)/tanφs（φs ＝ 0 では 5.14）、Nγ ＝ 1.5(Nq－1)・tanφs による（本計算書の取り決め）。"
    )
    doubtful = book.work(any_of(*far))
    book.work(if_(doubtful, _STALE_READINGS), "out_warning")
    page.warning(doubtful, _STALE_READINGS)
    return factors, doubtful


def _write_bearing(page: Page, H: Value, factors: list[Value]) -> tuple[Value, Value]:
    b, (Nc, Nq, Ngamma) = page.book, factors
    figures.two_layers(b, H).print_on(page, "二層系地盤の支持力")
    page.text("式(3) を式(2) に代入すると、qa は H の一次式になる。")
    page.formula("qa", "q0 ＋ q1・H", tag="式(2')")
    q0 = page.equation(
        "q0",
        (b["c_s"] * Nc + b["gamma_1"] * b["Df"] * Nq + 0.5 * b["gamma_s"] * b["B"] * Ngamma) / b["Fs"],
        "kN/m²",
    )
    q1 = page.equation("q1", (b["gamma_m"] * Nq + b["gamma_s"] * tan(b["alpha"]) * Ngamma) / b["Fs"], "kN/m³")
    return q0, q1


def _write_root(page: Page, balance: _Balance, A1: Value, A2: Value, A3: Value) -> tuple[Value, Value]:
    """Hc, and the thickness beyond which the check fails again. Each is blank if there is none."""
    book, spread = page.book, 2 * tan(page.book["alpha"])
    page.text(
        "式(2') を A2、A3 に代入すると、H の二次方程式になる。k1・H² ＋ k2・H ＋ k3 が 0 以上の厚さで支持力を満足する。"
    )
    k1 = page.equation("k1", A1 + spread * balance.q1)
    k2 = page.equation("k2", A2 + spread * balance.q0 + book["B"] * balance.q1)
    k3 = page.equation("k3", A3 + book["B"] * balance.q0)
    page.text("式(1) の形に合わせて全体を A1 倍すると、次の係数になる。")
    page.formula("0", "K1・H² ＋ K2・H ＋ K3", tag="式(4)")
    table = Quantities(page, "二次方程式の係数")
    for number, k in enumerate((k1, k2, k3), start=1):
        table.add(rounded(A1 * k, 2).about(f"K{number}", f"A1・k{number}", "", 2), name=f"out_K{number}")
    page.gap()

    discriminant = k2**2 - 4 * k1 * k3
    state = book.work(
        if_(k3 >= 0, 0, if_(discriminant < 0, 2, if_(k2 + sqrt(greatest(discriminant, 0)) <= 0, 2, 1))),
        digits=0,
    )
    with page.only_if(state.equals(0)):
        page.text("k3 ≧ 0 であり、厚さ 0 でも地盤が載荷重を支える。必要厚は Hc = 0 とする。")
    with page.only_if(state.equals(2)):
        page.text(
            "この方程式には正の根がなく、どの厚さでも支持力を満足しない。載荷重、載荷幅または地盤の条件を見直す必要がある。"
        )
    with page.only_if(state.equals(1)):
        page.text("必要厚は最小の正の根である。A1 や k1 が 0 でも、符号が変わっても成り立つ形で求める。")
        formula = -(2 * k3) / (k2 + sqrt(discriminant))
        root = page.equation(
            "Hc", (-(2 * k3) / (k2 + sqrt(greatest(discriminant, 0)))).shown_as(formula), "m", tag="式(5)"
        )
        passing: Term = root
        for step in reversed(range(TRIAL_MILLIMETRES + 1)):
            trial = book.work(rounded(root + step / 1000, 3), when=page.guard)
            passing = book.work(
                if_(all_of(balance.margin(trial) >= 0, rounded(balance.qa(trial), 2) > 0), trial, passing),
                when=page.guard,
            )
        page.warning(root < passing, "表示の桁で照査を満足するよう、Hc = ", passing, " m に切り上げる。")
    Hc = book.work(
        call("CHOOSE", state + 1, 0, passing, "").about("Hc", "計算から求まる必要厚", "m"), "out_Hc"
    )
    upper = book.work(
        if_(all_of(k1 < 0, state < 2), rounded((-k2 - sqrt(greatest(discriminant, 0))) / (2 * k1), 3)),
        "out_H_upper",
    )
    page.warning(upper.is_given, "厚くすると自重が勝り、H ＞ ", upper, " m では再び支持力を満足しない。")
    return Hc, upper


def _write_check(page: Page, balance: _Balance, H: Value, Hc: Value) -> tuple[Value, Value]:
    book = page.book
    chosen = if_(
        Hc.is_blank,
        "満足する厚さがないので、最小厚で照査する。",
        if_(
            Hc >= book["Hmin"],
            "必要厚が最小厚以上なので、必要厚を採用する。",
            "必要厚が最小厚に満たないので、最小厚を採用する。",
        ),
    )
    page.line("　", if_(book["H"].is_given, "入力された厚さを照査する。", chosen), column=1)
    page.hold()
    quantities(page, dashed(Hc), book["Hmin"], H, title="採用する厚さ")
    page.text("この厚さでの地盤の許容支持力度は、式(2') による。")
    qa = page.equation("qa", balance.qa(H), "kN/m²", 2, label="地盤の許容支持力度", name="out_qa")
    page.text("載荷重は、下面の分布圧 p と、マットレスによる荷重分散効果 ME との和に釣り合う。")
    page.formula("q・B", "p・(B ＋ 2・H・tanα) ＋ ME", tag="式(6)")
    ME = page.equation("ME", balance.ME(H), "kN/m", name="out_ME", tag="式(7)")
    p = page.equation("p", balance.p(H, ME), "kN/m²", 2, label="マットレス下面の分布圧", name="out_p")
    page.warning(book["q"] * book["B"] < ME, "ME が載荷重を上回るので、p = 0 とする（本計算書の取り決め）。")
    page.text("地盤には、分布圧に加えてマットレスの自重が働く。")
    return (
        qa,
        page.equation(
            "p'", p + book["gamma_m"] * H, "kN/m²", 2, label="自重を加えた圧力 p ＋ γm・H", name="out_total"
        ),
    )


def _plot_margin(page: Page, balance: _Balance, H: Value, Hc: Value, upper: Value) -> None:
    book = page.book
    reach = book.work(greatest(1, 2 * H, 1.5 * or_else(Hc, 0), call("MIN", 1.2 * or_else(upper, 0), 10)))
    plot = Plot(page, "マットレス厚 H (m)", "余裕 qa － (p ＋ γm・H) (kN/m²)")
    thicknesses = [book.work(reach * (k / 30)) for k in range(31)]
    plot.curve("余裕", REINFORCEMENT, [(x, balance.margin(x)) for x in thicknesses])
    plot.curve("余裕 0", THIN._replace(color="000000"), [(term(0), 0), (reach, 0)])
    plot.curve("採用厚", SLIP._replace(width=0, marker="circle", size=7), [(H, balance.margin(H))])
    plot.print("厚さと支持力の余裕（0 以上で満足）")
