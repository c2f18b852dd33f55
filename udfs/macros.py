"""What the buttons of a format-1 .xlsm run, each in a Python of its own. Newer workbooks call `udfs.excel.server`."""

import sys
from functools import partial
from typing import Any

from udfs.buttons import BUTTONS, press_named
from udfs.excel.host import ExcelHost
from xlcalc.xlsx.excel import xlwings

xw = xlwings()


def _caller() -> Any:
    """Book.caller() would cut the workbook's name at its first `=`."""
    given = dict(
        argument.split("=", 1) for argument in sys.argv if argument.startswith("--") and "=" in argument
    )
    if "--wb" not in given or sys.platform != "win32":
        return xw.Book.caller().api
    return xw._xlwindows.get_xl_app_from_hwnd(int(given["--hwnd"])).Workbooks(given["--wb"])


def _press(name: str) -> None:
    press_named(name, ExcelHost(_caller()))


globals().update({name: partial(_press, name) for name in BUTTONS})
