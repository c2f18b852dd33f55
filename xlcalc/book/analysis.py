"""Work too long for a cell, as the blocks of constants that its workbook stores."""

from importlib import import_module

from xlcalc.functions.registry import Grid
from xlcalc.inputs.check import fingerprint
from xlcalc.inputs.fields import Form, Progress, Values
from xlcalc.reports.kit import names


def analysed(form: Form, values: Values, progress: Progress | None = None) -> dict[str, Grid]:
    """Rows by workbook name. The fingerprint comes last, so that a write that stops halfway reads as stale."""
    assert form.analysis is not None
    study = form.analysis(values, progress or (lambda task, done: None))
    blocks = import_module(f"xlcalc.reports.{form.kind}").stored_blocks(values, study)
    blocks["fingerprint"] = [[fingerprint(values)]]
    return {names.STORED + name: rows for name, rows in blocks.items()}
