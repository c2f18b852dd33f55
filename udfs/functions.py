"""Every GEO_* function as xlwings knows it. The VBA wrappers call this module."""

import inspect
from collections.abc import Callable
from typing import Any

from udfs.faults import log_failure
from xlcalc.functions import FUNCTIONS, Function, FunctionError
from xlcalc.functions.registry import argument_help, is_required
from xlcalc.vba import CATEGORY, FAILED
from xlcalc.xlsx.excel import xlwings

xw = xlwings()


def _registered(function: Function) -> Callable[..., Any]:
    def udf(*cells: Any) -> Any:
        try:
            return function(*cells)
        except FunctionError as error:
            # Raised, it would reach VBA as a traceback.
            return FAILED + error.japanese
        except Exception as error:
            return (
                f"{FAILED}{function.name} を計算できません（{type(error).__name__}）。詳細：{log_failure()}"
            )

    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(a.name, kind, default=required if is_required(a) else None)
        for a in function.arguments
    ]
    vars(udf)["__signature__"] = inspect.Signature(parameters)
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__annotations__ = function.help, {}  # xlwings would take an annotation for a converter
    decorated = xw.func(category=CATEGORY)(udf)
    for argument in function.arguments:
        # Without err_to_str an error cell would arrive as a blank, and take the default.
        decorated = xw.arg(argument.name, doc=argument_help(argument), ndim=2, err_to_str=True)(decorated)
    return decorated


globals().update({name: _registered(function) for name, function in FUNCTIONS.items()})
