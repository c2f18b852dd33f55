"""Slips that only some walls have: along a weak stratum, and in the slope above the wall."""

from xlcalc.functions.walls import PATH, PATH_POINTS
from xlcalc.inputs.foundation import CASES, CHECKS
from xlcalc.reports.kit.expr import Expr, Value, all_of, any_of, call, if_, phrase, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, Rows
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.block_checks import at_least, conclude_on
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.outline import wall_call
from xlcalc.reports.wall.overall import circle_found, write_circle
from xlcalc.reports.wall.slip_tables import SPENCER, write_cuts, write_slices, write_sums

_CORNERS_IN_A_ROW = 4


def write_paths(page: Page, annex: Page, ground: Ground, number: str) -> list[Check]:
    book, width = page.book, len(PATH) + 2 * PATH_POINTS
    rows = [book.array(wall_call(book, "GEO_WALL_PATH", suffix), 1, width, page.guard)[0] for suffix in CASES]
    results = [dict(zip(PATH, row, strict=False)) for row in rows]
    applies, checks = _any_found(page, results), []
    page.heading(f"{number} 弱層に沿うすべり", 2)
    with page.only_if(call("NOT", applies)):
        page.line(
            "　上の土より弱い地層はなく、前面の地盤も下がっていないので、折れ線のすべり面は調べない。",
            column=1,
        )
        page.gap()
    with page.only_if(applies):
        page.text(
            "上の土より弱い地層（前面の地盤が下がっているときと、円弧を簡易ビショップ法かスペンサー法で計算するときは、すべての地層）に沿う"
            "折れ線のすべり面を、スペンサー法で調べる。分割片の間の力の傾き ψ は、力とモーメントがともに釣り合うように定める。mα が 0.2 以下となる解と、"
            "ψ が負で簡易ヤンブ法の安全率の 0.8 倍を下回る解は採らない。"
        )
        page.formula("Fs", ("ΣS ＋ ΣTr", "ΣD"))
        for symbol, formula in zip(("S", "D", "Tr"), SPENCER, strict=True):
            page.formula(symbol, formula)
        for (suffix, case), row, found in zip(CASES.items(), rows, results, strict=True):
            points = list(zip(row[len(PATH) :: 2], row[len(PATH) + 1 :: 2], strict=True))
            page.heading(f"(1) {case}", 4)
            ground.outline.figures.slip(page, "path", f"安全率が最小のすべり面（{case}、単位 m）", suffix)
            _write_corners(page, points, case)
            table = Quantities(page, f"すべり面に働く力（{case}）")
            table.add(rounded(found["theta"], 2).about("ψ", "分割片の間の力の傾き", "°", 2))
            table.add(found["paths"].about("", "計算したすべり面の数", "", "#,##0"))
            checks.append(_concluded(page, "path", suffix, write_sums(page, table, found), applies))
            write_cuts(page, ground, found, suffix, "path", f"すべり面が切る補強材（{case}）")
        _write_worse_slices(page, annex, checks, results, "path", "弱層に沿うすべりの分割片の計算表")
    return checks


def write_upper_slope(page: Page, annex: Page, ground: Ground) -> list[Check]:
    book, steep = page.book, ground.site["steep_fill"].equals(1)
    with page.only_if(call("NOT", steep)):
        page.line(
            "　上載盛土の法面は標準勾配（1:",
            book["gradient"],
            "）と同じかそれより緩いので、安定するものとして扱う。",
            column=1,
        )
        page.note("標準勾配の既定値 1:1.5 は、道路土工 盛土工指針の標準法面勾配のうち最も急なもの。")
    with page.only_if(steep):
        results = [circle_found(page, suffix, "upper") for suffix in CASES]
        page.line("　上載盛土の法面は、標準勾配（1:", book["gradient"], "）より急である。", column=1)
        page.hold()
        page.text("そこで、上載盛土の中だけを通り、深さが 1 m を超える円弧を調べる。")
        page.warning(steep, "表層の崩れには、別に法面保護を検討すること。")
        applies, checks = _any_found(page, results), []
        with page.only_if(call("NOT", applies)):
            page.line("　この盛土には、該当する円弧はない。", column=1)
        with page.only_if(applies):
            page.formula("Fs", ("ΣS ＋ ΣTr", "ΣD"), "　　計算法と S、D は円弧すべりの検討と同じ")
            for (suffix, case), found in zip(CASES.items(), results, strict=True):
                page.heading(f"(1) {case}", 4)
                ground.outline.figures.slip(page, "upper", f"上載盛土の法面の円弧（{case}、単位 m）", suffix)
                Fs = write_circle(page, found, f"上載盛土の法面の円弧（{case}）")
                checks.append(_concluded(page, "upper", suffix, Fs, applies))
            _write_worse_slices(page, annex, checks, results, "upper", "上載盛土の法面の分割片の計算表")
    page.gap()
    return checks


def _write_corners(page: Page, points: list[tuple[Value, Value]], case: str) -> None:
    rows = rounded(call("COUNT", *(x for x, _ in points)) / _CORNERS_IN_A_ROW, 0, "ROUNDUP")
    table = Rows(
        page,
        len(points) // _CORNERS_IN_A_ROW,
        rows,
        f"すべり面の折れ点（{case}、左から右へ）",
        header_lines=2,
    )
    for place in range(_CORNERS_IN_A_ROW):
        cells = [if_(x.is_given, phrase("(", x, ", ", y, ")")) for x, y in points[place::_CORNERS_IN_A_ROW]]
        table.column("(x, y)", "", "m", cells, "General", span=12 // _CORNERS_IN_A_ROW)


def _any_found(page: Page, results: list[dict[str, Value]]) -> Expr:
    """A search that failed counts as found, so that it reads 計算不可 and is not passed over."""
    found = call("IFERROR", any_of(*(result["Fs"].is_given for result in results)), call("TRUE"))
    return page.book.work(all_of(call("IFERROR", page.guard, call("TRUE")), found), always=True)


def _concluded(page: Page, name: str, suffix: str, Fs: Value, applies: Expr) -> Check:
    book, required = page.book, page.book[f"Fs_overall{suffix}"]
    book.work(Fs, f"out_Fs_{name}{suffix}", when=page.guard)
    check = single_check(
        book,
        CHECKS[name],
        CASES[suffix],
        at_least(Fs, required),
        ratio(required, Fs),
        name + suffix,
        applies,
        applies,
    )
    conclude_on(page, Fs, required, check.verdict)
    return check


def _write_worse_slices(
    page: Page, annex: Page, checks: list[Check], results: list[dict[str, Value]], surface: str, title: str
) -> None:
    seismic = page.book.work(checks[1].ratio >= checks[0].ratio, when=page.guard)
    worse = {
        key: page.book.work(if_(seismic, results[1][key], results[0][key]), when=page.guard)
        for key in ("driving", "resisting", "slice_count")
    }
    page.note("常時と地震時のうち、照査値の大きい方の分割片を別紙に示す。")
    write_slices(annex, page.guard, worse, if_(seismic, "seismic", "normal"), surface, title)
