"""Conditions, and questions about a value."""

from collections.abc import Callable
from typing import Any

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import Compiler, Mode, Step, constant
from xlcalc.engine.library.declare import builtin, needs_array_formula, require, special
from xlcalc.engine.references import Ref, key_of
from xlcalc.engine.setting import Setting
from xlcalc.engine.syntax import SKIPPED, Node
from xlcalc.engine.values import (
    ERRORS,
    NA,
    VALUE,
    Failure,
    each,
    equal,
    not_error,
    to_integer,
    to_logical,
    unusual,
)
from xlcalc.xlsx.cells import CellError


def _branches(compiler: Compiler, nodes: list[Node], as_reference: bool) -> list[Step]:
    def branch(node: Node) -> Step:
        if compiler.mode is not Mode.FORCED or node[0] == "array":
            return compiler.step(node, as_reference)
        return compiler.resolved(needs_array_formula(compiler, "IF", compiler.reference(node)), as_reference)

    return [constant(0.0) if node is SKIPPED else branch(node) for node in nodes]


def _choose(
    compiler: Compiler, formula: Formula, key: Any, pick: Callable[[Any], int], branches: list[Step]
) -> Any:
    """The branch that `pick` numbers for the key. For an array of keys, each branch is computed once."""

    def one(item: Any, *values: Any) -> Any:
        try:
            return values[pick(item)]
        except Failure as failure:
            return failure.error

    if type(key) is list:
        return each(one, [key, *(compiler.setting.cells.whole(branch(formula)) for branch in branches)])
    chosen = one(key, *branches)
    return chosen if type(chosen) is CellError else chosen(formula)


@special("IF", 2, 3)
def _if(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    condition = needs_array_formula(compiler, "IF", compiler.value(arguments[0]))
    then, otherwise = _branches(compiler, [*arguments[1:], ("constant", False)][:2], as_reference)

    def step(formula: Formula) -> Any:
        holds = condition(formula)
        if holds is True:
            return then(formula)
        if holds is False:
            return otherwise(formula)
        if type(holds) is CellError:
            return holds
        return _choose(compiler, formula, holds, to_logical, [otherwise, then])

    return step


@special("CHOOSE", 2, 255)
def _choose_by_number(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    number = needs_array_formula(compiler, "CHOOSE", compiler.value(arguments[0]))
    branches = _branches(compiler, arguments[1:], as_reference)

    def pick(value: Any) -> int:
        require(1 <= to_integer(value) <= len(branches), VALUE)
        return to_integer(value) - 1

    return lambda formula: _choose(compiler, formula, number(formula), pick, branches)


def _catching(name: str, catches: Callable[[Any], bool]) -> None:
    @special(name, 2, 2)
    def make(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
        attempt, fallback = (
            needs_array_formula(compiler, name, compiler.value(arguments[0])),
            compiler.value(arguments[1]),
        )

        def step(formula: Formula) -> Any:
            value = attempt(formula)
            if type(value) is list:
                return each(lambda a, b: b if catches(a) else a, (value, fallback(formula)))
            return fallback(formula) if catches(value) else value

        return step


def _is_na(value: Any) -> bool:
    return type(value) is CellError and value == NA


_catching("IFERROR", lambda value: type(value) is CellError)
_catching("IFNA", _is_na)


@builtin("IFS", "ee(ee)*", spreads=False)
def _ifs(*pairs: Any) -> Any:
    return next((then for test, then in zip(pairs[::2], pairs[1::2], strict=True) if to_logical(test)), NA)


@builtin("SWITCH", "vee(e)*", spreads=False)
def _switch(key: Any, *cases: Any) -> Any:
    for case, then in zip(cases[::2], cases[1::2], strict=False):
        if (key is None) != (case is None):
            raise unusual("SWITCH")
        if equal(key, not_error(case)):
            return then
    return cases[-1] if len(cases) % 2 else NA


def _logicals(setting: Setting, arguments: tuple[Any, ...]) -> list[bool]:
    """Texts and blanks in a range do not count."""
    found = []
    for argument in arguments:
        if type(argument) is bool:
            found.append(argument)
        elif isinstance(argument, tuple | list):
            found += [
                to_logical(v) for v in setting.cells.across(argument) if v is not None and type(v) is not str
            ]
        elif type(argument) is not str or argument.upper() in ("TRUE", "FALSE"):
            found.append(to_logical(argument))
    require(found, VALUE)
    return found


builtin("AND", "r(r)*", setting=True)(lambda setting, *given: all(_logicals(setting, given)))
builtin("OR", "r(r)*", setting=True)(lambda setting, *given: any(_logicals(setting, given)))
builtin("XOR", "r(r)*", setting=True)(lambda setting, *given: sum(_logicals(setting, given)) % 2 == 1)
builtin("NOT", "b")(lambda value: not value)
builtin("TRUE", "")(lambda: True)
builtin("FALSE", "")(lambda: False)
builtin("NA", "")(lambda: NA)
builtin("ISBLANK", "e")(lambda value: value is None)
builtin("ISNUMBER", "e")(lambda value: type(value) is float)
builtin("ISTEXT", "e")(lambda value: type(value) is str)
builtin("ISNONTEXT", "e")(lambda value: type(value) is not str)
builtin("ISLOGICAL", "e")(lambda value: type(value) is bool)
builtin("ISERROR", "e")(lambda value: type(value) is CellError)
builtin("ISERR", "e")(lambda value: type(value) is CellError and value != NA)
builtin("ISNA", "e")(_is_na)
builtin("ISREF", "r")(lambda value: isinstance(value, tuple))
builtin("ISEVEN", "x")(lambda number: to_integer(number) % 2 == 0)
builtin("ISODD", "x")(lambda number: to_integer(number) % 2 == 1)


@builtin("ISFORMULA", "r", setting=True)
def _is_formula(setting: Setting, cell: Any) -> bool:
    if type(cell) is not Ref or cell.height * cell.width > 1:
        raise unusual("ISFORMULA")
    key = key_of(cell.sheet, cell.top, cell.left)
    formula = setting.cells.formulas.get(key)
    if formula and formula.dynamic and formula.key != key:
        raise unusual("ISFORMULA")
    return formula is not None


@builtin("ERROR.TYPE", "e")
def _error_type(value: Any) -> Any:
    if type(value) is CellError and value not in ERRORS:
        raise unusual("ERROR.TYPE")
    return ERRORS.index(value) + 1 if type(value) is CellError else NA


@builtin("TYPE", "r", setting=True)
def _type(setting: Setting, value: Any) -> int:
    if type(value) is Ref and value.height * value.width > 1:
        raise unusual("TYPE")
    return {str: 2, bool: 4, CellError: 16, list: 64}.get(type(setting.cells.whole(value)), 1)


def _first(setting: Setting, name: str, value: Any) -> Any:
    if type(value) is list:
        raise unusual(name)
    return not_error(setting.cells.whole(value.part(0, 0) if type(value) is Ref else value))


@builtin("N", "r", setting=True)
def _n(setting: Setting, value: Any) -> float:
    first = _first(setting, "N", value)
    return 0.0 if type(first) is str else float(first or 0)


@builtin("T", "r", setting=True)
def _t(setting: Setting, value: Any) -> str:
    first = _first(setting, "T", value)
    return first if type(first) is str else ""
