"""An input sheet read as a person reads it, by its titles, labels and headings, and held against its names.

A reworded label, an inserted column and a row of the user's own with its own label are all taken in stride.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlcalc.book.printed_form import Caption, Section
from xlcalc.inputs import edits
from xlcalc.inputs.fields import Problem
from xlcalc.inputs.mend import folded, is_blank, plain, same_unit
from xlcalc.reports.kit import names
from xlcalc.xlsx.package import Area, letters

Place = tuple[int, int]  # row, column
Cells = Mapping[Place, Any]  # those that are not blank

_NUMBER_LIKE = re.compile(r"[-+▲△−]?\d[\d.,:]* ?\S{0,6}")


@dataclass
class Survey:
    """`places` has the cells in which each input is seen: none if it is not, and one for each row of a table.

    `doubts` are what no reader could settle. `differences` are where the names lead to other cells than are seen.
    """

    places: dict[str, list[Place]] = field(default_factory=dict)
    doubts: list[Problem] = field(default_factory=list)
    differences: list[Problem] = field(default_factory=list)


def survey(sheet: str, cells: Cells, sections: Sequence[Section], named: Mapping[str, Area | None]) -> Survey:
    """With no names, as for a copy of the sheet, only `places` means anything."""
    return _Reader(sheet, cells, sections, named).read()


def looks_like(cells: Cells, sections: Sequence[Section]) -> bool:
    texts = {folded(value) for value in cells.values() if isinstance(value, str)}
    marks = [c.heading if s.is_table else c.label for s in sections for c in s.captions]
    return all(
        2 * sum(folded(text) in texts for text in wanted) > len(wanted)
        for wanted in (marks, [section.title for section in sections])
    )


def _commonest(numbers: Iterable[int], otherwise: int) -> int:
    return next((number for number, _ in Counter(numbers).most_common(1)), otherwise)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) or (
        isinstance(value, str) and bool(_NUMBER_LIKE.fullmatch(plain(value)))
    )


class _Reader:
    def __init__(
        self, sheet: str, cells: Cells, sections: Sequence[Section], named: Mapping[str, Area | None]
    ) -> None:
        self._sheet, self._cells, self._sections, self._found = sheet, cells, sections, Survey()
        self._named = {name: area for name, area in named.items() if area and area.sheet == sheet}
        self._texts: dict[str, list[Place]] = {}
        for place, value in cells.items():
            if isinstance(value, str):
                self._texts.setdefault(folded(value), []).append(place)
        singles = [caption for section in sections if not section.is_table for caption in section.captions]
        self._labels = {folded(caption.label) for caption in singles}
        self._symbols = {folded(caption.symbol) for caption in singles}
        self._label = self._column((c.label for c in singles), 1)
        self._value = _commonest(
            (self._named[c.name].left for c in singles if c.name in self._named),
            self._label + names.VALUE_COLUMN - 1,
        )
        self._symbol = self._column((c.symbol for c in singles), self._value - 1)
        self._unit = self._column((c.unit for c in singles), self._value + 1)
        if not self._symbol < self._value < self._unit:  # the whole column was cut away
            self._value = self._symbol + 1

    def read(self) -> Survey:
        starts = [self._start(section) for section in self._sections]
        for section, start in zip(self._sections, starts, strict=True):
            end = min((other for other in starts if other > start), default=0) or self._end(section, start)
            rows = range(start + 1, end) if start else range(0)
            (self._table if section.is_table else self._group)(section, rows)
        return self._found

    def _start(self, section: Section) -> int:
        """The row of its title, or of what stands for it. 0 if the section is gone."""
        rows = [row for row, column in self._texts.get(folded(section.title), ()) if column == self._label]
        tops = [self._named[c.name].top for c in section.captions if c.name in self._named]
        if len(rows) > 1 and not any(folded(c.label) == folded(section.title) for c in section.captions):
            self._doubt(section.captions[0], edits.REPEATED, (rows[-1], self._label), whole=True)
        return min(rows) if rows else max(min(tops) - 1 - section.is_table, 1) if tops else 0

    def _end(self, section: Section, start: int) -> int:
        """The last section ends after its names and whatever follows them closely."""
        bottoms = [self._named[c.name].bottom for c in section.captions if c.name in self._named]
        end = max(bottoms, default=start) + 1
        columns = range(self._label, self._label + 2 + len(section.captions))
        while any((row, column) in self._cells for row in (end, end + 1) for column in columns):
            end += 1
        return end

    def _group(self, group: Section, rows: range) -> None:
        taken = set()
        for caption in group.captions:
            area, row = self._named.get(caption.name), self._row_of(caption, rows)
            self._found.places[caption.name] = [(row, self._value)] if row else []
            taken.add(row)
            if not row:
                self._differs(
                    caption, edits.RELABELLED, (area.top, area.left) if area else (rows.start, self._label)
                )
            elif not area or (area.top, area.left) != (row, self._value):
                self._differs(caption, edits.MOVED, (row, self._value))
            if row and not self._unit_holds(caption, row):
                self._doubt(caption, edits.RELABELLED, (row, self._unit))
        for row in rows:
            label = self._text(row, self._label)
            if row in taken:  # a number in an inserted column may be meant as the value
                others = set(range(self._symbol + 1, self._unit)) - {self._value}
                strays = [column for column in others if _is_number(self._cells.get((row, column)))]
            else:
                strays = [self._value] * (
                    (row, self._value) in self._cells and (not label or label in self._labels)
                )
            for column in strays:
                self._doubt(group.captions[0], edits.STRAY, (row, column), whole=True)

    def _row_of(self, caption: Caption, rows: range) -> int:
        area, label, symbol = self._named.get(caption.name), folded(caption.label), folded(caption.symbol)
        labelled = [row for row in rows if self._text(row, self._label) == label]
        # A symbol of the user's own is no matter, but that of another input is.
        agreeing = [
            row for row in labelled if self._text(row, self._symbol) not in self._symbols - {symbol, ""}
        ]
        if area and area.top in agreeing:
            return area.top
        if area and area.top in rows and not labelled:
            reworded = self._text(area.top, self._label) not in {"", *self._labels}
            return area.top if reworded else 0
        return agreeing[0] if agreeing else 0

    def _unit_holds(self, caption: Caption, row: int) -> bool:
        shown = self._cells.get((row, self._unit))
        return not caption.unit or shown is None or same_unit(str(shown), caption.unit)

    def _table(self, table: Section, rows: range) -> None:
        first = table.captions[0]
        found = {
            c: [p for p in self._texts.get(folded(c.heading), ()) if p[0] in rows] for c in table.captions
        }
        tops = [self._named[c.name].top for c in table.captions if c.name in self._named]
        head = min((row for places in found.values() for row, _ in places), default=min(tops, default=1) - 1)
        columns = {
            caption: self._heading_column(table, caption, head, found[caption]) for caption in table.captions
        }
        named = {row for c in table.captions if c.name in self._named for row in self._named[c.name].rows}
        numbers = self._label
        used = [
            row
            for row in rows
            for column in columns.values()
            if row > head and (row, column) in self._cells
            # Words under a table are a footnote.
            if row <= max(named, default=row) or _is_number(self._cells[row, column])
        ]
        for row in range(rows.start, head):
            for column in columns.values():
                if _is_number(self._cells.get((row, column))):
                    self._doubt(first, edits.OUTSIDE, (row, column), whole=True)
        for caption, column in columns.items():
            places = [(row, column) for row in range(head + 1, max(used, default=head) + 1)] if column else []
            self._found.places[caption.name] = places
            self._hold_column(caption, places, min(tops, default=0))
        for row in sorted(set(used)):
            shown = self._cells.get((row, numbers))
            if _is_number(shown) and shown != row - head:
                self._doubt(first, edits.NUMBERS, (row, numbers), whole=True)
                break
        if used and tops and min(tops) > head + 1 and min(used) >= min(tops) and self._counts_rows(table):
            self._differs(first, edits.ABOVE, (head + 1, columns[first]), whole=True)

    def _heading_column(self, table: Section, caption: Caption, head: int, found: Sequence[Place]) -> int:
        area, headings = self._named.get(caption.name), {folded(c.heading) for c in table.captions}
        if len(found) == 1 and found[0][0] == head:
            return found[0][1]
        shown = self._text(head, area.left) if area else ""
        if area and not found and shown not in {"", *headings} and folded(caption.unit) in shown:
            return area.left  # reworded
        place = found[-1] if found else (max(head, 1), area.left if area else self._label)
        if found or area:
            self._doubt(caption, edits.HEADINGS, place)
        return 0

    def _hold_column(self, caption: Caption, places: Sequence[Place], top: int) -> None:
        area = self._named.get(caption.name)
        if not places:  # nothing is seen, so nothing may be read
            if area and any((row, area.left) in self._cells for row in area.rows):
                self._differs(caption, edits.MOVED, (area.top, area.left))
        elif not area or (area.top, area.left) != (top, places[0][1]) or top < places[0][0]:
            self._differs(caption, edits.MOVED, places[0])
        elif outside := [place for place in places if place in self._cells and place[0] not in area.rows]:
            self._differs(caption, edits.ABOVE if outside[0][0] < top else edits.OUTSIDE, outside[0])
        elif beyond := [row for row in area.rows if row > places[-1][0] and (row, area.left) in self._cells]:
            self._differs(caption, edits.MOVED, (beyond[0], area.left))

    @staticmethod
    def _counts_rows(table: Section) -> bool:
        """Whether its numbers mean something: a material's is quoted by layers, and a strip's is its level."""
        return table.captions[0].name in ("in_material_name", "in_row_length")

    def _column(self, texts: Iterable[str], otherwise: int) -> int:
        found = (column for text in set(texts) if text for _, column in self._texts.get(folded(text), ()))
        return _commonest(sorted(found), otherwise)

    def _text(self, row: int, column: int) -> str:
        value = self._cells.get((row, column))
        return "" if is_blank(value) else folded(str(value))

    def _doubt(self, caption: Caption, what: str, place: Place, whole: bool = False) -> None:
        self._found.doubts.append(self._problem(caption, what, place, whole))

    def _differs(self, caption: Caption, what: str, place: Place, whole: bool = False) -> None:
        self._found.differences.append(self._problem(caption, what, place, whole))

    def _problem(self, caption: Caption, what: str, place: Place, whole: bool) -> Problem:
        return edits.edit_problem(
            caption.name, what, f"{self._sheet}!{letters(place[1] or 1)}{place[0]}", whole
        )
