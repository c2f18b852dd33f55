"""Chapters 7 to 11: each row's spacing, force, anchorage and length."""

from dataclasses import dataclass

from xlcalc.inputs.foundation import CASES
from xlcalc.inputs.terre_armee import CHECKS
from xlcalc.methods.terre_armee import HIGH_FILL, LENGTH_UNIT, STANDARD_SPACINGS
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import Expr, Term, Value, all_of, call, greatest, if_, least, or_else, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import quantities
from xlcalc.reports.kit.verdicts import Check, governing, judged, layer_check, ratio
from xlcalc.reports.terre_armee.geometry import Levels
from xlcalc.reports.terre_armee.outline import PanelOutline
from xlcalc.reports.terre_armee.pressures import Pressures
from xlcalc.reports.wall.beside_layers import Shown, all_ok, connection_holds, greatest_of, verdict_and_cause
from xlcalc.reports.wall.connection import write_connection
from xlcalc.reports.wall.water import effective_stress, write_water

_SUFFIXES = tuple(CASES)


@dataclass(frozen=True)
class Strips:
    checks: list[Check]
    L: Column
    per_metre: Column
    metres: Column
    beside: list[Shown]


def write_strips(page: Page, outline: PanelOutline, rows: Levels, pressures: Pressures) -> Strips:
    book = page.book
    page.heading("7. ストリップの水平間隔", 1)
    dB, spacing_checks = _write_spacings(page, rows, pressures, _write_capacities(page))
    page.heading("8. ストリップに働く水平力", 1)
    page.text("各段の土圧力に水平間隔を掛けて、ストリップ 1 本に働く水平力を求める。")
    page.formula("Ti", "Pi・ΔBi　（常時）　　　TEi ＝ PEi・ΔBi　（地震時）")
    table = rows.table("ストリップ 1 本に働く水平力", 2)
    P = [table.show(column, case, span=2) for column, case in zip(pressures.P, CASES.values(), strict=True)]
    table.show(dB, "水平間隔", 2)
    T = [
        table.column(
            case,
            ("Ti", "TEi")[k],
            "kN",
            [p * b for p, b in zip(P[k].cells, dB.cells, strict=True)],
            span=2,
            name=f"out_T{suffix}",
        )
        for k, (suffix, case) in enumerate(CASES.items())
    ]
    for column in T:
        page.hold()
        page.stated(call("SUM", column.range).about(f"Σ{column[0].symbolic}", unit="kN"))
    for suffix, symbol in zip(CASES, ("Ti", "TEi"), strict=True):
        outline.figures.tension(
            page, suffix, f"水平力 {symbol}", "許容引張力 Ra", "kN/本", "壁面材の上端からの深さ"
        )

    page.heading("9. 引抜けに対する必要長", 1)
    page.text("主働領域より奥のストリップの両面に働く摩擦で、水平力を支える。")
    page.formula("Lei", ("Fs・Ti", "2・fi*・σvi'・b"))
    width = book.work((book["strip_b"] / 1000).about("b", "ストリップの幅", "m", "0.000#"))
    page.where(book["Fs_pull"], book["Fs_pull_eq"], width)
    water = write_water(page, outline)
    Le = [_write_anchorage(page, rows, k, T[k], pressures.sigma_v[k], width, water) for k in (0, 1)]

    page.heading("10. ストリップの全長", 1)
    Lc, Lmin = _write_lengths(page, rows, Le, outline.H1)
    page.heading("11. 内的安定のまとめ", 1)
    page.heading("11.1 決定断面", 2)
    quantities(page, book["Hw"], rows.Ha, book["dH"], rows.count, title="壁の諸元")
    table = rows.table("ストリップの決定断面")
    table.show(rows.Z, "深さ")
    for column, label in ((Lc[0], "常時"), (Lc[1], "地震時"), (Lmin, "最小長")):
        table.show(column, label)
    adopted, spacings = book.column("row_length"), book.column("row_spacing")
    derived = [
        rounded(greatest(*needs) / LENGTH_UNIT, 0, "ROUNDUP") * LENGTH_UNIT
        for needs in zip(Lc[0].cells, Lc[1].cells, Lmin.cells, strict=True)
    ]
    L = table.column("決定長", "L", "m", lambda i: or_else(adopted[i], derived[i]), "0.000", name="out_L")
    table.show(dB, "水平間隔")
    table.column(
        "入力した\n採用値",
        "",
        "",
        lambda i: if_(
            adopted[i].is_given,
            if_(spacings[i].is_given, "L, ΔB", "L"),
            if_(spacings[i].is_given, "ΔB", "なし"),
        ),
        "General",
    )
    per_metre = table.column("本数", "1/ΔB", "本/m", lambda i: 1 / dB[i])
    metres = table.column("延長", "L/ΔB", "m/m", lambda i: L[i] / dB[i])
    ratios = [
        rows.hidden([ratio(greatest(need[i], Lmin[i]), length) for i, length in enumerate(L.cells)])
        for need in Lc
    ]
    table.column("照査値", "必要長/L", "", lambda i: greatest(ratios[0][i], ratios[1][i]), "0.000")
    table.verdict(lambda i: all_of(ratios[0][i] <= 1, ratios[1][i] <= 1, spacing_checks[i].equals("OK")))
    page.note("判定は、長さと水平間隔（§7.2）の両方による。")
    page.gap()
    checks = []
    for k, (suffix, case) in enumerate(CASES.items()):
        i = governing(book, ratios[k])
        verdicts = rows.hidden([judged(x <= 1) for x in ratios[k].cells], f"out_length_verdict{suffix}")
        figures = (
            "第 ",
            i,
            " 段：必要長 ",
            greatest(Lc[k].pick(i), Lmin.pick(i)).about(""),
            " ≦ L = ",
            L.pick(i),
            " m",
        )
        checks += [
            spacing_checks.checks[k],
            layer_check(
                book, CHECKS["length"], case, verdicts, rows.count, ratios[k], f"length{suffix}", *figures
            ),
        ]
    outline.layers = [
        (book["Hw"] - depth, length) for depth, length in zip(rows.depth.cells, L.cells, strict=True)
    ]
    for suffix, case in CASES.items():
        outline.figures.near(page, "layout", f"ストリップの配置と主働領域（{case}、単位 m）", suffix)
    page.heading("11.2 壁面材との連結", 2)
    checks += write_connection(page, T)
    passes = {
        "間隔": all_ok(spacing_checks.verdicts),
        "長さ": lambda i: all_of(ratios[0][i] <= 1, ratios[1][i] <= 1),
        "連結": connection_holds(book, T),
    }
    beside = [
        ("決定長\n(m)", L.cells),
        ("決定間隔\n(m)", dB.cells),
        ("T/Ra", spacing_checks.ratios.cells),
        greatest_of("必要長\n(m)", [*Lc, Lmin]),
        *verdict_and_cause(book, L, passes),
    ]
    return Strips(checks, L, per_metre, metres, beside)


