"""What many tests share. Workbooks are edited as a user's script would edit them: with openpyxl."""

import tomllib
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from xlcalc.book.compute import compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.filling import checked_inputs, input_areas
from xlcalc.book.templates import CASES, template_path
from xlcalc.cli import main
from xlcalc.inputs.check import clean
from xlcalc.inputs.kinds import form_of
from xlcalc.results import results_of
from xlcalc.xlsx.package import Package
from xlcalc.xlsx.stored import Stored

ROOT = Path(__file__).parent.parent


def case(name, **changes):
    """An example case. Changes go by short name, and None removes an input."""
    content = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    content["inputs"] |= {f"in_{key}": value for key, value in changes.items()}
    content["inputs"] = {key: value for key, value in content["inputs"].items() if value is not None}
    return content


def values_of(content):
    return clean(form_of(content["kind"]), content["inputs"])


def python_results(content):
    return results_of(form_of(content["kind"]), values_of(content))


@cache
def _loaded_template(kind):
    return Evaluation(Package.open(template_path(kind)))


def computed(content, faulty=False):
    """The template's own formulas on these inputs. The template stays loaded, which keeps tests quick."""
    evaluation, form = _loaded_template(content["kind"]), form_of(content["kind"])
    evaluation.change(
        input_areas(evaluation.package, form, checked_inputs(evaluation.package, form, content["inputs"]))
    )
    made = compute(evaluation)
    assert (made.error is not None) == faulty, made.error
    return made


def sheet_results(content):
    return computed(content).result.outputs


def assert_routes_agree(content):
    sheet, python = sheet_results(content), python_results(content)
    failures = (python.pop("out_failures", None) or "").split("。")
    assert {name: sheet[name] for name in python} == python
    assert all(name in (sheet["out_failures"] or "") for name in failures if name)
    return sheet


def published(kind):
    return tomllib.loads((ROOT / "tests/published" / f"{kind}.toml").read_text(encoding="utf-8"))


def assert_published(kind, path):
    source, stored = published(kind), openpyxl.load_workbook(path, data_only=True)
    for name, expected in source["expected"].items():
        allowed = source["tolerance"].get(name, 0) + 1e-9
        assert read(stored, name) == pytest.approx(expected, abs=allowed), name


def cells(workbook, name):
    ((sheet, reference),) = workbook.defined_names[name].destinations
    found = workbook[sheet][reference]
    return [row[0] for row in found] if isinstance(found, tuple) else [found]


def read(workbook, name):
    found = [cell.value for cell in cells(workbook, name)]
    return found[0] if len(found) == 1 else [value for value in found if value not in (None, "")]


def edited(source, target, then=None, **changes):
    """A copy of a workbook, or of a kind's template, with in_* cells set."""
    macros, kept = target.suffix == ".xlsm", []
    if isinstance(source, str) and not (then or macros):
        workbook = _opened_template(source)
    else:
        workbook = openpyxl.load_workbook(
            template_path(source) if isinstance(source, str) else source, keep_vba=macros
        )
    try:
        for name, value in changes.items():
            given = value if isinstance(value, list) else [value]
            for index, cell in enumerate(cells(workbook, f"in_{name}")):
                kept.append((cell, cell.value, cell.number_format))
                cell.value = given[index] if index < len(given) else None
        if then:
            then(workbook)
        workbook.save(target)
    finally:
        for cell, value, number_format in kept:
            cell.value, cell.number_format = value, number_format
    return target


@cache
def _opened_template(kind):
    return openpyxl.load_workbook(template_path(kind))


def stored_values(path):
    workbook = openpyxl.load_workbook(path, data_only=True, read_only=True)
    found = [value for sheet in workbook for row in sheet.values for value in row if value is not None]
    workbook.close()
    return found


def every_value(path):
    """By sheet and cell, blanks left out."""
    package = Package.open(path)
    stored = Stored(package)
    return {
        (name, cell.get("r")): value
        for name, part in package.sheets.items()
        for cell in package.tree(part).iter("{*}c")
        if (value := stored.value(cell)) not in (None, "")
    }


def run(capsys, *arguments):
    """The command line: (exit status, standard output, standard error)."""
    with pytest.raises(SystemExit) as stopped:
        main([str(argument) for argument in arguments])
    printed = capsys.readouterr()
    return stopped.value.code, printed.out, printed.err
