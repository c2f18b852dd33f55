"""What a stored report says of itself, held against what it should say."""

from xlcalc.book.evaluation import Evaluation
from xlcalc.errors import FileError, XlcalcError
from xlcalc.functions.general import typed_inputs
from xlcalc.inputs.check import Checked, check, nearest
from xlcalc.inputs.fields import Form, Problem, Values
from xlcalc.inputs.kinds import FORMAT_VERSION, form_of
from xlcalc.reports.kit import names
from xlcalc.results import results_of
from xlcalc.xlsx.package import Package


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


def inputs_in(evaluation: Evaluation, form: Form) -> Checked:
    package = evaluation.package
    typed = typed_inputs(form, evaluation.named(names.STAGED) or [])
    # LibreOffice and Excel both rewrite a formula whose name is gone, so the staged list is asked too.
    lost = {
        *evaluation.undefined_names("out_", "use_", "rows_", "inputs_"),
        *(n for n in typed if not package.area(n)),
    }
    if not lost:
        return check(form, typed)
    strays = [name for name in package.names if name not in form.fields and name.casefold().startswith("in")]
    problems = []
    for name in sorted(lost):
        stray = nearest(name, strays) if name in form.fields else None
        hint = f"; is {stray} a misspelling of it?" if stray else ""
        problems.append(
            Problem(
                name,
                f"the name is missing from the workbook, or its cell was deleted{hint}",
                "名前かセルが削除されています",
            )
        )
    return Checked({}, tuple(problems), {})


def false_ok(package: Package, form: Form, values: Values) -> list[XlcalcError]:
    """A report's cells can be typed over, so its OK is held against the method itself."""
    if form.analysis is None and (results := results_of(form, values))["out_verdict"] == "OK":
        return []
    check = "" if form.analysis else f" ({results.get('out_governing')})"
    return [
        XlcalcError(
            f"{package.label}: reads OK, but its inputs do not pass{check}: a formula has been overwritten; copy the inputs to a new workbook",
            "判定は OK と表示されていますが、入力値では満足しません。数式が書き換えられています",
        )
    ]