@dataclass(frozen=True)
class _SpacingChecks:
    verdicts: Column
    checks: list[Check]
    ratios: Column

    def __getitem__(self, row: int) -> Value:
        return self.verdicts[row]


def _write_capacities(page: Page) -> list[Value]:
    book = page.book
    b, t, Cm, d = (book[name] for name in ("strip_b", "strip_t", "corrosion", "bolt_d"))
    page.heading("7.1 ストリップ 1 本の許容力", 2)
    page.text(
        "ストリップの総断面（①）、取付け部の純断面（②）、ボルトのせん断（③）の 3 つから、最も小さい許容力 Ra を求める。取付け部には土圧力の 0.75 倍が働くものとする。"
    )
    Ag = page.equation("Ag", b * (t - Cm), "mm²", 1)
    An = page.equation("An", (b - book["bolt_across"] * (3 + d)) * (t - Cm), "mm²", 1)
    A_tau = page.equation("Aτ", book["bolt_planes"] * book["bolt_count"] * book["bolt_Ae"], "mm²", 1)
    page.where(
        ("Ag, An", "腐食代を除いた総断面積と、ボルト孔（d ＋ 3 mm）を除いた純断面積", "mm²"),
        ("Aτ", "ボルトのせん断面積の合計", "mm²"),
    )
    capacities = []
    for suffix, case in CASES.items():
        sigma_a, tau_a = book[f"sigma_a{suffix}"], book[f"tau_a{suffix}"]
        page.heading(f"(1) {case}", 4)
        limits = [
            page.equation(f"R{k}", x / 1000, "kN", tag="①②③"[k - 1], stacked=False)
            for k, x in enumerate((Ag * sigma_a, An * sigma_a / 0.75, A_tau * tau_a / 0.75), start=1)
        ]
        capacities.append(
            page.equation("Ra", least(*limits), "kN", label=f"許容力（{case}）", name=f"out_Ra{suffix}")
        )
    return capacities


