"""LET, and calls to a defined name that holds a LAMBDA."""

from dataclasses import replace
from typing import Any

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import LOCAL, NAMED_CALL, Compiler, Mode, Step
from xlcalc.engine.library.declare import special
from xlcalc.engine.references import is_anchored
from xlcalc.engine.syntax import SKIPPED, Node, parse
from xlcalc.engine.values import unusual


def _names(function: str, nodes: list[Node]) -> list[str]:
    if not all(node[0] == "name" and node[1].lower().startswith(LOCAL) for node in nodes):
        raise unusual(function)
    return [node[1].lower() for node in nodes]


def _within(formula: Formula, bound: dict[str, Any], step: Step) -> Any:
    outer, formula.bound = formula.bound, bound
    try:
        return step(formula)
    finally:
        formula.bound = outer


@special("LET", 3, 253)
def _let(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    if len(arguments) % 2 == 0:
        raise unusual("LET")
    names, meanings = _names("LET", arguments[:-1:2]), [compiler.reference(node) for node in arguments[1::2]]
    result = compiler.step(arguments[-1], as_reference)

    def step(formula: Formula) -> Any:
        bound = dict(formula.bound or {})
        for name, meaning in zip(names, meanings, strict=True):
            bound[name] = _within(formula, bound, meaning)
        return _within(formula, bound, result)

    return step


@special(NAMED_CALL, 1, 254)
def _named_call(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    """The first argument is the name. One that calls itself is unknown."""
    name, given = arguments[0][1], arguments[1:]
    text = compiler.setting.definition(name, compiler.sheet) or ""
    shape, slots = compiler.setting.splitter(compiler.sheet).split(text)
    tree = parse(shape)
    if tree[:2] != ("call", "LAMBDA") or len(tree[2]) != len(given) + 1 or SKIPPED in given:
        raise unusual(name)
    if name.lower() in compiler.within or not is_anchored(text):
        raise unusual(name)
    inner = replace(compiler, mode=Mode.ARRAY, slots=slots, within=(*compiler.within, name.lower()))
    names, body = _names(name, tree[2][:-1]), inner.reference(tree[2][-1])
    steps = [compiler.reference(node) for node in given]

    def call(formula: Formula) -> Any:
        return _within(formula, {name: step(formula) for name, step in zip(names, steps, strict=True)}, body)

    return compiler.resolved(call, as_reference)
