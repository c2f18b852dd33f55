"""The kinds of report. Each has a module of its name in `xlcalc.inputs` (FORM) and `xlcalc.reports` (write)."""

from importlib import import_module

from xlcalc.errors import XlcalcError
from xlcalc.inputs.check import nearest
from xlcalc.inputs.fields import Form
from xlcalc.inputs.mend import folded

KINDS = ("geotextile", "terre_armee", "mattress", "pullout", "fem_footing", "fem_embankment")

FORMAT_VERSION = 2


def form_of(kind: str) -> Form:
    if folded(kind) not in KINDS:
        guess = nearest(kind, KINDS)
        raise XlcalcError(
            f"unknown kind '{kind}'{f' (did you mean {guess}?)' if guess else ''}; the kinds are {', '.join(KINDS)}",
            f"計算書の種類「{kind}」はありません",
        )
    return import_module(f"xlcalc.inputs.{folded(kind)}").FORM
