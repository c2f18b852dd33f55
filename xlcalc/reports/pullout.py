"""The report of pull-out tests."""

from xlcalc.inputs.fields import COMPLETE
from xlcalc.inputs.pullout import DIGITS, LAWS, NODES, READINGS
from xlcalc.methods.pullout import BROKEN, MOST_TESTS, Hyperbola
from xlcalc.reports.kit.book import Book, Column
from xlcalc.reports.kit.charts import SERIES_COLORS, Pen
from xlcalc.reports.kit.expr import Expr, Value, any_of, call, if_, phrase, rounded, tan, term
from xlcalc.reports.kit.front import Front, verdict_box
from xlcalc.reports.kit.input_sheet import write_inputs
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.plot import Plot
from xlcalc.reports.kit.tables import Quantities, Rows, if_given, quantities
from xlcalc.reports.kit.verdicts import FAILED

_MEASURED = Pen("000000", 0, marker="circle", size=3)
_LAW_SYMBOLS = {
    "tau0": ("τ0", "c0", "δ0"),
    "tau1_ult": ("τ1,ult", "c1", "δ1"),
    "tau_ult": ("τult", "c*", "φ*"),
    "tau_max": ("τmax", "cp", "φp"),
}
_LEAST_R2, _MOST_EXTRAPOLATED = 0.95, 1.25


def write(book: Book) -> None:
    page = Page(book, "計算書")
    front = Front(page)
    readings, u, tau = _write_readings(Page(book, "別紙"))
    page.heading("1. 試験と整理の方法", 1)
    _write_method(page)
    page.heading("2. 引抜き抵抗と変位の関係", 1)
    page.text("上載圧ごとに、測定値を式(3) の双曲線で近似する。")
    tests, count = _write_tests(page, u, tau)
    _mark_unused(readings, u, tau, tests)
    Ksi = book.work(
        rounded(call("AVERAGE", tests["Ksi"].range), 0).about(
            "Ksi", "初期せん断剛性（各試験の平均）", "kN/m³", 0
        ),
        "out_Ksi",
    )
    poor = book.work(call("MIN", tests["r2"].range) < _LEAST_R2)
    beyond = zip(tests["tau_ult"].cells, tests["tau_max"].cells, strict=True)
    far = book.work(any_of(*(if_(a.is_given, a > _MOST_EXTRAPOLATED * b, Expr("FALSE")) for a, b in beyond)))
    warning = phrase(
        if_(poor, f"決定係数が {_LEAST_R2:g} 未満の試験がある。"),
        if_(far, f"極限値が測定の最大値の {_MOST_EXTRAPOLATED:g} 倍を超える試験がある（外挿が大きい）。"),
    )
    warning = book.work(warning, "out_warning", "General")
    page.warning(warning.is_given, warning)
    for above_tau0 in (False, True):
        _plot_tests(page, u, tau, tests, above_tau0)
    page.heading("3. 引抜き抵抗と上載圧の関係", 1)
    laws = _write_laws(page, tests)

    with front.summary("引抜き試験の整理", "計算書"):
        verdict = verdict_box(
            page,
            "整理の状態",
            if_(call("ISNUMBER", laws["tau_ult"][1] + Ksi), COMPLETE, FAILED),
            warning,
            "試験の結果から定数を求めるものであり、設計の合否は判定しない。",
        )
        quantities(
            page,
            if_given(book["grid"]),
            if_given(book["soil"]),
            count.about("", "試験の数", "", 0),
            title="試験",
        )
        quantities(page, Ksi, *laws["tau0"], *laws["tau1_ult"], title="有限要素解析に用いる定数")
        quantities(
            page, *laws["tau_ult"], *laws["tau_max"], title="ジオテキスタイル補強土壁の c*、φ* に用いる定数"
        )
        page.note(
            "c*、φ* は双曲線の漸近値によるので、測定した抵抗より大きい。設計には測定の最大値による cp、φp が安全側である。"
        )
    headlines = [(f"{x.symbolic} ({x.unit})", book.work(x)) for x in (Ksi, *laws["tau_ult"])]
    write_inputs(book, None, [("整理の状態", verdict), *headlines], warning)


