"""Computing a workbook and storing its results."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc.book.analysis import analysed
from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.filling import located
from xlcalc.book.layout import printed_areas, tidy
from xlcalc.book.reading import earlier_format, false_ok, form_in, inputs_in, problems_shown, refusal
from xlcalc.book.unknowns import sort_unknowns
from xlcalc.errors import FileError, XlcalcError
from xlcalc.functions.registry import Grid
from xlcalc.inputs.check import Checked
from xlcalc.inputs.fields import COMPLETE, Progress, Values
from xlcalc.moved import forward
from xlcalc.xlsx.package import Area, Package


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
    notes: tuple[
        Fault, ...
    ] = ()  # what to look at, such as formulas left for Excel on which no output depends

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


def compute(evaluation: Evaluation, progress: Progress | None = None) -> Computed:
    """Store the results, the charts' data and the print layout in the evaluation's package."""
    package = evaluation.package
    form = form_in(evaluation)
    checked = inputs_in(evaluation, form) if form else Checked({}, (), {})
    if form and form.analysis and not checked.problems:
        evaluation.change(_stored_areas(package, analysed(form, checked.values, progress)))
    with problems_shown(evaluation, form, checked.problems):
        failures = evaluation.store()
    unknowns, notes = sort_unknowns(evaluation, is_report=form is not None)
    faults = unknowns + failures
    evaluation.charts.refresh(evaluation.known_values)
    if all(map(evaluation.is_known, printed_areas(package).values())):
        tidy(evaluation)
    errors: list[XlcalcError] = (
        [refusal(evaluation, form, located(package, form, checked.problems))]
        if form and checked.problems and not unknowns
        else []
    )
    errors += [FormulaError(faults)] if faults else []
    if form and not errors:
        notes += earlier_format(evaluation, form)
        if evaluation.named("out_verdict") == [["OK"]]:
            errors += false_ok(evaluation, form, checked.values)
    if len(errors) > 1:
        errors = [XlcalcError("\n".join(map(str, errors)), "\n".join(error.japanese for error in errors))]
    result = Result(_outputs(evaluation), form.kind if form else None, notes=tuple(notes))
    return Computed(result, evaluation, checked.values, errors[0] if errors else None)


def _stored_areas(package: Package, blocks: Mapping[str, Grid]) -> list[tuple[Area, Grid]]:
    lost = ", ".join(name for name in blocks if not package.area(name))
    if lost:
        raise FileError(
            f"{package.label}: the name {lost} has been deleted", f"名前 {lost} が削除されています"
        )
    return [(area, rows) for name, rows in blocks.items() if (area := package.area(name))]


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


forward(__name__, "xlcalc.book.filling", "as_cells", "checked_inputs", "filled", "input_areas")
