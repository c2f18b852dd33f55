"""One section's work, done in a worker process."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc.book.batch.blocks import Place
from xlcalc.book.compute import Result
from xlcalc.book.loaded import report_of
from xlcalc.errors import XlcalcError
from xlcalc.inputs.check import InputError, check
from xlcalc.inputs.kinds import form_of
from xlcalc.reports.summary import COLUMNS
from xlcalc.results import results_of
from xlcalc.results.design import designed


@dataclass(frozen=True, slots=True)
class Section:
    """`outputs` has the out_* values that the summary lists, and `inputs` the values used for the table's columns."""

    line: int
    name: str
    path: Path | None
    inputs: dict[str, Any]
    outputs: dict[str, Any]
    error: XlcalcError | None = None
    place: Place | None = None  # the line, with its sheet

    @property
    def passed(self) -> bool:
        return self.error is None and Result(self.outputs).passed


@dataclass(frozen=True)
class Outcome:
    """Errors cross processes as their two texts."""

    inputs: dict[str, Any]
    outputs: dict[str, Any]
    workbook: bytes | None = None
    error: tuple[str, str] | None = None


def work(kind: str, typed: Mapping[str, Any], columns: list[str], design: bool, report: bool) -> Outcome:
    form, workbook = form_of(kind), None
    try:
        checked = check(form, designed(form, typed).inputs if design else typed)
        if checked.problems:
            raise InputError(form, checked.problems)
        if report:
            workbook, result = report_of(form, checked)
        outputs = result.outputs if report else results_of(form, checked.values)
    except XlcalcError as error:
        return Outcome({}, {}, error=(str(error), error.japanese))
    listed = {name: outputs[name] for name in COLUMNS if outputs.get(name) is not None}
    return Outcome({name: checked.values[name] for name in columns}, listed, workbook)
