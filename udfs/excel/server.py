"""The one Python process behind every open workbook: xlwings' COM server, with the buttons and errors' causes added."""

import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from xlcalc.xlsx.excel import xlwings

_MOST_CAUSES = 10_000
_causes: dict[str, str] = {}  # by cell, the latest last


class Services:
    """What the VBA calls besides CallUDF. Stored .xlsm files depend on these names and arguments."""

    def Press(self, name: str, workbook: Any, trial_folder: str) -> None:
        from udfs.buttons import press_named
        from udfs.excel.host import ExcelHost, UnattendedHost

        book = workbook if hasattr(workbook, "Names") else import_module("win32com.client").Dispatch(workbook)
        press_named(name, UnattendedHost(book, Path(trial_folder)) if trial_folder else ExcelHost(book))

    def KeepCause(self, place: str, cause: str) -> None:
        _causes.pop(place, None)
        _causes[place] = cause
        if len(_causes) > _MOST_CAUSES:
            del _causes[next(iter(_causes))]

    def Cause(self, place: str) -> str:
        if place and place in _causes:
            return _causes[place]
        if not _causes:
            return "GEO_ 関数のエラーは記録されていません。「再計算・整形」の後でもう一度押してください。"
        latest = next(reversed(_causes))
        return f"最後に起きた GEO_ 関数のエラー：{latest}\n{_causes[latest]}"


def serve(clsid: str) -> None:
    os.chdir(sys.prefix)  # Excel's may be a workbook's folder, where Windows would look for programs and DLLs
    # xlwings would import pandas for converters that we never use, while Excel waits.
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        xlwings()
        com = import_module("xlwings.com_server")
    finally:
        del sys.modules["pandas"]
    methods = [*com.XLPython._public_methods_, "Press", "KeepCause", "Cause"]
    vars(com)["XLPython"] = type("Server", (Services, com.XLPython), {"_public_methods_": methods})
    com.serve(clsid)
