"""The UNO service that the Basic functions call. It is an XJob, so that it needs no type library of its own."""

from __future__ import annotations

import json
from itertools import chain
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.script import ArrayWrapper
from com.sun.star.task import XJob
from xlcalc_pipe import Pipe

_HERE = Path(uno.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__).parent
_SETTINGS = json.loads((_HERE / "settings.json").read_text(encoding="utf-8"))
_PIPE = Pipe(_SETTINGS["command"])


class Bridge(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        self._context = context

    def execute(self, arguments: Any) -> Any:
        given = {argument.Name: argument.Value for argument in arguments}
        if "function" in given:
            reply = _PIPE.ask(given["function"], [_plain(cell) for cell in given["cells"]])
            value = reply.get("value", "")
            return reply.get("cause", ""), _table(value) if isinstance(value, list) else value
        return self._edit(json.loads(Path(given["edits"]).read_text(encoding="utf-8")))

    def _edit(self, edits: list[dict[str, Any]]) -> None:
        """For the self-test: open each workbook, type into named cells, recalculate, and save a copy."""
        desktop = self._context.ServiceManager.createInstanceWithContext(
            "com.sun.star.frame.Desktop", self._context
        )
        for edit in edits:
            book = desktop.loadComponentFromURL(
                edit["source"], "_blank", 0, (PropertyValue(Name="Hidden", Value=True),)
            )
            for name, value in edit["inputs"].items():
                book.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0).setFormula(str(value))
            book.calculateAll()
            book.storeToURL(
                edit["target"], (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
            )
            book.close(True)


def _table(rows: list[list[Any]]) -> Any:
    """Basic takes this for an array of two dimensions, which it would be slow to build cell by cell."""
    return ArrayWrapper(True, tuple(map(tuple, rows)))


def _plain(cell: Any) -> Any:
    if hasattr(cell, "getDataArray"):
        rows = cell.getDataArray()
        if None not in chain.from_iterable(rows):
            return rows
        return [["#ERROR" if value is None else value for value in row] for row in rows]
    return cell


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, _SETTINGS["service"], (_SETTINGS["service"],))
