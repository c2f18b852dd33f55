"""Many reports from one template, which stays loaded between them."""

import threading

from xlcalc.book.compute import Result, compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import input_areas, located
from xlcalc.book.templates import template_path
from xlcalc.inputs.check import Checked
from xlcalc.inputs.fields import Form
from xlcalc.xlsx.package import Package

_loaded = threading.local()


def report_of(form: Form, checked: Checked) -> tuple[bytes, Result]:
    """The .xlsx file that `build` would write. Only inputs that differ are set; after a failure the template is dropped."""
    kept: dict[str, tuple[Evaluation, dict[str, str]]] = vars(_loaded)
    if form.kind not in kept:
        kept[form.kind] = Evaluation(Package.open(template_path(form.kind))), {}
    evaluation, held = kept.pop(form.kind)
    package = evaluation.package
    if checked.problems:
        kept[form.kind] = evaluation, held
        raise located(package, form, checked.problems)
    texts = {name: repr(value) for name, value in checked.entered.items()}
    differing = {name: value for name, value in checked.entered.items() if texts[name] != held.get(name)}
    evaluation.change(input_areas(package, form, differing))
    computed = compute(evaluation)
    if computed.error:
        raise computed.error
    if not computed.result.notes:  # an unknown formula would keep this report's value in the next
        kept[form.kind] = evaluation, texts
    return package.to_bytes(), computed.result
