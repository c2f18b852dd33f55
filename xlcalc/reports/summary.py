"""A batch's summary workbook: a row per section, and charts along the road."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.chart import LineChart, Reference
from openpyxl.chart.marker import Marker
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins

from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Field, Form
from xlcalc.reports.kit import charts
from xlcalc.reports.kit.saving import saved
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
_PAGE_WIDTH = 112  # characters beside 測点 on a landscape A4 page
_WIDE = {"out_governing": 28, "out_cost": 10, "out_quantity": 10}
_TEXT, _FIGURE, _WRAPPED = LABEL.but(size=9), CELL.but(size=9), LABEL.but(size=9, wrap=True, shrink=False)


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


class _Column(NamedTuple):
    heading: str
    width: float
    style: Style
    value: Callable[[Listed], Any]


def summary_workbook(
    form: Form, inputs: Sequence[str], sections: Sequence[Listed], notes: Sequence[str] = ()
) -> bytes:
    """総括表 holds every column, and prints those that fit an A4 page; further sheets print the rest.

    Rows are streamed, so that memory does not grow with the road.
    """
    workbook, present = Workbook(write_only=True), {name for section in sections for name in section.outputs}
    unit = "m" if form.kind == "terre_armee" else "m²"
    results = {name: _result(name, unit) for name in COLUMNS if name in present or name == "out_verdict"}
    checks = [name for name in results if name.endswith("_ratio") and name != "out_ratio"]
    first = [*(c for name, c in results.items() if name not in checks), _Column("計算書", 16, _TEXT, _file)]
    faults = [
        _Column("入力表の行", 7, _FIGURE, lambda s: s.line),
        _Column("エラーの内容", 100, _WRAPPED, _cause),
    ]
    others = {
        "照査値": [results[name] for name in checks],
        "入力値": [_input(form.fields[name]) for name in inputs],
    }
    faulty = [section for section in sections if section.error]
    failed = sum(section.outputs.get("out_verdict") == "NG" for section in sections)
    tally = f"{len(sections)} 断面のうち、不合格 {failed}、エラー {len(faulty)}。照査値は 1 以下で満足。未検討の照査は総合判定に含まない。"
    everything = [*first, *others["照査値"], *others["入力値"], *faults]
    sheet = _table(workbook, form, "総括表", f"{tally}　xlcalc {__version__}", everything, sections, notes)
    sheet.print_area = f"A1:{get_column_letter(1 + len(first))}{_HEADER_ROW + len(sections) + len(notes)}"
    for title, columns in others.items():
        for number, page in enumerate(_pages(columns), start=1):
            _table(workbook, form, f"{title}{number if number > 1 else ''}", "", page, sections)
    if faulty:
        _table(workbook, form, "エラー", "", faults, faulty)
    graphs = workbook.create_sheet("グラフ")
    _landscape(graphs)
    for number, name in enumerate([name for name in _CHARTED if name in present][:2]):
        chart = _along_the_road(sheet, 2 + first.index(results[name]), len(sections), results[name].heading)
        graphs.add_chart(chart, f"A{1 + 15 * number}")
    return saved(workbook)


def _result(name: str, unit: str) -> _Column:
    def value(section: Listed) -> Any:
        return BAD_INPUT if section.error and name == "out_verdict" else section.outputs.get(name)

    heading, code = COLUMNS[name]
    style = _FIGURE.but(format=f"{code}_ ") if code else CENTRED.but(size=9)
    return _Column(heading.format(unit=unit), _WIDE.get(name, 8), style, value)


def _input(field: Field) -> _Column:
    heading = f"{field.label}\n{field.symbol}{field.unit and f' ({field.unit})'}".strip()
    return _Column(
        heading, 12, _FIGURE, lambda section: _shown(section.inputs.get(field.name), field.choices)
    )


def _file(section: Listed) -> str | None:
    return section.path.name if section.path else None


def _cause(section: Listed) -> str | None:
    return section.error.japanese if section.error else None


def _pages(columns: Sequence[_Column]) -> list[Sequence[_Column]]:
    """As few as hold them, evenly filled."""
    count = math.ceil(sum(column.width for column in columns) / _PAGE_WIDTH)
    return [columns[k * len(columns) // count : (k + 1) * len(columns) // count] for k in range(count)]


def _table(
    workbook: Workbook, form: Form, title: str, lead: str, columns: Sequence[_Column], sections: Sequence[Listed],
    notes: Sequence[str] = (),
) -> Any:  # fmt: skip
    sheet, columns = workbook.create_sheet(title), [_Column("測点", 14, _TEXT, lambda s: s.name), *columns]
    for number, column in enumerate(columns, start=1):
        sheet.column_dimensions[get_column_letter(number)].width = column.width
    sheet.row_dimensions[_HEADER_ROW].height = 38
    sheet.freeze_panes, sheet.print_title_rows = f"B{_HEADER_ROW + 1}", f"1:{_HEADER_ROW}"
    sheet.auto_filter.ref = f"A{_HEADER_ROW}:{get_column_letter(len(columns))}{_HEADER_ROW + len(sections)}"
    colour_verdicts(sheet, f"B{_HEADER_ROW + 1}:E{_HEADER_ROW + len(sections)}")
    _landscape(sheet)
    sheet.append([_cell(sheet, f"{form.title}　{title}", Style(SANS, 14, True, NAVY))])
    sheet.append([_cell(sheet, lead or None, Style(SANS, 9))])
    sheet.append([_cell(sheet, column.heading, HEADER) for column in columns])
    for section in sections:
        sheet.append([_cell(sheet, column.value(section), column.style) for column in columns])
    for note in notes:
        sheet.append([_cell(sheet, f"※ {note}", Style(SANS, 9))])
    return sheet


def _landscape(sheet: Any) -> None:
    sheet.page_margins = PageMargins(0.5, 0.5, 0.6, 0.7, 0.3, 0.3)
    sheet.sheet_view.showGridLines, sheet.sheet_properties.pageSetUpPr.fitToPage = False, True
    sheet.page_setup.paperSize, sheet.page_setup.orientation, sheet.page_setup.fitToHeight = 9, "landscape", 0
    sheet.oddFooter.center.text = "- &P -"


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
