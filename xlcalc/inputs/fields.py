"""Declarations of inputs. Input sheets, validation, case files, messages and docs all come from these."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from xlcalc.moved import results_of

Values = dict[str, Any]
Progress = Callable[[str, float], None]  # a task's name, and the share of it that is done

COMPLETE = "計算完了"  # the verdict of a kind that computes and judges nothing


@dataclass(frozen=True)
class Field:
    """One input, or one argument of a GEO_* function.

    `default` serves a case file that omits the field. A blank cell is an error unless the field is
    `optional`, so that clearing a safety factor by accident is noticed.
    """

    name: str
    label: str
    symbol: str = ""
    unit: str = ""
    low: float | None = None
    high: float | None = None
    above: bool = False  # the lower bound itself is excluded
    default: Any = None
    optional: bool = False
    digits: int = 3
    type: Literal["number", "integer", "slope", "text", "choice", "key", "range"] = "number"
    choices: Mapping[str, str] = field(default_factory=dict)  # value: the Japanese shown for it
    note: str = ""
    picks: str = ""  # the column whose entries the sheet offers
    unless: str = ""  # it may be blank where this other input is given
    is_date: bool = False  # text, for which a spreadsheet's date is taken too
    presentation: bool = False  # only printed: never part of a fingerprint, a search or a case's physics

    @property
    def numeric(self) -> bool:
        return self.type in ("number", "integer", "slope")

    @property
    def allowed(self) -> str:
        """The allowed range in Japanese."""
        if self.type == "choice":
            return "／".join(self.choices.values())
        if self.low is None or self.high is None:
            return ""
        return f"{self.low:,.10g} {'より大きく' if self.above else '以上'} {self.high:,.10g} 以下"

    @property
    def allowed_in_english(self) -> str:
        if self.type == "choice":
            return ", ".join(k if k == v else f"{k} ({v})" for k, v in self.choices.items())
        if self.low is None or self.high is None:
            return ""
        return f"{'above' if self.above else 'from'} {self.low:.10g} {'up to' if self.above else 'to'} {self.high:.10g}"

    def but(self, **changes: Any) -> "Field":
        return replace(self, **changes)


@dataclass(frozen=True)
class Group:
    """Single values under one heading. What is `seldom` changed comes last on the sheet.

    `link` is a short name for the links at the head of the sheet, where not every section has room.
    """

    title: str
    fields: tuple[Field, ...]
    note: str = ""
    seldom: bool = False
    link: str = ""


@dataclass(frozen=True)
class Table:
    """Columns under one heading.

    `gaps` says what a blank row between filled rows means: it is skipped; it is refused, because other
    inputs refer to row numbers; or it is kept, because the row's position is its meaning.
    A case file must mention a table (if only as empty columns) unless the table is `optional`.
    """

    title: str
    fields: tuple[Field, ...]
    capacity: int
    min_rows: int = 0
    gaps: Literal["skip", "refuse", "keep"] = "skip"
    optional: bool = False
    note: str = ""
    default: tuple[tuple[Any, ...], ...] = ()  # rows for a case file that omits the table
    seldom: bool = False  # this and `link` as for a Group
    link: str = ""


@dataclass(frozen=True)
class Problem:
    """Why an input cannot be used. `row` counts from 0 within a column.

    `place` is its cell or sheet row, where the name does not tell. A `whole` problem is one of the input's section.
    """

    name: str
    english: str
    japanese: str
    row: int | None = None
    place: str = ""
    whole: bool = False


@dataclass(frozen=True)
class Form:
    """All the inputs of one kind of report.

    `rules` relates inputs that are each valid, and may fill in blanks from them.
    `analysis`, where there is one, is work too long for a cell: buttons and commands run it.
    """

    kind: str
    title: str
    sections: tuple[Group | Table, ...]
    rules: Callable[[Values], Iterable[Problem]]
    analysis: Callable[[Values, Progress], Any] | None = None

    results = results_of

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {f.name: f for section in self.sections for f in section.fields}

    @cached_property
    def section_of(self) -> dict[str, Group | Table]:
        return {f.name: section for section in self.sections for f in section.fields}

    @cached_property
    def tables(self) -> dict[str, Table]:
        """The table of each column."""
        return {f.name: s for s in self.sections if isinstance(s, Table) for f in s.fields}


def text(name: str, label: str, note: str = "") -> Field:
    return Field(name, label, type="text", optional=True, note=note)


def rows(values: Values, *names: str) -> Iterator[tuple[Any, ...]]:
    """Checked columns, row by row."""
    return zip(*(values[name] for name in names), strict=True)


def _first_number(name: str, label: str, high: int) -> Field:
    note = "他の計算書に綴じ込むときに変える"
    return Field(name, label, low=1, high=high, default=1, optional=True, digits=0, type="integer", note=note)


COVER = Group(
    "表紙",
    tuple(
        field.but(presentation=True)
        for field in (
            text("in_site", "現場名"),
            text("in_case", "ケース名"),
            text("in_remarks", "備考"),
            text("in_office", "会社・事務所名"),
            text("in_date", "作成年月日").but(is_date=True),
            text("in_made_by", "作成者"),
            text("in_checked_by", "照査者"),
            _first_number("in_first_page", "最初のページ番号", 9999),
            _first_number("in_first_chapter", "最初の章番号", 99),
        )
    ),
    link="表紙",
)
