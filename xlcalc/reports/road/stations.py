"""The sheet of a wall's report that holds its station table, for the button that lays the whole wall out."""

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from xlcalc.reports.kit.styles import INPUT, LABEL, NOTE, SANS
from xlcalc.reports.road.paper import TITLE, Paper
from xlcalc.results.road.layout import RULES

SHEET, RULE_PREFIX = "測点", "wall_"

_ROWS, _OWN_COLUMNS = 40, 4


def add_station_sheet(workbook: Workbook) -> None:
    paper = Paper(workbook, SHEET, (130, 75, 75, 75, *[85] * _OWN_COLUMNS))
    workbook.move_sheet(
        SHEET, sum(sheet.sheet_state == "visible" for sheet in workbook) - len(workbook.worksheets)
    )
    paper.text("壁全体の配置", TITLE)
    paper.text(
        "下の表を埋めて「壁全体の配置」を押すと、展開図、数量計算書、各断面の計算書を作ります。この計算書の判定には影響しません。",
        NOTE,
    )
    for rule in RULES:
        label = rule.label + (f" ({rule.unit})" if rule.unit else "")
        row = paper.cells(
            (label, rule.default, f" {rule.note}"), (LABEL.but(font=SANS, size=10), INPUT, NOTE), (1, 1, 4)
        )
        name = RULE_PREFIX + rule.name
        workbook.defined_names[name] = DefinedName(name, attr_text=f"'{SHEET}'!$B${row}")
    paper.text(
        "地盤高は壁の前面の仕上がりの高さです。測点ごとに変える入力は、右の空いた見出しに項目名を書きます。行は下へ足せます。",
        NOTE,
    )
    paper.next_row(6)
    paper.header(("測点", "追加距離 (m)", "天端高 (m)", "地盤高 (m)", *[""] * _OWN_COLUMNS))
    styles = (INPUT.but(align="left", format="@"), *[INPUT.but(format="0.000")] * 3, *[INPUT] * _OWN_COLUMNS)
    for _ in range(_ROWS):
        paper.cells([None] * len(styles), styles)
