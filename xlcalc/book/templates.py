"""The built templates and example cases. `python -m xlcalc.book.templates [KIND ...]` builds them again."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xlcalc.book.cases import read_case
from xlcalc.book.compute import FormulaError, compute
from xlcalc.book.filling import filled, located
from xlcalc.inputs.check import InputError
from xlcalc.inputs.fields import Form
from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.xlsx.files import write_file
from xlcalc.xlsx.package import Package

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package; a checkout has it beside.
WORKBOOKS = _PACKAGE / "workbooks" if (_PACKAGE / "workbooks").is_dir() else _PACKAGE.parent / "workbooks"
CASES = WORKBOOKS / "cases"


def template_path(kind: str) -> Path:
    return WORKBOOKS / f"{form_of(kind).kind}.xlsx"


def example_cases() -> list[Path]:
    return [case for kind in KINDS for case in sorted(CASES.glob(f"{kind}*.toml"))]


@contextmanager
def cells_named(form: Form) -> Iterator[None]:
    """Give bad inputs the cells that they have in the template."""
    try:
        yield
    except InputError as error:
        raise located(Package.open(template_path(form.kind)), form, error.problems) from None


def built_template(kind: str) -> bytes:
    """The report's code run, and its worked example filled in and computed."""
    from xlcalc.reports.template import blank_template

    case = read_case(CASES / f"{kind}.toml")
    package = Package(blank_template(kind, case.inputs), kind)
    computed = compute(filled(package, case.form, case.inputs))
    if computed.error or computed.result.notes:
        raise computed.error or FormulaError(computed.result.notes)
    return package.to_bytes(level=9)


if __name__ == "__main__":
    for name in sys.argv[1:] or KINDS:
        write_file(template_path(name), built_template(name), overwrite=True)
