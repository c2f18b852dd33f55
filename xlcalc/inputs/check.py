"""Whole sets of inputs checked against their form."""

import difflib
import hashlib
import re
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from xlcalc.errors import XlcalcError
from xlcalc.inputs.edits import marked_problems
from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Table, Values
from xlcalc.inputs.mend import BadValueError, folded, is_blank, mend
from xlcalc.version import __version__

# What a workbook appends to a column that holds more rows than the report can show.
OVERFLOW = "#MORE"


@dataclass(frozen=True)
class Checked:
    """Clean values (None where blank; columns of equal length per table), usable only without problems.

    `entered` is as they stood before the form's rules filled anything in, which is what input cells should hold.
    """

    values: dict[str, Any]
    problems: tuple[Problem, ...]
    entered: dict[str, Any]


class InputError(XlcalcError):
    """Every bad input of a case or workbook, each with its name, label, cell and cause."""

    def __init__(self, form: Form, problems: Iterable[Problem], cells: Iterable[str] | None = None) -> None:
        self.problems = tuple(problems)
        english, japanese = [], []
        for problem, cell in zip(self.problems, cells or [""] * len(self.problems), strict=True):
            label = _label(form, problem) if problem.name in form.fields else ""
            cell = problem.place or cell
            row = "" if problem.row is None else f", row {problem.row + 1}"
            subject = label if problem.whole else f"{problem.name}{label and f' ({label})'}"
            where = f"{subject}{row} at {cell}" if subject and cell else f"{subject}{row}{cell}"
            english.append(f"{where}: {problem.english}")
            japanese.append(f"{describe(form, replace(problem, place=''))}{cell and f'［{cell}］'}")
        super().__init__("\n".join(english), "\n".join(japanese))


def describe(form: Form, problem: Problem) -> str:
    """The problem in Japanese, with the label of its input."""
    row = "" if problem.row is None else f"（{problem.row + 1} 行目）"
    place = re.sub(r".*!(\d+):\d+$", r"シートの \1 行目", problem.place)
    subject = f"{_label(form, problem)}{row}{place and f'［{place}］'}"
    return f"{subject}：{problem.japanese}" if subject else problem.japanese


def _label(form: Form, problem: Problem) -> str:
    if problem.name not in form.fields:
        return problem.name
    return form.section_of[problem.name].title if problem.whole else form.fields[problem.name].label


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_folded = {folded(candidate): candidate for candidate in known}
    close = difflib.get_close_matches(folded(name), by_folded, n=1, cutoff=0.6)
    return by_folded[close[0]] if close else None


def check(form: Form, typed: Mapping[str, Any]) -> Checked:
    """Mend and check. A name that is absent was omitted; a value of None is a blank cell."""
    if edits := marked_problems(form, typed):  # the values are then not those that the user sees
        return Checked({}, tuple(edits), {})
    given, problems = _by_declared_name(form, typed)
    values: dict[str, Any] = {}
    typed_rows: dict[str, list[int]] = {}
    for section in (_relaxed(section, given) for section in form.sections):
        if isinstance(section, Table):
            kept = _check_table(section, given, values, problems)
            typed_rows |= {field.name: kept for field in section.fields}
        else:
            for field in section.fields:
                values[field.name] = _check_value(field, given.get(field.name), field.name in given, problems)
    entered = {name: copy(value) for name, value in values.items()}
    if not problems:
        for problem in form.rules(values):
            kept = typed_rows.get(problem.name, [])
            moved = problem.row is not None and problem.row < len(kept)
            problems.append(replace(problem, row=kept[problem.row or 0]) if moved else problem)
    return Checked(values, tuple(problems), entered)


def clean(form: Form, typed: Mapping[str, Any]) -> Values:
    """The checked values. Raises InputError."""
    checked = check(form, typed)
    if checked.problems:
        raise InputError(form, checked.problems)
    return checked.values


