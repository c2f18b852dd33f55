"""What each button does, in the ribbon's order."""

import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import xlcalc
from udfs.buttons.registry import Host, action
from udfs.buttons.steps import destination, one_value, progress, report_form
from xlcalc.book.analysis import analysed
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import as_cells
from xlcalc.book.layout import paginate
from xlcalc.book.reading import earlier_format, false_ok, sheet_problems
from xlcalc.errors import XlcalcError
from xlcalc.functions.general import ACCEPTED, typed_inputs
from xlcalc.inputs.check import InputError, check
from xlcalc.inputs.fields import Form, Values
from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.reports.kit import names
from xlcalc.reports.kit.marks import CONTENTS_PAGES
from xlcalc.results.design import LAYOUT_TABLES, designed
from xlcalc.vba.buttons import BUTTONS
from xlcalc.xlsx.package import Package


def new_report(kind: str, host: Host) -> None:
    path = destination(host, f"{form_of(kind).title}.xlsm")
    if path:
        host.open(xlcalc.new(kind, path, overwrite=True))


for _kind in KINDS:
    action(f"new_{_kind}")(partial(new_report, _kind))


@action("check")
def check_inputs(host: Host) -> str:
    form = report_form(host)
    _values(host, form)
    _check_sheet(_saved(host), form)
    return f"入力は{ACCEPTED}です。"


@action("tidy")
def recalculate(host: Host) -> str:
    _values(host, report_form(host))
    return _tidied(host)


@action("analyse")
def analyse(host: Host) -> str:
    form = report_form(host, BUTTONS["analyse"].kinds)
    blocks = analysed(form, _values(host, form), progress(host))
    host.write(names.STORED + "fingerprint", [])
    for name, rows in blocks.items():
        host.write(name, rows)
    host.calculate()
    return _tidied(host)


@action("design")
def design(host: Host) -> str:
    form = report_form(host, LAYOUT_TABLES)
    made, before = designed(form, _typed(host, form)), _layout(host, form)
    earlier = one_value(host, names.PREVIOUS_LAYOUT)
    host.write(names.PREVIOUS_LAYOUT, [[json.dumps(before)]])
    for name, column in made.layout.items():
        host.write(name, as_cells(form, name, column))
    if _layout(host, form) == before:  # pressed twice: the user's own layout must stay recoverable
        host.write(names.PREVIOUS_LAYOUT, [[earlier]])
    host.calculate()
    verdict = _tidied(host)
    old, new = (
        f"{cost:,.0f} 円/m" if cost else "－" for cost in (made.cost_before, one_value(host, "out_cost"))
    )
    least = (
        "これより安い配置はありません。"
        if made.least
        else "見つかった中で最も安い配置です（最小とは限りません）。"
    )
    return f"{verdict}\n決定した照査：{one_value(host, 'out_governing')}\n補強材の金額：{old} → {new}\n{least}\n「配置を戻す」で前の配置に戻せます。"


@action("restore")
def restore(host: Host) -> str:
    form, kept = report_form(host, LAYOUT_TABLES), one_value(host, names.PREVIOUS_LAYOUT)
    if not kept:
        return "戻す配置がありません。"
    present = _layout(host, form)
    for name, typed in json.loads(kept).items():
        host.set_formulas(name, typed)
    host.write(names.PREVIOUS_LAYOUT, [[json.dumps(present)]])
    host.calculate()
    return "前の配置に戻しました。もう一度押すと元に戻ります。\n" + _tidied(host)


def export(ending: str, host: Host, formulas: bool = False) -> str | None:
    _values(host, report_form(host))
    path = destination(host, host.title + ending)
    if path is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        copy = host.save_copy(Path(folder))
        try:
            result = xlcalc.export(copy, path, formulas=formulas, overwrite=True, progress=progress(host))
        except XlcalcError as error:
            raise XlcalcError(str(error), error.japanese.replace(str(copy), "このブック")) from None
    notes = (f"{note.cell}：{note.japanese}" for note in result.notes)
    return "\n".join((f"{path} に保存しました。", _verdict(result.outputs.get), *notes))


action("export_xlsx")(partial(export, "（値のみ）.xlsx"))
action("export_formulas")(partial(export, "（照査用）.xlsx", formulas=True))
action("export_pdf")(partial(export, ".pdf"))
action("export_dxf")(partial(export, ".dxf"))


@action("diagnose")
def diagnose(host: Host) -> str:
    from udfs.doctor import examine_excel
    from udfs.machine import Machine

    lines = (("" if f.fine else "要対応：") + f.japanese for f in examine_excel(Machine.this()))
    return "\n".join([f"xlcalc {xlcalc.__version__}", *lines])


def _typed(host: Host, form: Form) -> dict[str, Any]:
    host.calculate()  # the workbook may be set to calculate by hand
    return _staged(host, form)


def _staged(host: Host, form: Form) -> dict[str, Any]:
    staged = host.read(names.STAGED)
    if staged is None:
        raise XlcalcError(f"{names.STAGED} is gone", f"名前 {names.STAGED} が削除されています。")
    return typed_inputs(form, [*staged, *(host.read(names.COVER) or [])])


def _values(host: Host, form: Form) -> Values:
    checked = check(form, _typed(host, form))
    if checked.problems:
        host.select(checked.problems[0].name, checked.problems[0].row or 0)
        raise InputError(form, checked.problems)
    return checked.values


def _layout(host: Host, form: Form) -> dict[str, list[str]]:
    return {field.name: host.formulas(field.name) for field in LAYOUT_TABLES[form.kind].fields}


def _saved(host: Host) -> Evaluation:
    with tempfile.TemporaryDirectory() as folder:
        return Evaluation(Package(host.save_copy(Path(folder)).read_bytes(), "このブック"))


def _check_sheet(saved: Evaluation, form: Form) -> None:
    """Edits that a stored workbook's own formulas cannot see."""
    if problems := sheet_problems(saved, form):
        raise InputError(form, problems)


def _tidied(host: Host) -> str:
    """Lay out the pages of a calculated workbook. Returns the verdict in words, once an OK has been held against the method."""
    saved, form = _saved(host), report_form(host)
    pages = paginate(saved.package, host.read)  # Excel reports a hidden row's height as 0; the file knows it
    for sheet, layout in pages.layouts.items():
        host.lay_out(sheet, layout)
    if pages.contents:
        host.write(CONTENTS_PAGES, pages.page_numbers())
    if one_value(host, "out_verdict") == "OK":
        _check_sheet(saved, form)
        for error in false_ok(saved, form, check(form, _staged(host, form)).values):
            raise error
    notes = (note.japanese for note in earlier_format(saved, form))
    return "\n".join((_verdict(partial(one_value, host)), *notes))


def _verdict(output: Callable[[str], Any]) -> str:
    """With what it leaves out, and what fails."""
    lines = (f"判定：{output('out_verdict')}", *map(output, ("out_scope", "out_note", "out_failures")))
    return "\n".join(dict.fromkeys(filter(None, lines)))
