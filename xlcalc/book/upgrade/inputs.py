"""Which cell of a stored input sheet goes to which of the new one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.printed_form import Section
from xlcalc.book.seen import cells_of, copies, surveyed
from xlcalc.book.survey import Place, Survey
from xlcalc.errors import XlcalcError
from xlcalc.inputs import edits
from xlcalc.inputs.check import InputError
from xlcalc.inputs.fields import Form, Problem, Table, Values
from xlcalc.xlsx.package import Package, letters


@dataclass
class Transfer:
    """`defaults` are for the inputs that the stored sheet did not have."""

    sheet: str
    moves: dict[Place, Place] = field(default_factory=dict)
    defaults: Values = field(default_factory=dict)
    notes: list[Fault] = field(default_factory=list)


def transfer(
    stored: Evaluation, sheet: str, sections: Sequence[Section], form: Form, template: Package
) -> Transfer:
    """Inputs are taken as they are seen, not as the names have it, so this also mends a damaged sheet."""
    found, made = surveyed(stored, sheet, sections), Transfer(sheet)
    if doubts := [*found.doubts, *copies(stored, sheet, sections)]:
        raise _undecided(stored.package, form, doubts)
    filled = cells_of(stored, sheet)
    for section in form.sections:
        old = {f.name: found.places[f.name] for f in section.fields if f.name in found.places}
        if isinstance(section, Table):
            made.defaults |= _table_defaults(section, has_columns=bool(old))
            old = _fitted(
                section, _with_blank_rows(stored.package, sheet, old), set(filled), stored.package, form
            )
        else:
            made.defaults |= {f.name: None if f.name in old else f.default for f in section.fields}
        for name, places in old.items():
            area = template.area(name)
            assert area is not None
            made.moves |= {place: (row, area.left) for place, row in zip(places, area.rows, strict=False)}
    made.notes = list(_notes(form, found, sheet))
    return made


def _table_defaults(table: Table, has_columns: bool) -> Values:
    rows = () if has_columns else table.default
    return {f.name: [row[k] if k < len(row) else None for row in rows] for k, f in enumerate(table.fields)}


def _with_blank_rows(package: Package, sheet: str, columns: dict[str, list[Place]]) -> dict[str, list[Place]]:
    """Down to the end of each name, since a formula may stand ready there, and a sum may reach there."""
    extended = {}
    for name, places in columns.items():
        area = package.area(name)
        if area and area.sheet == sheet and (not places or places[0][1] == area.left):
            places = [
                *places,
                *(
                    (row, area.left)
                    for row in range(places[-1][0] + 1 if places else area.top, area.bottom + 1)
                ),
            ]
        extended[name] = places
    return extended


def _fitted(
    table: Table, columns: dict[str, list[Place]], filled: set[Place], package: Package, form: Form
) -> dict[str, list[Place]]:
    """Blank rows are left out only if the table would not fit with them."""
    used = {k for places in columns.values() for k, place in enumerate(places) if place in filled}
    if max(used, default=0) < table.capacity:
        return columns
    if len(used) > table.capacity or table.gaps != "skip":
        limit = table.capacity
        cause = f"goes beyond the table's {limit} rows", f"表の {limit} 行目までに入力してください"
        raise _undecided(package, form, [Problem(table.fields[0].name, *cause, whole=True)])
    return {name: [place for k, place in enumerate(places) if k in used] for name, places in columns.items()}


def _notes(form: Form, found: Survey, sheet: str) -> Iterator[Fault]:
    for name in dict.fromkeys(problem.name for problem in found.differences):
        label, places = form.fields[name].label, found.places[name]
        if places:
            yield Fault(
                f"{sheet}!{letters(places[0][1])}{places[0][0]}",
                f"{name} ({label}) was taken as the sheet showed it, which is not what it computed from; check it",
                f"{label}は、シートに見えていた値を移しました（計算に使われていたセルとは違います）。確認してください",
            )
        else:
            yield Fault(
                sheet,
                f"{name} ({label}) was not on the sheet, and is left blank",
                f"{label}が見つからないため、空欄にしました",
            )


def _undecided(package: Package, form: Form, problems: Sequence[Problem]) -> XlcalcError:
    plain = [
        replace(
            p, english=p.english.removesuffix(edits.CURE[0]), japanese=p.japanese.removesuffix(edits.CURE[1])
        )
        for p in problems
    ]
    listed = InputError(form, plain)
    return XlcalcError(
        f"{package.label}: it is not clear which inputs are meant, so nothing was written; mend these first\n{listed}",
        f"どの値を移すべきか決められません。先に次の箇所を直してください。\n{listed.japanese}",
    )