def _write_spacings(
    page: Page, rows: Levels, pressures: Pressures, capacities: list[Value]
) -> tuple[Column, _SpacingChecks]:
    book, widest, narrowest = page.book, STANDARD_SPACINGS[0], STANDARD_SPACINGS[-1]

    def standard(calculated: Expr) -> Term:
        chosen: Term = narrowest
        for spacing in reversed(STANDARD_SPACINGS[:-1]):
            chosen = if_(calculated >= spacing, spacing, chosen)
        return chosen

    page.heading("7.2 水平間隔の決定", 2)
    listed = "、".join(f"{spacing:.3f}" for spacing in STANDARD_SPACINGS)
    page.text(
        f"許容力を土圧力で割って計算上の間隔を求め、これを超えない最大の標準間隔（{listed} m）を採用する。"
        f"計算上の間隔が {narrowest:.3f} m に満たない段と、入力した間隔が計算上の間隔か {widest:.3f} m を超える段は NG とする。"
    )
    page.formula("ΔBi", "Ra／Pi　（常時）　　　ΔBi ＝ Ra／PEi　（地震時）")
    table, adopted = rows.table("ストリップの水平間隔"), book.column("row_spacing")
    P = [table.show(column, case, 2) for column, case in zip(pressures.P, CASES.values(), strict=True)]
    allowed = [
        table.column(case, "ΔBi", "m", [Ra / p for p in column.cells])
        for case, Ra, column in zip(CASES.values(), capacities, P, strict=True)
    ]
    calculated = table.column("最小値", "ΔBi", "m", lambda i: least(allowed[0][i], allowed[1][i]), "0.000")
    dB = table.column(
        "決定間隔",
        "ΔBi",
        "m",
        lambda i: or_else(adopted[i], standard(calculated[i])),
        "0.000",
        span=2,
        name="out_dB",
    )
    too_wide = [if_(x > widest, ratio(x, widest), 0) for x in dB.cells]
    ratios = [
        rows.hidden(
            [
                greatest(ratio(greatest(x, narrowest), most), over)
                for x, most, over in zip(dB.cells, column.cells, too_wide, strict=True)
            ]
        )
        for column in allowed
    ]
    worst = table.column("照査値", "", "", lambda i: greatest(ratios[0][i], ratios[1][i]), "0.000")
    both = table.verdict(lambda i: worst[i] <= 1)
    checks = []
    for k, (suffix, case) in enumerate(CASES.items()):
        i = governing(book, ratios[k])
        verdicts = rows.hidden([judged(x <= 1) for x in ratios[k].cells], f"out_spacing_verdict{suffix}")
        figures = ("第 ", i, " 段：ΔB = ", dB.pick(i), " ≦ 計算値 ", allowed[k].pick(i), " m")
        checks.append(
            layer_check(
                book, CHECKS["spacing"], case, verdicts, rows.count, ratios[k], f"spacing{suffix}", *figures
            )
        )
    return dB, _SpacingChecks(both, checks, worst)


def _write_anchorage(
    page: Page, rows: Levels, k: int, T: Column, total: Column, width: Value, water: Value
) -> Column:
    suffix, Fs = _SUFFIXES[k], page.book[f"Fs_pull{_SUFFIXES[k]}"]

    def needed(force: Value, f: Value, stress: Value) -> Expr:
        return Fs * force / (2 * f * stress * width)

    table = rows.table(f"引抜けに対する必要長（{CASES[suffix]}）", 2)
    table.show(T, "水平力", 2)
    table.show(rows.f, "摩擦係数", 2)
    heights = [page.book["Hw"] - depth for depth in rows.depth.cells]
    table.show(total, "鉛直応力", 2)
    sigma_v = table.column(
        "有効応力", "σvi'", "kN/m²", lambda i: effective_stress(total[i], water, heights[i]), span=2
    )
    Le = table.column(
        "必要長", "Lei", "m", lambda i: needed(T[i], rows.f[i], sigma_v[i]), span=2, name=f"out_Le{suffix}"
    )
    i = governing(page.book, Le)
    page.block()
    page.line("　必要長が最大の第 ", i, " 段について、数値を代入して示す。", column=1)
    page.hold()
    page.equation("Lei", needed(T.pick(i), rows.f.pick(i), sigma_v.pick(i)), "m")
    return Le


def _write_lengths(page: Page, rows: Levels, Le: list[Column], H1: Value) -> tuple[list[Column], Column]:
    book, Ha = page.book, rows.Ha
    page.text(
        "主働領域内の長さに必要長を加え、構造細目の最小長 Lmin とあわせて最大のものを、0.5 m 単位に切り上げる。"
    )
    page.formula("Lc", "Loi ＋ Lei　（常時）　　　Lc' ＝ Loi' ＋ Lei　（地震時）")
    share = book.work(if_(H1 >= HIGH_FILL, 0.6, 0.5), digits=1)
    page.text(
        "最小長は、深さ Zb までの上段と、それより深い下段とで分ける。Zb は、H1 ≧ 2 m なら 0.6Ha、それ未満なら 0.5Ha とする。"
        "上段の最小長は下段より短くしない（本計算書の取り決め）。"
    )
    page.stated((share * Ha).about("Zb", unit="m"))
    lower = page.equation("Lmin", greatest(0.4 * Ha, 4), "m", tag="下段")
    upper = page.equation("Lmin", greatest(0.7 * Ha, lower.about("下段の Lmin")), "m", tag="上段")
    table = rows.table("ストリップの全長")
    table.show(rows.Z, "深さ")
    Lc = []
    for k, (suffix, case) in enumerate(CASES.items()):
        parts = zip(table.show(rows.Lo[k], case).cells, table.show(Le[k], case).cells, strict=True)
        Lc.append(
            table.column(
                case,
                ("Lc", "Lc'")[k],
                "m",
                [inside + beyond for inside, beyond in parts],
                span=2,
                name=f"out_Lc{suffix}",
            )
        )
    return Lc, table.column(
        "最小長",
        "Lmin",
        "m",
        lambda i: if_(rows.Z[i] <= share * Ha, upper, lower),
        "0.000",
        span=2,
        name="out_Lmin",
    )
