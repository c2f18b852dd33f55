"""総括表: the wall's verdict and rules on one page, and then a row for each stretch."""

from collections.abc import Iterable, Mapping, Sequence

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from xlcalc.reports.kit.expr import xl
from xlcalc.reports.kit.styles import CELL, CENTRED, HEADER, LABEL, NOTE, RED, SANS, colour_verdicts
from xlcalc.reports.road.paper import TITLE, Paper
from xlcalc.results.road.layout import FREE_TOP, Layout
from xlcalc.version import __version__

_KEY, _VALUE = (
    HEADER.but(size=9.5, align="left", indent=1),
    LABEL.but(size=9.5, wrap=True, shrink=False, indent=1),
)
_MIDDLE, _LENGTH = CENTRED.but(size=9), CELL.but(size=9, format="0.000_ ")
_WRAPPED = LABEL.but(wrap=True, shrink=False)


def write_overview(workbook: Workbook, layout: Layout, notes: Sequence[str]) -> Paper:
    paper = Paper(workbook, "総括表", (140, 380), landscape=False)
    paper.text(f"{layout.scheme.form.title}　総括表", TITLE)
    paper.heading("判定")
    row = paper.cells(("総合判定", layout.verdict), (_KEY, _VALUE.but(font=SANS, bold=True, size=12)))
    workbook.defined_names["out_verdict"] = DefinedName("out_verdict", attr_text=f"'総括表'!$B${row}")
    colour_verdicts(paper.sheet, f"B{row}")
    for title, items in (
        ("", _verdicts(layout)),
        ("規模と数量", _size(layout)),
        ("配置の規則", _rules(layout)),
    ):
        if title:
            paper.heading(title)
        for key, value in items:
            if value:
                style = (
                    _VALUE
                    if isinstance(value, str)
                    else _VALUE.but(format="#,##0" if "円" in key else "#,##0.000")
                )
                paper.cells((key, value), (_KEY, style.but(color=RED) if "不成立" in key else style))
    paper.next_row(6)
    for note in (
        *notes,
        f"配置と判定は xlcalc {__version__} による。入力を変えたときは、壁全体の配置をやり直す。",
    ):
        paper.text(f"※ {note}", NOTE)
    return paper


def write_stretches(workbook: Workbook, layout: Layout, files: Mapping[str, str]) -> Paper:
    paper = Paper(workbook, "区間一覧", (28, 52, 52, 50, 50, 42, 28, 76, 52, 28, 34, 40, 168, 70))
    paper.text("区間一覧", TITLE)
    titles = "区間|起点\n(m)|終点\n(m)|基礎高\n(m)|計算上の\n天端高|壁高\n(m)|段数|規格|長さ\n(m)|判定|照査\n断面数|最大の\n照査値|決定した照査|計算書"
    paper.header(titles.split("|"), repeated=True)
    styles = (
        _MIDDLE,
        *[_LENGTH] * 5,
        _MIDDLE,
        _WRAPPED,
        _WRAPPED,
        _MIDDLE,
        _MIDDLE,
        _LENGTH,
        _WRAPPED,
        LABEL,
    )
    for stretch in layout.stretches:
        outline, fit = stretch.outline, stretch.fit
        place = (stretch.number, outline.start, outline.end, outline.base, outline.top, outline.height)
        if fit.error:
            cause = (None, None, None, stretch.verdict, fit.error[1])
            paper.cells((*place, *cause), (*styles[:10], _WRAPPED.but(color=RED)), (*[1] * 10, 4))
            continue
        grades = _listed(
            layout.scheme.grades[k - 1].name for k in sorted({layer.grade for layer in fit.layers})
        )
        lengths = _listed(f"{length}" for length in sorted({layer.length for layer in fit.layers}))
        found = (len(fit.layers), grades, lengths, stretch.verdict, fit.checked, fit.ratio, fit.governing)
        paper.cells((*place, *found, files[stretch.section]), styles)
    colour_verdicts(paper.sheet, f"J3:J{paper.row}")
    return paper


