"""One section's work, done in a worker process."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc.book.compute import Result, compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import checked_inputs, input_areas
from xlcalc.book.templates import template_path
from xlcalc.errors import XlcalcError
from xlcalc.inputs.check import clean
from xlcalc.inputs.design import designed
from xlcalc.inputs.fields import Form
from xlcalc.inputs.kinds import form_of
from xlcalc.reports.summary import COLUMNS
from xlcalc.xlsx.package import Package

_MOST_USES = 40  # of one loaded template: the engine's memory grows with every change
_loaded = threading.local()


@dataclass(frozen=True, slots=True)
class Section:
    """`outputs` has the out_* values that the summary lists, and `inputs` the values used for the table's columns."""

    line: int
    name: str
    path: Path | None
    inputs: dict[str, Any]
    outputs: dict[str, Any]
    error: XlcalcError | None = None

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
    form = form_of(kind)
    try:
        typed = designed(form, typed).inputs if design else typed
        values = clean(form, typed)
        outputs, workbook = _built(form, typed) if report else (form.results(values), None)
    except XlcalcError as error:
        return Outcome({}, {}, error=(str(error), error.japanese))
    listed = {name: outputs[name] for name in COLUMNS if outputs.get(name) is not None}
    return Outcome({name: values[name] for name in columns}, listed, workbook)


def _built(form: Form, typed: Mapping[str, Any]) -> tuple[dict[str, Any], bytes]:
    """The template stays loaded between sections, since every input is set anew. After a failure it is dropped."""
    kept = vars(_loaded)
    evaluation, uses = kept.pop(form.kind, None) or (Evaluation(Package.open(template_path(form.kind))), 0)
    package = evaluation.package
    evaluation.change(input_areas(package, form, checked_inputs(package, form, typed)))
    computed = compute(evaluation)
    if computed.error:
        raise computed.error
    if uses < _MOST_USES:
        kept[form.kind] = evaluation, uses + 1
    return computed.result.outputs, package.to_bytes()
