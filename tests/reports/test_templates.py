"""What holds for every kind's template."""

import re

import openpyxl
import pytest
from lxml import etree

from tests.helpers import cells, every_value
from xlcalc.book.templates import built_template, template_path
from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.xlsx.cells import CellError
from xlcalc.xlsx.package import M, Package


def without_results(package):
    for part in package.sheets.values():
        etree.strip_elements(package.edit(part), f"{M}v")
    return {part: data for part, data in Package(package.to_bytes()).parts.items() if "charts/" not in part}


@pytest.mark.parametrize("kind", KINDS)
def test_the_stored_template_is_what_the_code_builds(kind):
    stored, rebuilt = (
        without_results(p) for p in (Package.open(template_path(kind)), Package(built_template(kind)))
    )
    differing = [
        part for part in rebuilt if stored.get(part) != rebuilt[part] and not part.startswith("docProps")
    ]
    assert not differing, "run: python -m xlcalc.book.templates"


def test_building_twice_gives_the_same_bytes():
    assert built_template("mattress") == built_template("mattress")


@pytest.mark.parametrize("kind", KINDS)
def test_every_input_is_named_tinted_and_validated(kind):
    workbook = openpyxl.load_workbook(template_path(kind))
    validated = workbook["入力"].data_validations.dataValidation
    for name, field in form_of(kind).fields.items():
        for cell in cells(workbook, name):
            assert cell.fill.fill_type == "solid"
            assert not field.numeric or any(cell.coordinate in rule for rule in validated)
    assert workbook["計算書"].page_setup.paperSize == 9
    assert "&P" in workbook["計算書"].oddFooter.center.text


@pytest.mark.parametrize("kind", KINDS)
def test_no_cell_of_the_example_holds_an_error(kind):
    assert not [value for value in every_value(template_path(kind)).values() if isinstance(value, CellError)]


@pytest.mark.parametrize("kind", KINDS)
def test_formulas_keep_within_excels_limits(kind):
    package = Package.open(template_path(kind))
    for part in package.sheets.values():
        for formula in package.tree(part).iter(f"{M}f"):
            assert len(formula.text) < 8192
            assert all(len(text) <= 257 for text in re.findall(r'"[^"]*"', formula.text))
