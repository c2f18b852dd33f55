"""The formulas that call a GEO_* function, and the cells that each of them reads."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from xlcalc.book.evaluation import Evaluation
from xlcalc.engine.references import QUOTED, Areas, Ref, Splitter, ref_of, shifted
from xlcalc.engine.syntax import words
from xlcalc.errors import FileError
from xlcalc.xlsx.cells import FORMULA
from xlcalc.xlsx.package import Area, Element, M, position

_MOST_CELLS_READ = 100_000
_TEXT = r'"(?:[^"]|"")*"'
_CALL = re.compile(rf"{_TEXT}|{QUOTED}|(?<![\w.])(GEO_\w+)\s*\(")
_BRACKET = re.compile(rf"{_TEXT}|{QUOTED}|[()]")
_READ_UNSEEN = {"INDIRECT(", "OFFSET("}


@dataclass(frozen=True)
class Call:
    """`area` is the cell, or the whole range of an array formula."""

    formula: Element
    area: Area
    function: str
    reads: tuple[Area, ...]

    @property
    def failing(self) -> str:
        """The formula as it is when its functions have no value."""
        text = self.formula.text
        while call := _first_call(text):
            depth = 1
            for bracket in _BRACKET.finditer(text, call.end()):
                depth += {"(": 1, ")": -1}.get(bracket[0], 0)
                if not depth:
                    break
            text = f"{text[: call.start()]}NA(){text[bracket.end() :]}"
        return text


def calls_in(evaluation: Evaluation) -> list[Call]:
    """The calls must have their bare names. One that could go stale unnoticed is refused."""
    reader = Reader(evaluation)
    found = []
    for name, sheet in evaluation.sheets.items():
        formulas = list(sheet.root.iter(FORMULA))
        _unshare_calls(formulas)
        for formula in formulas:
            if call := _first_call(formula.text or ""):
                cells = formula.get("ref") if formula.get("t") == "array" else None
                area = Area.on(name, cells or formula.getparent().get("r"))
                if not evaluation.is_known(area):
                    raise _refused(area.cell(), "its value is not known", "値を計算できません")
                found.append(
                    Call(formula, area, call[1], tuple(dict.fromkeys(reader.areas(formula.text, area))))
                )
    return found


class Reader:
    """Finds the cells that a formula reads, through defined names too."""

    def __init__(self, evaluation: Evaluation) -> None:
        workbook = evaluation.package.tree(evaluation.package.workbook_part)
        self._order = [sheet.get("name") for sheet in workbook.iterfind(f"{M}sheets/{M}sheet")]
        self._numbers = {name.lower(): number for number, name in enumerate(self._order)}
        self._names: dict[str, list[str]] = {}  # a sheet's own names too: watching too much does no harm
        for name in workbook.iterfind(f"{M}definedNames/{M}definedName"):
            if _first_call(name.text or ""):
                raise _refused(
                    name.get("name"), "the name calls a GEO_* function", "名前の定義に GEO_ 関数があります"
                )
            self._names.setdefault(name.get("name").lower(), []).append(name.text or "")

    def areas(self, formula: str, place: Area, within: tuple[str, ...] = ()) -> Iterator[Area]:
        shape, slots = Splitter(self._numbers, self._order.index(place.sheet)).split(formula)
        used = words(shape)
        moves = within and re.search(r"![A-Z]+\$?\d|!\$[A-Z]+\d", formula)  # a name with a relative reference
        if used & _READ_UNSEEN or "[" in shape or moves:
            raise _refused(
                place.cell(),
                "the cells that it reads cannot be watched (INDIRECT, OFFSET, a table, a relative name or another file)",
                "参照先の変更を見張れません（INDIRECT、OFFSET、テーブル、相対参照の名前、ほかのブック）",
            )
        for slot in slots:
            for ref in slot if isinstance(slot, Areas) else [ref_of(slot) if type(slot) is int else slot]:
                if isinstance(ref, Ref):
                    yield self._area(ref, place)
        for word in sorted({word.lower() for word in used} - set(within)):
            for definition in self._names.get(word, ()):
                yield from self.areas(definition, place, (*within, word))

    def _area(self, ref: Ref, place: Area) -> Area:
        if ref.height * ref.width > _MOST_CELLS_READ:
            raise _refused(place.cell(), "it reads whole columns or rows", "列や行の全体を参照しています")
        return Area(self._order[ref.sheet], *ref[1:])


def _first_call(formula: str) -> re.Match[str] | None:
    return next((match for match in _CALL.finditer(formula) if match[1]), None) if "GEO_" in formula else None


def _unshare_calls(formulas: list[Element]) -> None:
    """Excel stores a formula that was filled down once, and the other cells point to it."""
    firsts: dict[str, tuple[str, int, int]] = {}
    for formula in formulas:
        if formula.get("t") == "shared":
            row, column = position(formula.getparent().get("r"))
            text, top, left = firsts.setdefault(formula.get("si"), (formula.text or "", row, column))
            if _first_call(text):
                formula.text = formula.text or shifted(text, row - top, column - left)
                formula.attrib.clear()


def _refused(place: str, english: str, japanese: str) -> FileError:
    return FileError(
        f"{place}: cannot go into a copy with formulas: {english}; change it, or export values only",
        f"{place}：{japanese}。照査用の複製にできないので、数式を直すか「値のみ保存」を使ってください",
    )
