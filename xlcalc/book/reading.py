"""What a stored report says of itself, held against what it should say."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace
from typing import Any

from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.printed_form import printed_form
from xlcalc.book.seen import misleading_edits
from xlcalc.errors import FileError, XlcalcError
from xlcalc.functions.general import typed_inputs
from xlcalc.inputs import edits
from xlcalc.inputs.check import Checked, check, describe, nearest
from xlcalc.inputs.fields import Form, Problem, Values
from xlcalc.inputs.kinds import FORMAT_VERSION, form_of
from xlcalc.reports.kit import names
from xlcalc.results import results_of
from xlcalc.results.design import LAYOUT_TABLES
from xlcalc.xlsx.package import Area, Package

_REBUILD = "; undo the edit, or let `xlcalc upgrade` rebuild the sheet"
_UPGRADE = (
    "run `xlcalc upgrade` to move it to the present format, which shows every check and input",
    "「様式の更新」（xlcalc upgrade）で現在の様式に移して確認してください",
)


def form_in(evaluation: Evaluation) -> Form | None:
    """None for a user's own workbook."""
    label, own = evaluation.package.label, (names.KIND, names.FORMAT, names.STAGED)
    kind, version, staged = map(evaluation.named, own)
    if not (kind or version or staged):
        return None
    if not (kind and version and staged):
        missing = ", ".join(name for name in own if not evaluation.package.area(name))
        raise FileError(f"{label}: the name {missing} has been deleted", f"名前 {missing} が削除されています")
    if not evaluation.calls("GEO_INPUTS"):
        raise FileError(
            f"{label}: holds values only, so it cannot follow its inputs; use the workbook that it was copied from",
            "値のみのブックは再計算できません。元のブックを使ってください",
        )
    if version[0][0] not in range(1, FORMAT_VERSION + 1):
        raise FileError(
            f"{label}: has format version {version[0][0]}, which needs a newer xlcalc",
            "このブックを開くには、新しい xlcalc が必要です",
        )
    return form_of(str(kind[0][0]))


def version_in(evaluation: Evaluation) -> int:
    """Of a workbook that `form_in` has taken for a report."""
    return int((evaluation.named(names.FORMAT) or [[FORMAT_VERSION]])[0][0])


def typed_in(evaluation: Evaluation, form: Form) -> dict[str, Any]:
    """The inputs as they were typed, the cover's too."""
    return typed_inputs(
        form, [row for name in (names.STAGED, names.COVER) for row in evaluation.named(name) or []]
    )


def inputs_in(evaluation: Evaluation, form: Form) -> Checked:
    if problems := sheet_problems(evaluation, form):
        return Checked({}, tuple(problems), {})
    checked = check(form, typed_in(evaluation, form))
    return replace(checked, problems=tuple(_placed(evaluation.package, form, p) for p in checked.problems))


def sheet_problems(evaluation: Evaluation, form: Form) -> list[Problem]:
    """What is wrong with the sheet itself, whatever values it holds."""
    typed, version = typed_in(evaluation, form), version_in(evaluation)
    return _lost_names(evaluation, form, typed) or [
        *edits.marked_problems(form, typed),
        *misleading_edits(evaluation, printed_form(form.kind, version), guarded=version > 1),
    ]


@contextmanager
def problems_shown(evaluation: Evaluation, form: Form | None, problems: Sequence[Problem]) -> Iterator[None]:
    """Results stored meanwhile say 入力エラー and why, also where the workbook's own formulas see nothing wrong."""
    staged = evaluation.package.area(names.STAGED)
    if not (form and problems and staged) or evaluation.named("inputs_ok") != [[True]]:
        yield
        return
    area = Area(staged.sheet, staged.top, staged.right, staged.top, staged.right)
    (cell,) = evaluation.sheets[area.sheet].cells(area.top, area.columns)
    kept = deepcopy(cell)
    evaluation.change([(area, [[edits.mark(edits.SAID) + describe(form, problems[0])]])])
    yield
    cell.attrib.pop("t", None)
    cell.attrib.update(kept.attrib)
    cell[:] = kept[:]


def refusal(evaluation: Evaluation, form: Form, error: XlcalcError) -> XlcalcError:
    """An earlier format's inputs may have been good in their day, and it lacks the cells that would now mend them."""
    if version_in(evaluation) < FORMAT_VERSION:
        error.args = (f"{error}\n{evaluation.package.label}: has an earlier format; {_UPGRADE[0]}",)
        error.japanese += f"\nこのブックは旧い様式です。{_UPGRADE[1]}"
    return error


def earlier_format(evaluation: Evaluation, form: Form) -> list[Fault]:
    """A wall of format 1 prints fewer checks than are made today, whatever its verdict."""
    if version_in(evaluation) == FORMAT_VERSION or form.kind not in LAYOUT_TABLES:
        return []
    return [
        Fault(
            evaluation.package.label,
            f"has an earlier format, which makes fewer checks; {_UPGRADE[0]}",
            f"旧い様式のため、照査項目が足りません。{_UPGRADE[1]}",
        )
    ]


def false_ok(evaluation: Evaluation, form: Form, values: Values) -> list[XlcalcError]:
    """A report's cells can be typed over, and an old one makes fewer checks, so an OK is held against the method."""
    results = {} if form.analysis else results_of(form, values)
    if results.get("out_verdict") == "OK":
        return []
    label, failing = evaluation.package.label, results.get("out_failures") or results.get("out_governing")
    failing = (failing or "").rstrip("。").replace("。", "、")
    english, japanese = (f" ({failing})", f"（{failing}）") if failing else ("", "")
    if version_in(evaluation) < FORMAT_VERSION and not form.analysis:
        return [
            XlcalcError(
                f"{label}: reads OK by the checks of its earlier format, but the present checks do not pass{english}; {_UPGRADE[0]}",
                f"旧い様式の照査では OK ですが、現在の照査では満足しません{japanese}。{_UPGRADE[1]}",
            )
        ]
    return [
        XlcalcError(
            f"{label}: reads OK, but its inputs do not pass{english}: a formula has been overwritten; `xlcalc upgrade` moves the inputs to a new workbook",
            f"判定は OK と表示されていますが、入力値では満足しません{japanese}。数式が書き換えられています。「様式の更新」で作り直してください",
        )
    ]


def _placed(package: Package, form: Form, problem: Problem) -> Problem:
    """Rows count from a table's headings, which its names no longer start at once a row is inserted above them."""
    table = form.tables.get(problem.name)
    frame = table and package.area(names.FRAME + table.fields[0].name.removeprefix("in_"))
    area = package.area(problem.name)
    if not (frame and area) or problem.row is None:
        return problem
    return replace(problem, place=area.cell(problem.row + frame.top + 1 - area.top))


def _lost_names(evaluation: Evaluation, form: Form, typed: Mapping[str, Any]) -> list[Problem]:
    package = evaluation.package
    # LibreOffice and Excel both rewrite a formula whose name is gone, so the staged list is asked too.
    lost = {
        *evaluation.undefined_names("out_", "use_", "rows_", "inputs_"),
        *(name for name in typed if name in form.fields and not package.area(name)),
    }
    strays = [name for name in package.names if name not in form.fields and name.casefold().startswith("in")]
    problems = []
    for name in sorted(lost):
        stray = nearest(name, strays) if name in form.fields else None
        hint = f"; is {stray} a misspelling of it?" if stray else ""
        problems.append(
            Problem(
                name,
                f"the name is missing from the workbook, or its cell was deleted{hint or _REBUILD}",
                "名前かセルが削除されています。元に戻すか、「様式の更新」で作り直してください",
            )
        )
    return problems
