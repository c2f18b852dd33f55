"""Sliding along each sheet."""

from xlcalc.functions.wall_site import SHEETS
from xlcalc.inputs.foundation import CASES, CHECKS
from xlcalc.reports.kit.expr import Expr, Value, all_of, call, least, phrase, rounded, tan
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, Rows
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.bearing import safety_factor
from xlcalc.reports.wall.block_checks import at_least, conclude_on
from xlcalc.reports.wall.ground import Ground


def write_sheets(page: Page, ground: Ground, sheet: tuple[Value, Value]) -> list[Check]:
    book, body, capacity = page.book, ground.body, len(ground.outline.layers)
    page.text(
        "各段の補強材より上の部分を一体とみなし、その補強材に沿ってすべらないことを確かめる。ΣV と ΣH は、その部分の重量、"
        "上載盛土、荷重、試行くさび法による背面の土圧、水圧を合わせたもので、変動荷重は不利なときだけ載せる。"
    )
    page.formula("Fs", ("min(cs・L ＋ μs・ΣV, c・L ＋ μ'・ΣV)", "ΣH"))
    table = Quantities(page, "補強材に沿う摩擦")
    mu, adhesion = table.add(sheet[0], "α2・tanφ1 または tanφ*"), table.add(sheet[1], "α1・c1 または c*")
    fill = table.add(rounded(tan(body.phi), 3).about("μ'", "盛土材の摩擦係数"), "tanφ1")
    c = table.add(body.c.about("c", "盛土材の粘着力", "kN/m²"))
    page.gap()

    def resistance(L: Value, V: Value) -> Expr:
        return least(adhesion * L + mu * V, c * L + fill * V)

    found = book.array(call("GEO_WALL_SHEETS", book.form.kind, book.packed, capacity), capacity, len(SHEETS))
    cells = dict(zip(SHEETS, zip(*found, strict=True), strict=True))
    rows = Rows(page, capacity, body.count, "補強材に沿う滑動の照査一覧表")
    rows.numbers()
    _, L = (
        rows.column("高さ", "y", "m", cells["y"], "0.000"),
        rows.column("幅", "L", "m", cells["L"], "0.000"),
    )
    columns = []
    for suffix, case in CASES.items():
        V = rows.column(case, "ΣV", "kN/m", cells[f"V{suffix}"], "0.000", span=2)
        H = rows.column(case, "ΣH", "kN/m", cells[f"H{suffix}"], "0.000")
        factors = [
            safety_factor(resistance(*pair), h) for *pair, h in zip(L.cells, V.cells, H.cells, strict=True)
        ]
        columns.append((V, H, rows.column(case, "Fs", "", factors, "0.000")))
    required = [book[f"Fs_sliding{suffix}"] for suffix in CASES]
    rows.verdict(
        lambda i: all_of(*(Fs[i] >= limit for (_, _, Fs), limit in zip(columns, required, strict=True))),
        "out_sheet_verdict",
    )

    checks = []
    for (suffix, case), (V, H, each), limit in zip(CASES.items(), columns, required, strict=True):
        worst = book.work(call("MIN", each.range))
        k = book.work(call("MATCH", worst, each.range, 0), digits=0)
        page.block()
        page.line(f"　{case}で安全率が最小の第 ", k, " 段について、数値を代入して示す。", column=1)
        page.hold()
        shown = worst.shown_as(resistance(L.pick(k), V.pick(k)) / H.pick(k))
        Fs = page.equation("Fs", shown, name=f"out_Fs_sheet{suffix}", how="ROUNDDOWN")
        detail = phrase("第 ", k, " 段：", at_least(Fs, limit))
        checks.append(single_check(book, CHECKS["sheet"], case, detail, ratio(limit, Fs), f"sheet{suffix}"))
        conclude_on(page, Fs, limit, checks[-1].verdict)
    ground.outline.figures.near(page, "sheet", "安全率が最小の補強材（単位 m）", loads=False)
    return checks
