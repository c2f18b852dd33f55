"""Filling a workbook's inputs and computing it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc.book.analysis import analysed
from xlcalc.book.cells import fill
from xlcalc.book.chart_caches import refresh_charts
from xlcalc.book.engine import Evaluation, Fault
from xlcalc.book.layout import tidy
from xlcalc.book.package import Area, Package
from xlcalc.errors import FileError, XlcalcError
from xlcalc.functions.general import typed_inputs
from xlcalc.functions.registry import Grid
from xlcalc.inputs.check import Checked, InputError, check, nearest
from xlcalc.inputs.fields import COMPLETE, Form, Problem, Progress, Values
from xlcalc.inputs.kinds import FORMAT_VERSION, form_of
from xlcalc.reports.kit import names


class FormulaError(XlcalcError):
    """Formulas that could not be computed, by cell."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(
            "\n".join(f"{fault.cell}: {fault.english}" for fault in self.faults),
            "\n".join(f"{fault.cell}：{fault.japanese}" for fault in self.faults),
        )


@dataclass(frozen=True)
class Result:
    """`outputs` holds every out_* name: a column as a list without its unused rows, a blank as None."""

    outputs: dict[str, Any]
    kind: str | None = None
    path: Path | None = None

    def __getitem__(self, name: str) -> Any:
        return self.outputs[name]

    @property
    def verdict(self) -> str | None:
        return self.outputs.get("out_verdict")

    @property
    def passed(self) -> bool:
        """OK; or complete, for a kind that judges nothing; or a user's own workbook with no verdict."""
        return self.outputs.get("out_verdict", "OK") in ("OK", COMPLETE)


@dataclass(frozen=True)
class Computed:
    """A workbook whose stored results are up to date, even if they say that its inputs are bad."""

    result: Result
    evaluation: Evaluation
    inputs: Values
    error: XlcalcError | None


def checked_inputs(package: Package, form: Form, typed: Mapping[str, Any]) -> Values:
    """What the input cells should hold. Raises InputError with the cell that each bad input has in this workbook."""
    checked = check(form, typed)
    if checked.problems:
        raise located(package, form, checked.problems)
    return checked.entered


def located(package: Package, form: Form, problems: Iterable[Problem]) -> InputError:
    listed = list(problems)
    areas = [package.area(problem.name) for problem in listed]
    return InputError(
        form, listed, [area.cell(p.row or 0) if area else "" for p, area in zip(listed, areas, strict=True)]
    )


def as_cells(form: Form, name: str, value: Any) -> list[list[Any]]:
    """A clean value as the rows that its cells hold."""
    field, items = form.fields[name], value if name in form.tables else [value]
    if field.type == "key":
        return [[int(item) if str(item).isdecimal() else item] for item in items]
    return [[field.choices.get(item, item)] for item in items]


def input_areas(package: Package, form: Form, values: Values) -> list[tuple[Area, list[list[Any]]]]:
    return [
        (area, as_cells(form, name, value)) for name, value in values.items() if (area := package.area(name))
    ]


def filled(package: Package, form: Form, typed: Mapping[str, Any]) -> Evaluation:
    fill(package, input_areas(package, form, checked_inputs(package, form, typed)))
    return Evaluation(package)


def compute(evaluation: Evaluation, progress: Progress | None = None) -> Computed:
    """Store the results, the charts' data and the print layout in the evaluation's package."""
    package = evaluation.package
    form = _form(evaluation)
    checked = _inputs(evaluation, form) if form else Checked({}, (), {})
    if form and form.analysis and not checked.problems:
        evaluation.change(_stored_areas(package, analysed(form, checked.values, progress)))
    faults = evaluation.store()
    refresh_charts(evaluation)
    tidy(evaluation)
    errors: list[XlcalcError] = (
        [located(package, form, checked.problems)] if form and checked.problems else []
    )
    errors += [FormulaError(faults)] if faults else []
    if form and not errors and evaluation.named("out_verdict") == [["OK"]]:
        errors += _false_ok(package, form, checked.values)
    if len(errors) > 1:
        errors = [XlcalcError("\n".join(map(str, errors)), "\n".join(error.japanese for error in errors))]
    result = Result(_outputs(evaluation), form.kind if form else None)
    return Computed(result, evaluation, checked.values, errors[0] if errors else None)


def _false_ok(package: Package, form: Form, values: Values) -> list[XlcalcError]:
    """A report's cells can be typed over, so its OK is held against the method itself."""
    if form.analysis is None and (results := form.results(values))["out_verdict"] == "OK":
        return []
    check = "" if form.analysis else f" ({results.get('out_governing')})"
    return [
        XlcalcError(
            f"{package.label}: reads OK, but its inputs do not pass{check}: a formula has been overwritten; copy the inputs to a new workbook",
            "判定は OK と表示されていますが、入力値では満足しません。数式が書き換えられています",
        )
    ]


def _stored_areas(package: Package, blocks: Mapping[str, Grid]) -> list[tuple[Area, Grid]]:
    lost = ", ".join(name for name in blocks if not package.area(name))
    if lost:
        raise FileError(
            f"{package.label}: the name {lost} has been deleted", f"名前 {lost} が削除されています"
        )
    return [(area, rows) for name, rows in blocks.items() if (area := package.area(name))]


def _form(evaluation: Evaluation) -> Form | None:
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


def _inputs(evaluation: Evaluation, form: Form) -> Checked:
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


def _outputs(evaluation: Evaluation) -> dict[str, Any]:
    named = evaluation.package.names.items()
    return {
        name: trimmed(evaluation.values(area))
        for name, area in named
        if area and name.casefold().startswith("out_")
    }


def trimmed(cells: Grid) -> Any:
    """A range as a result: one value, or a list without its unused rows."""
    rows = [[None if value == "" else value for value in row] for row in cells]
    if len(rows) == len(rows[0]) == 1:
        return rows[0][0]
    while rows and all(value is None for value in rows[-1]):
        rows.pop()
    return [row[0] if len(row) == 1 else row for row in rows]