def _listed(items: Iterable[str]) -> str:
    return "、".join(items)


def _verdicts(layout: Layout) -> list[tuple[str, object]]:
    worst = max(layout.stretches, key=lambda stretch: stretch.fit.ratio or 0)
    failed = _listed(f"{s.number}（{s.outline.start:g}～{s.outline.end:g} m）" for s in layout.failures)
    return [
        ("判定の範囲", _listed(layout.mention("out_scope"))),
        ("不成立の区間", failed and f"{failed}。理由は区間一覧に示す。"),
        ("最大の照査値", worst.fit.ratio and f"{worst.fit.ratio:.3f}（1 以下で満足）　区間 {worst.number}、{worst.fit.governing}"),
        ("照査していない項目", _listed(layout.mention("out_unchecked"))),
        ("代表断面", _listed(layout.governing()) and f"{_listed(layout.governing())}（最も高い断面と、強さ・安定の余裕が最も小さい断面）"),
    ]  # fmt: skip


def _size(layout: Layout) -> list[tuple[str, object]]:
    first, last = layout.profile.stations[0], layout.profile.stations[-1]
    heights = [stretch.outline.height for stretch in layout.stretches]
    lengths = _listed(f"{length}" for length in sorted({course.layer.length for course in layout.courses}))
    measure = "金額" if layout.priced else "数量"
    alone = f"{layout.cost_alone:,.0f} {'円' if layout.priced else layout.scheme.unit}"
    return [
        ("範囲", f"{first.name} ～ {last.name}　延長 {last.distance - first.distance:,.3f} m"),
        ("壁高", f"{min(heights):.2f} ～ {max(heights):.2f} m（根入れを含む）"),
        ("区間", f"{len(layout.stretches)} 区間、計算書 {len(layout.sections)} 断面"),
        ("補強材の長さ", lengths and f"{lengths} m"),
        (f"補強材の数量 ({layout.scheme.unit})", xl("out_area")),
        ("補強材の金額 (円)", xl("out_cost")),
        ("壁面積 (m²)", xl("out_facing_area")),
        ("盛土量 (m³)", xl("out_fill_volume")),
        ("掘削量 (m³)", xl("out_excavation_volume")),
        ("単独設計との比較", layout.premium is not None and f"各区間の断面を単独で自動設計すると {alone}。本配置の{measure}はその {layout.premium:+.1%}。"
                    + "一部の区間からの推定値。" * layout.estimated),
    ]  # fmt: skip


def _rules(layout: Layout) -> list[tuple[str, object]]:
    rules, depths = layout.rules, sorted({station.embedment for station in layout.profile.stations})
    embedment = "～".join(f"{depth:g}" for depth in dict.fromkeys((depths[0], depths[-1])))
    return [
        ("基礎", f"標高 {layout.stretches[0].outline.base:.3f} m から {layout.steps.step:g} m 単位で上げ下げし、測点の間でも根入れ {embedment} m 以上を確保する。"),
        ("区間長", f"{rules.least_length:g} m 以上"),
        ("補強材の高さ", f"隣り合う区間が共有する高さでは、天端から {FREE_TOP:g} m を除き、一方の段がすべて他方にもある。"
                    f"土被りが {layout.scheme.cover:g} m を切る位置で、その段を止める。"),
        ("長さの種類", rules.max_lengths and f"{rules.max_lengths} 種類以内"),
        ("規格の種類", rules.max_grades and f"{rules.max_grades} 種類以内"),
        ("照査する断面", "区間ごとに、最も高い位置、最も低い位置、段が止まる位置を、区間にかかる測点と両隣の測点の土質・荷重で照査する。"
                    "段差で基礎が深くなる区間は、地層と地下水位をその分だけ基礎に近づけた場合も照査する。"
                    "切土の法尻は、測点の間を直線で結ぶ。"),
    ]  # fmt: skip
