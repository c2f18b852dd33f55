"""Where a stored report's input sheet, or a copy of it, shows something else than its formulas read."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from xlcalc.book.evaluation import Evaluation
from xlcalc.book.printed_form import Section
from xlcalc.book.survey import Cells, Survey, looks_like, survey
from xlcalc.inputs import edits
from xlcalc.inputs.fields import Problem
from xlcalc.inputs.mend import is_blank
from xlcalc.reports.kit import names
from xlcalc.xlsx.cells import FORMULA
from xlcalc.xlsx.package import Area, Package, letters

_MOST_ROWS, _MOST_COLUMNS = 3000, 30  # of a sheet that is read as an input sheet


def input_sheet(evaluation: Evaluation, sections: Sequence[Section]) -> str | None:
    """The sheet that most inputs' names lead to; or, if it was deleted, a copy of it."""
    package = evaluation.package
    areas = (package.area(caption.name) for section in sections for caption in section.captions)
    named = (sheet for sheet, _ in Counter(area.sheet for area in areas if area).most_common(1))
    others = (sheet for sheet in package.sheets if sheet not in own_sheets(package))
    return next(chain(named, (s for s in others if looks_like(cells_of(evaluation, s), sections))), None)


def own_sheets(package: Package) -> set[str]:
    """The printed and hidden sheets that a report came with."""
    ours = (names.PRINT_ROWS, names.STORED, names.STAGED)
    return {area.sheet for name, area in package.names.items() if area and name.startswith(ours)} | {"作図"}


def cells_of(evaluation: Evaluation, sheet: str) -> Cells:
    last = min(max(evaluation.sheets[sheet].rows, default=1), _MOST_ROWS)
    rows = evaluation.values(Area(sheet, 1, 1, last, _MOST_COLUMNS))
    return {(r, c): x for r, row in enumerate(rows, 1) for c, x in enumerate(row, 1) if not is_blank(x)}


def surveyed(evaluation: Evaluation, sheet: str, sections: Sequence[Section]) -> Survey:
    named = {c.name: evaluation.package.area(c.name) for section in sections for c in section.captions}
    return survey(sheet, cells_of(evaluation, sheet), sections, named)


def misleading_edits(evaluation: Evaluation, sections: Sequence[Section], guarded: bool) -> list[Problem]:
    """A sheet that is `guarded` by its own formulas is asked only what they cannot see."""
    sheet = input_sheet(evaluation, sections)
    if sheet is None:
        return []
    problems = [*copies(evaluation, sheet, sections), *_frozen_headline(evaluation)]
    if not guarded:
        found = surveyed(evaluation, sheet, sections)
        problems += found.doubts + found.differences
    return problems


def copies(evaluation: Evaluation, original: str, sections: Sequence[Section]) -> Iterator[Problem]:
    """A copy that shows other values than the original may be taken for what was computed."""
    noticed = (evaluation.named(names.COPIED) or [[""]])[0][0]
    copied = edits.edit_problem("", edits.COPIED)
    for sheet in sorted(evaluation.package.sheets.keys() - own_sheets(evaluation.package) - {original}):
        cells = cells_of(evaluation, sheet)
        place = (
            _first_difference(evaluation, original, cells, sections) if looks_like(cells, sections) else None
        )
        if place or sheet == noticed:
            yield replace(copied, place=f"{sheet}!{place or 'A1'}")


def _first_difference(
    evaluation: Evaluation, original: str, copy: Cells, sections: Sequence[Section]
) -> str | None:
    cells = cells_of(evaluation, original)
    ours, theirs = (survey("", each, sections, {}).places for each in (cells, copy))
    for name, places in theirs.items():
        shown: list[Any] = [copy.get(place) for place in places]
        used = [cells.get(place) for place in ours[name]]
        if shown != used and places:
            row, column = next(
                (p for p, a, b in zip(places, shown, used, strict=False) if a != b), places[-1]
            )
            return f"{letters(column)}{row}"
        if shown != used:
            return "A1"
    return None


def _frozen_headline(evaluation: Evaluation) -> Iterator[Problem]:
    area = evaluation.package.area(names.HEADLINE)
    if area and evaluation.values(area) == [["OK"]] != evaluation.named("out_verdict"):
        (cell,) = evaluation.sheets[area.sheet].cells(area.top, range(area.left, area.left + 1))
        if cell.find(FORMULA) is None:
            yield edits.edit_problem("", edits.FROZEN, area.cell())
