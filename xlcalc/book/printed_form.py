"""The titles, labels and headings that an input sheet was made with. Those of format 1 are on record."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from xlcalc.inputs.fields import Table
from xlcalc.inputs.kinds import form_of


class Caption(NamedTuple):
    name: str
    label: str
    symbol: str
    unit: str

    @property
    def heading(self) -> str:
        """As it stands above a table's column."""
        return f"{self.label}\n{self.symbol}{self.unit and f' ({self.unit})'}".strip()


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    is_table: bool
    captions: tuple[Caption, ...]


@cache
def printed_form(kind: str, version: int) -> tuple[Section, ...]:
    if version == 1:
        recorded = json.loads(Path(__file__).with_name("format_1.json").read_text(encoding="utf-8"))[kind]
        return tuple(
            Section(s["title"], s["note"], s["table"], tuple(Caption(*row) for row in s["inputs"]))
            for s in recorded
        )
    return tuple(
        Section(
            s.title,
            s.note,
            isinstance(s, Table),
            tuple(Caption(f.name, f.label, f.symbol, f.unit) for f in s.fields),
        )
        for s in form_of(kind).sections
    )