def _write_method(page: Page) -> None:
    page.text(
        "「ジオグリッドで補強された粘性土地盤の解析的評価」の方法による。測定値ごとの計算は別紙に示す。"
    )
    page.formula("τ", ("F", "2・A"), tag="式(1)")
    page.formula("u", ("Σui", "n"), tag="式(2)")
    page.text("引抜き抵抗を、変位がなくても生じる τ0 と、変位とともに増える τ1 とに分け、τ1 を双曲線で表す。")
    page.formula("τ", "τ0 ＋ τ1 ＝ τ0 ＋", ("u", "1／Ksi ＋ u／τ1,ult"), tag="式(3)")
    page.where(
        ("F", "引抜き力", "kN"),
        ("A", "土中にある補強材の面積", "m²"),
        ("ui, n", "土中にある節点の変位（式(3) では m に直す）と、その数", "mm"),
        ("Ksi", "初期せん断剛性", "kN/m³"),
        ("τ1,ult", "τ1 の極限値。引抜き抵抗の極限値は τult ＝ τ0 ＋ τ1,ult", "kN/m²"),
        page.book["stuck"],
    )
    page.note(
        "τ0、Ksi、τ1,ult は、τ の残差の二乗和が最小になるよう同時に求める。動き出す前の測定値と、"
        f"最大値の後で {BROKEN:.0%} 未満に落ちた測定値（破断後）は使わない（本計算書の取り決め）。"
    )
    page.gap()


def _write_readings(page: Page) -> tuple[Rows, Column, Column]:
    book = page.book
    page.heading("別紙　測定値と引抜き抵抗応力", 2)
    table = Rows(page, READINGS.capacity, book.count("F"))
    table.numbers("No", "")
    table.show(book.column("sigma_n"), "上載圧")
    F, A = table.show(book.column("F"), "引抜き力", 2), table.show(book.column("A"), "面積")
    nodes = [[book.column(name)[row] for name in NODES] for row in range(READINGS.capacity)]
    n = table.column("節点数", "n", "", lambda i: call("COUNT", *nodes[i]), "0", centred=True)
    u = table.column("平均節点変位", "u", "mm", lambda i: call("SUM", *nodes[i]) / n[i], span=2, name="out_u")
    tau = table.column("引抜き抵抗応力", "τ", "kN/m²", lambda i: F[i] / (2 * A[i]), span=2, name="out_tau")
    return table, u, tau


def _mark_unused(table: Rows, u: Column, tau: Column, tests: dict[str, Column]) -> None:
    """Which readings the fit leaves out, and why."""
    book = table.page.book
    levels = book.column("sigma_n")

    def use(i: int) -> Expr:
        peak = tests["tau_max"].pick(call("MATCH", levels[i], tests["sigma_n"].range, 0))
        earlier = call(
            "COUNTIFS", levels.range, levels[i], u.range, phrase("<=", u[i]), tau.range, phrase(">=", peak),
            tau.range, phrase(">", call("ROUND", tau[i] / BROKEN, 9)),
        )  # fmt: skip
        return if_(u[i] <= book["stuck"], "除外（動く前）", if_(earlier > 0, "除外（破断後）", "使用"))

    table.column("近似での扱い", "", "", use, "General", span=2)
    table.page.finish()


def _write_tests(page: Page, u: Column, tau: Column) -> tuple[dict[str, Column], Value]:
    book = page.book
    readings = book.work_block(
        [(s, x / 1000, t) for s, x, t in zip(book.column("sigma_n").cells, u.cells, tau.cells, strict=True)]
    )
    names = ("sigma_n", *Hyperbola._fields)
    rows = book.array(call("GEO_PULLOUT_TESTS", readings, book["stuck"] / 1000), MOST_TESTS, len(names))
    fitted = dict(zip(names, zip(*rows, strict=True), strict=True))
    count = book.work(call("COUNT", *fitted["sigma_n"]), digits=0)
    table = Rows(page, MOST_TESTS, count, "双曲線による近似")
    tests: dict[str, Column] = {}
    for name, label, symbol, unit, span in (
        ("sigma_n", "上載圧", "σn", "kN/m²", 1), ("used", "点の数", "", "", 1), ("tau0", "", "τ0", "kN/m²", 1),
        ("Ksi", "", "Ksi", "kN/m³", 2), ("tau1_ult", "", "τ1,ult", "kN/m²", 1), ("tau_ult", "極限値", "τult", "kN/m²", 1),
        ("tau_max", "測定の最大値", "τmax", "kN/m²", 2), ("r2", "決定係数", "R²", "", 1), ("rmse", "残差の実効値", "RMSE", "kN/m²", 2),
    ):  # fmt: skip
        cells = fitted.get(name) or [
            a + b for a, b in zip(tests["tau0"].cells, tests["tau1_ult"].cells, strict=True)
        ]
        digits = {"sigma_n": "0.0##", "used": "0"}.get(name) or DIGITS.get(name, 3)
        tests[name] = table.column(label, symbol, unit, cells, digits, span, f"out_test_{name}")
    return tests | {"u_max": book.work_column(fitted["u_max"])}, count


