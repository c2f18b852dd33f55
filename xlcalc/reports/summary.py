"""A batch's summary workbook: a row per section, and charts along the road."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.chart import LineChart, Reference
from openpyxl.chart.marker import Marker
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins

from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Form
from xlcalc.reports.kit import charts
from xlcalc.reports.kit.styles import CELL, CENTRED, HEADER, LABEL, NAVY, SANS, Style, apply, colour_verdicts
from xlcalc.reports.kit.verdicts import BAD_INPUT
from xlcalc.version import __version__

_CHECKS = {
    "tension": "引張",
    "spacing": "間隔",
    "length": "長さ",
    "sliding": "滑動",
    "overturning": "転倒",
    "bearing": "支持力",
    "slip": "全体安定",
}
# The results that a summary can list: heading and number format. A column that no section has is left out.
COLUMNS = {
    "out_verdict": ("総合判定", ""),
    "out_internal": ("内的安定", ""),
    "out_external": ("外的安定", ""),
    "out_overall": ("全体安定", ""),
    "out_ratio": ("最大の照査値", "0.000"),
    "out_governing": ("決定した照査", ""),
    **{
        f"out_{name}{suffix}_ratio": (f"{label}\n{case}", "0.000")
        for name, label in _CHECKS.items()
        for suffix, case in (("", "常時"), ("_eq", "地震時"))
    },
    "out_Treq": ("ΣTreq\n(kN/m)", "0.000"),
    "out_Hc": ("必要厚 Hc\n(m)", "0.000"),
    "out_H": ("採用厚 H\n(m)", "0.000"),
    "out_q": ("荷重 q\n(kN/m²)", "0.00"),
    "out_settlement_max": ("沈下量\n(m)", "0.0000"),
    "out_grid_strain_max": ("補強材の最大ひずみ", "0.0000%"),
    "out_Ksi": ("Ksi\n(kN/m³)", "0"),
    "out_c_star": ("c*\n(kN/m²)", "0.00"),
    "out_phi_star": ("φ*\n(°)", "0.00"),
    "out_quantity": ("補強材の数量\n({unit}/m)", "#,##0.000"),
    "out_cost": ("補強材の金額\n(円/m)", "#,##0"),
}
_CHARTED = (
    "out_ratio",
    "out_cost",
    "out_quantity",
    "out_H",
    "out_settlement_max",
    "out_grid_strain_max",
    "out_phi_star",
)
_HEADER_ROW = 3


class Listed(Protocol):
    @property
    def line(self) -> int: ...
    @property
    def name(self) -> str: ...
    @property
    def path(self) -> Path | None: ...
    @property
    def inputs(self) -> dict[str, Any]: ...
    @property
    def outputs(self) -> dict[str, Any]: ...
    @property
    def error(self) -> XlcalcError | None: ...


def summary_workbook(
    form: Form, inputs: Sequence[str], sections: Sequence[Listed], notes: Sequence[str] = ()
) -> bytes:
    """Rows are streamed, so that memory does not grow with the road."""
    workbook = Workbook(write_only=True)
    sheet, present = (
        workbook.create_sheet("総括表"),
        {name for section in sections for name in section.outputs},
    )
    results = [name for name in COLUMNS if name in present or name == "out_verdict"]
    unit = "m" if form.kind == "terre_armee" else "m²"
    fields = [form.fields[name] for name in inputs]
    columns = [
        ("測点", 16),
        *((COLUMNS[name][0].format(unit=unit), 26 if name == "out_governing" else 8.5) for name in results),
        *((f"{f.label}\n{f.symbol}{f.unit and f' ({f.unit})'}".strip(), 10) for f in fields),
        ("入力表の行", 7), ("計算書", 16), ("エラーの内容", 40 if any(s.error for s in sections) else 8),
    ]  # fmt: skip
    _set_up(sheet, [width for _, width in columns], len(sections))
    failed, faulty = (
        sum(s.outputs.get("out_verdict") == "NG" for s in sections),
        sum(bool(s.error) for s in sections),
    )
    sheet.append([_cell(sheet, f"{form.title}　総括表", Style(SANS, 14, True, NAVY))])
    tally = f"{len(sections)} 断面のうち、不合格 {failed}、エラー {faulty}。照査値は 1 以下で満足。未検討の照査は総合判定に含まない。"
    sheet.append([_cell(sheet, f"{tally}　xlcalc {__version__}", Style(SANS, 9))])
    sheet.append([_cell(sheet, heading, HEADER) for heading, _ in columns])
    styles = [CELL.but(format=COLUMNS[name][1]) if COLUMNS[name][1] else CENTRED for name in results]
    for section in sections:
        outputs = {"out_verdict": BAD_INPUT} if section.error else section.outputs
        sheet.append([
            _cell(sheet, section.name, LABEL),
            *(_cell(sheet, outputs.get(name), style) for name, style in zip(results, styles, strict=True)),
            *(_cell(sheet, _shown(section.inputs.get(f.name), f.choices), CELL) for f in fields),
            _cell(sheet, section.line, CELL),
            _cell(sheet, section.path and section.path.name, LABEL),
            _cell(sheet, section.error and section.error.japanese, LABEL.but(wrap=True, shrink=False)),
        ])  # fmt: skip
    for note in notes:
        sheet.append([_cell(sheet, f"注）{note}", Style(SANS, 9))])
    graphs = workbook.create_sheet("グラフ")
    _landscape(graphs)
    for number, name in enumerate([name for name in _CHARTED if name in present][:2]):
        column = 2 + results.index(name)
        graphs.add_chart(
            _along_the_road(sheet, column, len(sections), columns[column - 1][0]), f"A{1 + 15 * number}"
        )
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def _set_up(sheet: Any, widths: Sequence[float], count: int) -> None:
    for column, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.row_dimensions[_HEADER_ROW].height = 38
    sheet.freeze_panes, sheet.print_title_rows = f"C{_HEADER_ROW + 1}", f"{_HEADER_ROW}:{_HEADER_ROW}"
    sheet.auto_filter.ref = f"A{_HEADER_ROW}:{get_column_letter(len(widths))}{_HEADER_ROW + count}"
    colour_verdicts(sheet, f"B{_HEADER_ROW + 1}:E{_HEADER_ROW + count}")
    _landscape(sheet)


def _landscape(sheet: Any) -> None:
    sheet.page_margins = PageMargins(0.5, 0.5, 0.6, 0.6)
    sheet.sheet_view.showGridLines, sheet.sheet_properties.pageSetUpPr.fitToPage = False, True
    sheet.page_setup.paperSize, sheet.page_setup.orientation, sheet.page_setup.fitToHeight = 9, "landscape", 0


def _cell(sheet: Any, content: Any, style: Style) -> Any:
    is_text = isinstance(content, str)
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", content) if is_text else content)
    if is_text:
        cell.data_type = "s"
    apply(cell, style)
    return cell


def _shown(value: Any, choices: Any) -> Any:
    if isinstance(value, list):
        return "; ".join("" if item is None else str(choices.get(item, item)) for item in value)
    return choices.get(value, value)


def _along_the_road(sheet: Any, column: int, count: int, title: str) -> LineChart:
    chart = LineChart()
    chart.add_data(Reference(sheet, column, _HEADER_ROW + 1, column, _HEADER_ROW + count))
    chart.set_categories(Reference(sheet, 1, _HEADER_ROW + 1, 1, _HEADER_ROW + count))
    (series,) = chart.series
    series.graphicalProperties, series.smooth = charts.stroke(charts.REINFORCEMENT), False
    series.marker = (
        charts.marker(charts.REINFORCEMENT._replace(marker="circle")) if count <= 200 else Marker("none")
    )
    for axis, heading in ((chart.x_axis, "測点"), (chart.y_axis, title.replace("\n", " "))):
        charts.dress_axis(axis, heading)
    chart.x_axis.majorGridlines, chart.y_axis.scaling.min = None, 0
    chart.legend, chart.display_blanks, chart.varyColors, chart.width, chart.height = (
        None,
        "gap",
        False,
        24,
        8,
    )
    return chart
