"""The checker's copy: GEO_* results stored as values, every other formula live, and no add-in needed.

A stored result is shown only while the cells that it was computed from are unchanged. After a change the
report takes the path of bad input, which shows no OK, under the word 要再計算.
"""

from dataclasses import replace

from xlcalc.book.checker.calls import Call, calls_in
from xlcalc.book.checker.ledger import Ledger, Watch, address, reference
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.values_only import remove_macros
from xlcalc.functions import FUNCTIONS
from xlcalc.reports.kit import names
from xlcalc.reports.kit.verdicts import BAD_INPUT
from xlcalc.xlsx.addin_links import unlink_addin
from xlcalc.xlsx.new_sheet import add_prompt
from xlcalc.xlsx.package import M, Package

STALE = "要再計算"
RESULTS_SHEET = "探索結果"

_STALE_MESSAGE = (
    f"{STALE}：この照査用の複製は入力の変更に追従しません。入力を元に戻すか、元のブックで再計算してください。"
)
_CHECK_INPUTS = ("GEO_INPUTS", "GEO_COVER")
_PREFACE = (
    "このブックは照査用の複製です。アドインもマクロも要りません。",
    "xlcalc の関数（すべり面の探索など）が求めた結果は、下に値として保存してあります。そのほかの数式は、すべて元のブックのままです。",
    f"入力を書き換えると判定は「{STALE}」になり、元の値に戻すと再び表示されます。",
)


def freeze_searches(evaluation: Evaluation) -> None:
    """Turn a computed workbook's package into the checker's copy."""
    package = evaluation.package
    unlink_addin(package)
    calls = calls_in(evaluation)
    is_report = package.area(names.KIND) is not None
    if is_report:
        _rename_bad_input(package)
    results, grounds = Ledger(package, RESULTS_SHEET), Ledger(package, "照合", hidden=True)
    results.line("探索結果（保存値）", bold=True)
    for sentence in _PREFACE:
        results.line(sentence)
    watch = Watch(evaluation, grounds)
    checks = [c for c in calls if is_report and c.formula.text.startswith(_CHECK_INPUTS)]
    if checks:
        unchanged = watch.unchanged(tuple(area for call in checks for area in call.reads))
    for call in checks:
        stored = grounds.block(evaluation.values(call.area))
        cells, first = reference(stored), reference(replace(stored, bottom=stored.top, right=stored.left))
        message = f'IF(ROW({cells})+COLUMN({cells})=ROW({first})+COLUMN({first}),"{_STALE_MESSAGE}","")'
        call.formula.text = f"IF({unchanged},{_shown(cells)},{message})"
    searches = [call for call in calls if call not in checks]
    for call in searches:
        ledger = grounds if call.function == "GEO_PACK" else results  # it is no result, and not for reading
        stored_cells, unchanged = _stored(evaluation, call, ledger), watch.unchanged(call.reads)
        call.formula.text = f"IF({unchanged},{stored_cells},{call.failing})" if unchanged else stored_cells
    _mark(evaluation, searches, results.name)
    _show_working(package)
    remove_macros(package)


def _stored(evaluation: Evaluation, call: Call, results: Ledger) -> str:
    rows = evaluation.values(call.area)
    if all(value == "" for row in rows for value in row):
        return '""'
    results.line("")
    results.line(f"{call.area.sheet}!{address(call.area)} の値", bold=True)
    results.line(FUNCTIONS[call.function].help)
    return _shown(reference(results.block(rows)))


def _shown(cells: str) -> str:
    """An empty cell would read as 0."""
    return f'IF({cells}="","",{cells})'


def _rename_bad_input(package: Package) -> None:
    for part in package.sheets.values():
        for formula in package.edit(part).iter("{*}f", "{*}formula"):
            if f'"{BAD_INPUT}' in (formula.text or ""):
                text = formula.text.replace(f'"{BAD_INPUT}"', f'"{STALE}"')
                formula.text = text.replace(f'"{BAD_INPUT}のため', '"入力が変更されたため')


def _mark(evaluation: Evaluation, searches: list[Call], sheet: str) -> None:
    hint = f"xlcalc が求めた結果を、シート「{sheet}」に値として保存してあります。このブックでは計算し直しません。"
    for name, cells in evaluation.sheets.items():
        ranges = [address(call.area) for call in searches if call.area.sheet == name]
        # A cell can have one validation only, and the user's own comes first.
        if ranges and cells.root.find(f"{M}dataValidations") is None:
            add_prompt(cells.root, ranges, "保存値", hint)


def _show_working(package: Package) -> None:
    """The report's formulas lead to the hidden working sheet, where a checker must be able to follow them."""
    staged = package.area(names.STAGED)
    for sheet in package.edit(package.workbook_part).iterfind(f"{M}sheets/{M}sheet"):
        if staged and sheet.get("name") == staged.sheet:
            sheet.set("state", "visible")
