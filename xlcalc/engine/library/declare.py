"""Declaring a function by what it does with each argument.

A signature has a letter for each argument. Those after "|" may be left out, and "*" repeats the group in brackets.

    n number    i whole number    t text    b logical    v any value but an error    e any value
    x number, but no logical value or range (as the functions from the Analysis ToolPak have it)
    r a reference or array, as it comes     a the same, with its formula computed as an array

A capital gives None for an argument that is skipped. An array in place of a single value gives an array of results.
"""

import re
from collections.abc import Callable
from typing import Any

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import MAKERS, Compiler, Maker, Mode, Step
from xlcalc.engine.references import Ref
from xlcalc.engine.setting import Setting
from xlcalc.engine.syntax import SKIPPED, Node
from xlcalc.engine.values import (
    DIV0,
    NUM,
    VALUE,
    Failure,
    each,
    finite,
    not_error,
    number_or_error,
    to_integer,
    to_logical,
    to_number,
    to_text,
    untried,
    unusual,
)

Function = Callable[..., Any]

_PLACES = range(10)


def _strict_number(value: Any) -> float:
    if type(value) is bool:
        raise Failure(VALUE)
    return to_number(value)


def _as_it_is(value: Any) -> Any:
    return value


_READERS: dict[str, Callable[[Any], Any]] = {
    "n": to_number,
    "i": to_integer,
    "t": to_text,
    "b": to_logical,
    "v": not_error,
    "x": _strict_number,
}


def builtin(
    names: str, signature: str, *, setting: bool = False, refers: bool = False, spreads: bool = True
) -> Callable[[Function], Function]:
    """With `setting`, the function takes the Setting first. It `refers` if it may return a reference.

    One that `spreads` gives an array for an array in every kind of formula; the others only in one that spills.
    """

    def declare(function: Function) -> Function:
        for name in names.split():
            MAKERS[name] = _maker(name, function, signature, setting, refers, spreads)
        return function

    return declare


def special(name: str, least: int, most: int) -> Callable[[Maker], Maker]:
    """A function that chooses which of its arguments to compute, or needs to know its own cell."""

    def declare(make: Maker) -> Maker:
        def counted(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
            if not least <= len(arguments) <= most:
                raise unusual(name)
            return make(compiler, arguments, as_reference)

        MAKERS[name] = counted
        return make

    return declare


def _kinds(name: str, signature: str, count: int) -> str:
    group = re.search(r"\((\w+)\)\*", signature)
    required, _, optional = re.sub(r"\(\w+\)\*", "", signature).partition("|")
    kinds = required + optional
    while group and len(kinds) < count:
        kinds += group[1]
    if not len(required) <= count <= len(kinds) or (group and count < len(kinds) > len(required + optional)):
        raise unusual(name)
    return kinds[:count]


def _maker(
    name: str, function: Function, signature: str, setting: bool, refers: bool, spreads: bool
) -> Maker:
    def make(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
        kinds = _kinds(name, signature, len(arguments))
        steps, readers = [], []
        for kind, node in zip(kinds, arguments, strict=True):
            steps.append(_argument(name, compiler, kind.lower(), node))
            readers.append(
                _as_it_is if kind.isupper() and node is SKIPPED else _READERS.get(kind.lower(), _as_it_is)
            )
        singles = [k for k, kind in enumerate(kinds.lower()) if kind not in "ra"]
        apply = _applied(function, readers, compiler.setting if setting else None)

        def across(formula: Formula, values: list[Any]) -> Any:
            if not (spreads or formula.dynamic):
                raise unusual(name)

            def one(*items: Any) -> Any:
                for k, item in zip(singles, items, strict=True):
                    values[k] = item
                result = apply(values)
                if type(result) is list or (type(result) is Ref and result.height * result.width > 1):
                    raise unusual(name)
                return compiler.setting.cells.whole(result)

            return each(one, [values[k] for k in singles])

        def call(formula: Formula) -> Any:
            values = [step(formula) for step in steps]
            for k in singles:
                if type(values[k]) is list:
                    return across(formula, values)
            return apply(values)

        fixed = [node[1] for node in arguments[1:] if node[0] == "constant" and node[1] in _PLACES]
        if kinds in ("n", "ni") and len(fixed) == len(kinds) - 1 and spreads and not setting:
            return _of_one_number(function, steps[0], list(map(int, fixed)))
        return compiler.resolved(call, as_reference) if refers else call

    return make


def _of_one_number(function: Function, subject: Step, fixed: list[int]) -> Step:
    """ROUND(x,3) and SIN(x) are most of a report's calls, so they have a short way."""

    def apply(number: Any) -> Any:
        if type(number) is not float:
            if type(number) is list:
                return each(apply, [number])
            if type(number := number_or_error(number)) is not float:
                return number
        try:
            return finite(float(function(number, *fixed)))
        except (Failure, ArithmeticError) as error:
            return _error_for(error)

    return lambda formula: apply(subject(formula))


def _error_for(error: Exception) -> Any:
    if isinstance(error, Failure):
        return error.error
    return DIV0 if isinstance(error, ZeroDivisionError) else NUM


def _argument(name: str, compiler: Compiler, kind: str, node: Node) -> Step:
    if kind in "ra":
        return (compiler.forced() if kind == "a" else compiler).reference(node)
    if kind != "x":
        return compiler.value(node)
    step, cells = compiler.reference(node), compiler.setting.cells

    def single(formula: Formula) -> Any:
        value = step(formula)
        if node is SKIPPED or (type(value) is Ref and value.height * value.width > 1):
            raise unusual(name)
        return cells.whole(value)

    return single


def _applied(
    function: Function, readers: list[Function], setting: Setting | None
) -> Callable[[list[Any]], Any]:
    first = (setting,) if setting else ()

    def apply(values: list[Any]) -> Any:
        try:
            result = function(*first, *[read(value) for read, value in zip(readers, values)])  # noqa: B905
            return finite(float(result)) if type(result) is float or type(result) is int else result
        except (Failure, ArithmeticError) as error:
            return _error_for(error)

    return apply


def needs_array_formula(compiler: Compiler, name: str, step: Step) -> Step:
    """Inside SUMPRODUCT, IF takes a range as an array only in an array formula; hosts differ on what else it does."""
    if compiler.mode is not Mode.FORCED:
        return step

    def single(formula: Formula) -> Any:
        value = step(formula)
        if type(value) is list:
            raise untried(
                f"{name} over a range, outside an array formula (enter it with Ctrl+Shift+Enter),",
                f"配列数式でない数式の、範囲に対する {name} ",
            )
        return value

    return single


def require(condition: Any, error: Any = NUM) -> None:
    if not condition:
        raise Failure(error)