def _plot_tests(page: Page, u: Column, tau: Column, tests: dict[str, Column], above_tau0: bool) -> None:
    book, symbol = page.book, "τ1" if above_tau0 else "τ"
    plot = Plot(page, "平均節点変位 u (mm)", f"引抜き抵抗応力 {symbol} (kN/m²)")
    points = []
    for level, x, y in zip(book.column("sigma_n").cells, u.cells, tau.cells, strict=True):
        stuck = tests["tau0"].pick(call("MATCH", level, tests["sigma_n"].range, 0))
        points.append((x, call("MAX", y - stuck, 0) if above_tau0 else y))
    plot.curve("測定値", _MEASURED, points)
    for k, color in enumerate(SERIES_COLORS[:MOST_TESTS]):
        tau0, Ksi, ultimate, reach, level = (
            tests[name][k] for name in ("tau0", "Ksi", "tau1_ult", "u_max", "sigma_n")
        )
        slips = [reach * (step / 20) ** 2 for step in range(21)]
        curve = [(1000 * x, (0 if above_tau0 else tau0) + x / (1 / Ksi + x / ultimate)) for x in slips]
        plot.curve("近似", Pen(color), curve)
        plot.label(if_(level.is_given, phrase("σn = ", level), " "), curve[-2], color)
    plot.print(f"{symbol} と変位の関係（点は測定値、線は双曲線）", 220)


def _write_laws(page: Page, tests: dict[str, Column]) -> dict[str, tuple[Value, Value]]:
    book, levels = page.book, tests["sigma_n"]
    page.text("各試験の値を上載圧の一次式で近似する。付着力と摩擦角は負にならないものとする。")
    page.formula("τ", "c ＋ σn・tanδ", tag="式(4)")
    table, laws = Quantities(page, "付着力と摩擦角"), {}
    for name, (c_name, delta_name) in LAWS.items():
        stress, c_symbol, delta_symbol = _LAW_SYMBOLS[name]
        ((c, delta, r2),) = book.array(call("GEO_FRICTION_FIT", levels.range, tests[name].range), 1, 3)
        laws[name] = (
            table.add(rounded(c, 2).about(c_symbol, f"{stress} の付着力", "kN/m²", 2), name=f"out_{c_name}"),
            table.add(
                rounded(delta, 2).about(delta_symbol, f"{stress} の摩擦角", "°", 2),
                phrase("R² = ", r2.about("", digits=4)),
                f"out_{delta_name}",
            ),
        )
    page.gap()
    plot, top = (
        Plot(page, "上載圧 σn (kN/m²)", "引抜き抵抗応力 (kN/m²)"),
        book.work(1.1 * call("MAX", levels.range)),
    )
    for name, color, marker in zip(
        ("tau0", "tau1_ult", "tau_ult"), SERIES_COLORS, ("circle", "triangle", "square"), strict=False
    ):
        (c, delta), stress = laws[name], _LAW_SYMBOLS[name][0]
        plot.curve(
            stress,
            Pen(color, 0, marker=marker, size=6),
            list(zip(levels.cells, tests[name].cells, strict=True)),
        )
        plot.curve(
            phrase(c, " ＋ σn・tan", delta, "°"), Pen(color), [(term(0), c), (top, c + top * tan(delta))]
        )
    plot.print("引抜き抵抗と上載圧の関係", 220)
    return laws
