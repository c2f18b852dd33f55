"""A formula's tree turned into a function of the formula's place."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

from xlcalc.engine.calculation import Formula
from xlcalc.engine.operators import LAST_STEPS, OPERATORS
from xlcalc.engine.references import CELL, Areas, Ref, is_anchored, ref_of, shifted
from xlcalc.engine.setting import Setting
from xlcalc.engine.syntax import Node, parse
from xlcalc.engine.values import NAME, NULL, VALUE, Failure, Unknown, untried
from xlcalc.xlsx.cells import CellError

Step = Callable[[Formula], Any]
Maker = Callable[["Compiler", list[Node], bool], Step]

# Every trusted function: what makes its step from its arguments, and from whether a reference may be returned.
MAKERS: dict[str, Maker] = {}
ADD_IN_CALL, NAMED_CALL = "(add-in)", "(name)"
LOCAL = "_xlpm."  # how Excel saves a name within LET or LAMBDA

_NAME = re.compile(r"[^\W\d][\w.]*")
_MINUS_ONE: Node = ("constant", -1.0)


class Mode(Enum):
    """What becomes of a range where one value is wanted."""

    PLAIN = "the cell in the formula's own row or column"
    FORCED = "an array, because a function such as SUMPRODUCT asks for one"
    ARRAY = "an array, in an array formula or a name"


@dataclass(frozen=True)
class Compiler:
    setting: Setting
    sheet: int
    mode: Mode
    slots: tuple[Any, ...] | None = None  # of a name's formula; a cell's are read from the cell
    within: tuple[str, ...] = ()  # the names being compiled

    def formula(self, shape: str) -> Step:
        """A whole formula, as its cell holds it."""
        try:
            return self._last_step(parse(shape))
        except Unknown as unknown:
            return refusal(unknown)
        except RecursionError:
            return refusal(untried("a formula nested so deeply", "入れ子の深い数式"))

    def value(self, node: Node) -> Step:
        """Gives a single value or an array."""
        return self.step(node, False)

    def reference(self, node: Node) -> Step:
        """Gives a reference, where the node is one."""
        return self.step(node, True)

    def forced(self) -> "Compiler":
        return replace(self, mode=Mode.FORCED) if self.mode is Mode.PLAIN else self

    def step(self, node: Node, as_reference: bool) -> Step:
        """What is not known is refused only if it is reached, so a branch that is not taken does no harm."""
        try:
            return _NODES[node[0]](self, node, as_reference)
        except Unknown as unknown:
            return refusal(unknown)

    def resolved(self, step: Step, as_reference: bool) -> Step:
        """For a step that may give a reference."""
        if as_reference:
            return step
        cells = self.setting.cells
        if self.mode is Mode.PLAIN:
            return lambda formula: cells.beside(step(formula), formula)
        return lambda formula: cells.whole(step(formula))

    def _last_step(self, node: Node) -> Step:
        if node[0] != "operator" or node[1] not in LAST_STEPS:
            return self.value(node)
        apply, left, right = LAST_STEPS[node[1]], self.value(node[2]), self.value(node[3])
        return lambda formula: apply(left(formula), right(formula))

    def _slot(self, node: Node, as_reference: bool) -> Step:
        (kind, index), cells = node, self.setting.cells
        if self.slots is not None:
            held = self.slots[index]
            if kind == "cell" and not as_reference:
                return lambda formula: cells[held]
            fixed = constant(ref_of(held) if kind == "cell" else held)
            return self.resolved(fixed, as_reference or kind == "literal")
        if kind != "cell":
            return self.resolved(lambda formula: formula.slots[index], as_reference or kind == "literal")
        if as_reference:
            return lambda formula: ref_of(formula.slots[index])
        return lambda formula: cells[formula.slots[index]]

    def _operator(self, node: Node, as_reference: bool) -> Step:
        _, sign, first, second = node
        apply, left = OPERATORS[sign], self.value(first)
        if sign in ("=", "<>") and second == ("constant", ""):
            return _blank_test(left, apply, sign == "=")
        if second[0] == "constant":
            fixed = second[1]
            return lambda formula: apply(left(formula), fixed)
        if first[0] == second[0] == "cell" and self.slots is None:
            cells, one, other = self.setting.cells, first[1], second[1]
            return lambda formula: apply(cells[formula.slots[one]], cells[formula.slots[other]])
        right = self.value(second)
        return lambda formula: apply(left(formula), right(formula))

    def _array(self, node: Node, as_reference: bool) -> Step:
        rows = [[self.value(item) for item in row] for row in node[1]]
        return lambda formula: [[item(formula) for item in row] for row in rows]

    def _call(self, node: Node, as_reference: bool) -> Step:
        _, name, arguments, foreign = node
        add_in = self.setting.add_in
        if add_in and name.startswith(add_in.prefix):
            return MAKERS[ADD_IN_CALL](self, [("constant", name), *arguments], as_reference)
        if not foreign and name not in MAKERS and self.setting.definition(name, self.sheet):
            return MAKERS[NAMED_CALL](self, [("constant", name), *arguments], as_reference)
        if foreign or name not in MAKERS:
            raise Unknown(
                f"the function {name} is not available without Excel",
                f"関数 {name} は Excel でなければ計算できません",
            )
        return MAKERS[name](self, arguments, as_reference)

    def _name(self, node: Node, as_reference: bool) -> Step:
        _, name, owner = node
        if name.lower().startswith(LOCAL):
            return self.resolved(lambda formula: formula.bound[name.lower()], as_reference)
        sheet = self.sheet if owner in (None, "[0]") else self.setting.sheets.get(owner.lower())
        if sheet is None:
            raise untried(
                f"a reference to another workbook or a lost sheet ({owner})",
                f"ほかのブックや存在しないシート（{owner}）の参照",
            )
        key = name, sheet, owner, self.sheet, self.mode, as_reference
        if key not in self.setting.compiled_names:
            text = self.setting.definition(name, -1 if owner == "[0]" else sheet)
            self.setting.compiled_names[key] = self._meaning(name, text, as_reference)
        return self.setting.compiled_names[key]

    def _meaning(self, name: str, text: str | None, as_reference: bool) -> Step:
        if text is None:
            if name.lower() in self.setting.tables:
                return self._table(("table", name, ""), as_reference)
            if name.lower().startswith("_xl") or not _NAME.fullmatch(name):
                raise untried(f"the name {name}", f"名前 {name} ")
            return constant(NAME)
        if name.lower() in self.within:
            raise Unknown(
                f"the name {name} refers to itself", f"名前 {name} が循環参照しています", mistake=True
            )
        inner = replace(self, mode=Mode.ARRAY, within=(*self.within, name.lower()))
        if not is_anchored(text):  # stored as it reads from A1
            return self.resolved(
                lambda formula: inner._defined(shifted(text, formula.row - 1, formula.column - 1))(formula),
                as_reference,
            )
        shape, slots = self.setting.splitter(self.sheet).split(text)
        if shape == CELL:
            return replace(self, slots=slots)._slot(("cell", 0), as_reference)
        return self.resolved(inner._defined(text), as_reference)

    def _defined(self, text: str) -> Step:
        shape, slots = self.setting.splitter(self.sheet).split(text)
        compiler, tree = replace(self, slots=slots), parse(shape)
        return compiler._last_step(tree) if tree[0] == "operator" else compiler.reference(tree)

    def _table(self, node: Node, as_reference: bool) -> Step:
        def part(formula: Formula) -> Any:
            try:
                return self.setting.table_part(node[1], node[2], formula.row)
            except Failure as failure:
                return failure.error

        return self.resolved(part, as_reference)

    def _ranges(self, node: Node, as_reference: bool) -> Step:
        parts = [self.reference(part) for part in (node[1] if node[0] == "union" else node[1:])]

        def combined(formula: Formula) -> Any:
            refs = [part(formula) for part in parts]
            for ref in refs:
                if type(ref) is CellError:
                    return ref
                if type(ref) is not Ref:
                    raise untried("joining what is not a plain range", "範囲でないものの結合")
            return _combined(node[0], refs)

        return self.resolved(combined, as_reference)


def _combined(how: str, refs: list[Ref]) -> Any:
    sheets, tops, lefts, bottoms, rights = zip(*refs, strict=True)
    if len(set(sheets)) > 1:
        return VALUE
    if how == "union":
        return Areas(refs)
    near, far = (min, max) if how == "span" else (max, min)
    made = Ref(sheets[0], near(tops), near(lefts), far(bottoms), far(rights))
    return made if made.is_on_sheet else NULL


def _blank_test(subject: Step, apply: Callable[[Any, Any], Any], when_blank: bool) -> Step:
    """x="" is how every unused row of a report switches itself off, so it has a short way."""

    def test(formula: Formula) -> Any:
        value = subject(formula)
        if value == "" or value is None:
            return when_blank
        return not when_blank if type(value) is float else apply(value, "")

    return test


def constant(value: Any) -> Step:
    return lambda formula: value


def refusal(unknown: Unknown) -> Step:
    kept = unknown.again()

    def refuse(formula: Formula) -> Any:
        raise kept.again()

    return refuse


_NODES: dict[str, Callable[[Compiler, Node, bool], Step]] = {
    "constant": lambda compiler, node, as_reference: constant(node[1]),
    "brackets": lambda compiler, node, as_reference: compiler.step(node[1], as_reference),
    "positive": lambda compiler, node, as_reference: compiler.value(node[1]),
    "negative": lambda compiler, node, as_reference: compiler.value(("operator", "*", node[1], _MINUS_ONE)),
    "cell": Compiler._slot,
    "range": Compiler._slot,
    "literal": Compiler._slot,
    "operator": Compiler._operator,
    "array": Compiler._array,
    "call": Compiler._call,
    "name": Compiler._name,
    "table": Compiler._table,
    "span": Compiler._ranges,
    "overlap": Compiler._ranges,
    "union": Compiler._ranges,
}