def fingerprint(values: Values) -> str:
    """Tells whether stored results belong to these inputs. The letter keeps a spreadsheet from reading a number."""
    cover = {field.name for field in COVER.fields}
    content = repr((__version__, sorted(item for item in values.items() if item[0] not in cover)))
    return "h" + hashlib.sha256(content.encode()).hexdigest()[:16]


def _by_declared_name(form: Form, typed: Mapping[str, Any]) -> tuple[dict[str, Any], list[Problem]]:
    declared = {folded(name): name for name in form.fields}
    given: dict[str, Any] = {}
    problems = []
    for key, value in typed.items():
        name = declared.get(folded(str(key)))
        if name is None:
            guess = nearest(str(key), form.fields)
            hint = f"; did you mean {guess} ({form.fields[guess].label})?" if guess else ""
            problems.append(
                Problem(str(key), f"is not an input of {form.kind}{hint}", "この名前の入力はありません")
            )
        elif name in given:
            problems.append(Problem(name, "is given twice", "2回指定されています"))
        else:
            given[name] = value
    return given, problems


def _relaxed(section: Group | Table, given: Mapping[str, Any]) -> Group | Table:
    """An input is optional while the one that can stand for it is given."""
    if not any(field.unless for field in section.fields):
        return section
    fields = (
        field if all(map(is_blank, _as_column(given.get(field.unless)))) else field.but(optional=True)
        for field in section.fields
    )
    return replace(section, fields=tuple(fields))


def _check_value(
    field: Field, value: Any, present: bool, problems: list[Problem], row: int | None = None
) -> Any:
    if is_blank(value):
        if field.optional or (not present and field.default is not None):
            return field.default
        problems.append(Problem(field.name, "is blank" if present else "is missing", "未入力です", row))
        return None
    try:
        return mend(field, value)
    except BadValueError as error:
        problems.append(Problem(field.name, str(error), error.japanese, row))
        return None


def _check_table(
    table: Table, given: dict[str, Any], values: dict[str, Any], problems: list[Problem]
) -> list[int]:
    """Fill in the table's columns; return the typed row that each clean row came from."""
    first = table.fields[0].name
    columns = {f.name: _as_column(given[f.name]) for f in table.fields if f.name in given}
    columns = columns or {
        f.name: list(cells) for f, cells in zip(table.fields, zip(*table.default, strict=True), strict=False)
    }
    filled = sorted(
        {row for column in columns.values() for row, cell in enumerate(column) if not is_blank(cell)}
    )
    kept = list(range(filled[-1] + 1)) if filled and table.gaps == "keep" else filled
    values |= {field.name: [] for field in table.fields}
    if not columns and not table.optional:
        hint = "" if table.min_rows else "; write [] if there are none"
        problems.append(Problem(first, f"is missing{hint}", "未入力です"))
    elif len(kept) > table.capacity or any(OVERFLOW in column for column in columns.values()):
        limit = table.capacity
        problems.append(
            Problem(
                first, f"goes beyond the table's {limit} rows", f"表の {limit} 行目までに入力してください"
            )
        )
    elif len(kept) < table.min_rows:
        need = table.min_rows
        problems.append(
            Problem(
                first, f"is blank: the table needs at least {need} row(s)", f"{need} 行以上入力してください"
            )
        )
    elif table.gaps == "refuse" and kept and kept[-1] >= len(kept):
        gap = min(set(range(kept[-1])) - set(kept))
        problems.append(Problem(first, "is blank above rows that are filled", "空行を詰めてください", gap))
    else:
        for field in table.fields:
            if kept and field.name not in columns and not field.optional and field.default is None:
                problems.append(Problem(field.name, "is missing", "未入力です"))
                continue
            column = dict(enumerate(columns.get(field.name, [])))
            values[field.name] = [
                _check_value(field, column.get(r), field.name in columns, problems, r) for r in kept
            ]
    return kept


def _as_column(value: Any) -> list[Any]:
    if hasattr(value, "tolist"):  # numpy and pandas
        value = value.tolist()
    return list(value) if isinstance(value, list | tuple) else [value]
