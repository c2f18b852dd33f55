"""The numbers of chapters, sections, figures and tables.

They are formulas, which follow the first chapter's number and skip whatever is switched off.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Term, call, if_, phrase, xl
from xlcalc.reports.kit.lettering import has_symbols

FIGURE, TABLE = "図", "表"

_ANNEX, _ITEM = "別紙", "item"
_LEVELS = ("chapter", "section", "subsection")
_LABEL = re.compile(r"(?:(?P<dotted>\d+(?:\.\d+){0,2})\.? |(?P<item>\(\d+\)) |(?P<annex>別紙\d*)　)")
_CITATION = re.compile(r"§(\d+(?:\.\d+)*)")

Flags = tuple[str, ...]  # the cells, each 1 or 0, of the conditions that a row stands under; innermost last


@dataclass(frozen=True)
class Heading:
    """`label` is the number that the report's code gave it, by which text cites it."""

    label: str
    title: str
    level: int
    number: Expr | None
    flags: Flags
    place: str
    in_annex: bool

    @property
    def line(self) -> Term | None:
        """Number and title together; None where they stand in two cells, which lets the title take subscripts."""
        if self.number is None:
            return self.title
        if self.level > 2 or self.in_annex or has_symbols(self.title):
            return None
        return phrase(self.number, ".　" if self.label.isdigit() else "　", self.title)

    @property
    def is_shown(self) -> Expr | None:
        return Expr(f"{self.flags[-1]}=1") if self.flags else None


@dataclass
class _Count:
    """How many have been printed so far: a constant, and so many for each cell."""

    constant: int = 0
    cells: dict[str, int] = field(default_factory=dict)

    def seen_from(self, flags: Flags) -> Expr:
        """From a row under these conditions, which therefore hold."""
        constant = self.constant + sum(times for cell, times in self.cells.items() if cell in flags)
        terms = [cell if n == 1 else f"{n}*{cell}" for cell, n in self.cells.items() if cell not in flags]
        terms += [str(constant)] if constant or not terms else []
        return Expr(terms[0]) if len(terms) == 1 else xl("+".join(terms))


class Numbering:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.headings: list[Heading] = []
        self._counts = {name: _Count() for name in (*_LEVELS, _ITEM, FIGURE, TABLE, _ANNEX)}
        self._citing: list[tuple[str, Callable[[Expr], object]]] = []
        before = book.work(call("IFERROR", call("MAX", book["first_chapter"] - 1, 0), 0), always=True)
        self._counts["chapter"].cells[before.formula] = 1

    @staticmethod
    def of(book: Book) -> "Numbering":
        """The one numbering that a book's printed sheets share."""
        if "numbering" not in vars(book):
            vars(book)["numbering"] = Numbering(book)
        return vars(book)["numbering"]

    def next_heading(self, text: str, flags: Flags) -> tuple[str, Expr | None, str]:
        """The label that starts the text, the number to print in its place, and the title."""
        found = _LABEL.match(text)
        if not found:
            return "", None, text
        if found["annex"]:
            number = phrase(_ANNEX, self._advance(_ANNEX, flags))
        elif found["item"]:
            number = phrase("(", self._advance(_ITEM, flags), ")")
        else:
            depth = found["dotted"].count(".") + 1
            self._advance(_LEVELS[depth - 1], flags)
            for name in (*_LEVELS[depth:], _ITEM, *((FIGURE, TABLE) if depth == 1 else ())):
                self._restart(name, flags)
            parts = [part for name in _LEVELS[:depth] for part in (".", self._counts[name].seen_from(flags))]
            number = phrase(*parts[1:])
        return found[0].strip().rstrip("."), number, text[found.end() :]

    def next_caption(self, kind: str, flags: Flags, series: str = "") -> Expr:
        """図-2.3: counted within the chapter, so that it stays unique in a larger report. Or 総括図-1, in a series."""
        if series:
            self._counts.setdefault(series + kind, _Count())
            return phrase(f"{series}{kind}-", self._advance(series + kind, flags))
        return phrase(f"{kind}-", self._counts["chapter"].seen_from(flags), ".", self._advance(kind, flags))

    @property
    def current(self) -> Heading | None:
        """The numbered section that is being written."""
        return next((h for h in reversed(self.headings) if h.label[:1].isdigit()), None)

    @property
    def last_chapter(self) -> Expr:
        return self._counts["chapter"].seen_from(())

    def labelled(self, label: str) -> Heading:
        found = [heading for heading in self.headings if heading.label == label]
        if not found:
            raise KeyError(f"no heading is labelled {label}")
        return found[-1]

    def cites(self, text: str, write: Callable[[Expr], object]) -> bool:
        """Text with a §1.2 in it is written once every heading is known."""
        if _CITATION.search(text):
            self._citing.append((text, write))
        return bool(_CITATION.search(text))

    def write_citations(self) -> None:
        for text, write in self._citing:
            pieces: list[Term] = [
                self.labelled(piece).number or "" if k % 2 else piece
                for k, piece in enumerate(_CITATION.split(text))
            ]
            write(phrase(*pieces))
        self._citing.clear()

    def _advance(self, name: str, flags: Flags) -> Expr:
        count = self._counts[name]
        if flags:
            count.cells[flags[-1]] = count.cells.get(flags[-1], 0) + 1
        else:
            count.constant += 1
        return count.seen_from(flags)

    def _restart(self, name: str, flags: Flags) -> None:
        """Under a heading that may be switched off, the count may run on instead."""
        old, self._counts[name] = self._counts[name], _Count()
        if flags and (old.constant or old.cells):
            carried = self.book.work(if_(Expr(f"{flags[-1]}=1"), 0, old.seen_from(())), always=True)
            self._counts[name].cells[carried.formula] = 1
