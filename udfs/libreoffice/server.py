"""The process that LibreOffice talks to: a JSON line in for each call, and a JSON line out."""

import json
import sys
from typing import Any

from xlcalc.functions import FUNCTIONS, FunctionError
from xlcalc.functions.registry import is_required
from xlcalc.inputs.fields import Field
from xlcalc.inputs.mend import BadValueError, mend


def answer(name: str, arguments: list[Any]) -> dict[str, Any]:
    """A reference arrives as rows, and anything typed into the formula as itself."""
    if name not in FUNCTIONS:
        return {"cause": f"関数 {name} はありません。xlcalc addin install をやり直してください"}
    function = FUNCTIONS[name]
    cells = [
        None if cell == 0 and _zero_is_a_skip(a) else cell
        for a, cell in zip(function.arguments, arguments, strict=False)
    ]
    try:
        return {"value": function(*cells)}
    except FunctionError as error:
        return {"cause": error.japanese}


def _zero_is_a_skip(argument: Field) -> bool:
    """LibreOffice passes a skipped argument as 0. Where 0 is no value of an optional argument, that is what it was."""
    if is_required(argument):
        return False
    if argument.type == "range":
        return True
    try:
        mend(argument, 0.0)
    except BadValueError:
        return True
    return False


def serve() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # a stray print must not be taken for a reply
    for line in sys.stdin:
        print(json.dumps(answer(*json.loads(line))), file=replies, flush=True)
