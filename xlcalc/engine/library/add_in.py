"""Calls to the functions that Python supplies."""

from typing import Any

from xlcalc.engine.calculation import Formula
from xlcalc.engine.compiler import ADD_IN_CALL, Compiler, Step
from xlcalc.engine.library.declare import special
from xlcalc.engine.references import Ref
from xlcalc.engine.syntax import Node
from xlcalc.engine.values import VALUE, Unknown
from xlcalc.errors import XlcalcError


@special(ADD_IN_CALL, 1, 256)
def _call(compiler: Compiler, arguments: list[Node], as_reference: bool) -> Step:
    """The first argument is the function's name."""
    name, cells, add_in = arguments[0][1], compiler.setting.cells, compiler.setting.add_in
    if not add_in or name not in add_in.functions:
        raise Unknown(f"there is no function {name}", f"関数 {name} はありません", mistake=True)
    function, steps = add_in.functions[name], [compiler.reference(node) for node in arguments[1:]]

    def call(formula: Formula) -> Any:
        given = [step(formula) for step in steps]
        values = [cells.whole(_without_empty_end(value)) for value in given]
        try:
            return function(*values)
        except XlcalcError as error:
            cells.failures[formula.key] = str(error), error.japanese
        except Exception as error:  # Excel's add-in shows #VALUE! for these too
            cells.failures[formula.key] = f"{name} failed: {error!r}", f"{name} を計算できません"
        return VALUE

    def _without_empty_end(value: Any) -> Any:
        return cells.used(value) if type(value) is Ref and value.height > 100_000 else value

    return call
