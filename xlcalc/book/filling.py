"""Putting checked inputs into a report's cells."""

from collections.abc import Iterable, Mapping
from typing import Any

from xlcalc.book.evaluation import Evaluation
from xlcalc.inputs.check import InputError, check
from xlcalc.inputs.fields import Form, Problem, Values
from xlcalc.xlsx.cells import fill
from xlcalc.xlsx.package import Area, Package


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
