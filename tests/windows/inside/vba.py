"""What our VBA does, in Python: it starts the server through xlwings' real DLL, and calls it over COM."""

import csv
import ctypes
import os
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path

import pythoncom
from win32com.client import VARIANT

from tests.udfs.standin import ERROR_CODES
from xlcalc import FUNCTIONS, XlcalcError
from xlcalc.vba import FAILED, INTERPRETER, SERVER_ARGUMENTS, SETTINGS
from xlcalc.xlsx.cells import CellError

ARRAY = pythoncom.VT_ARRAY | pythoncom.VT_VARIANT


class Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort), ("pointer", ctypes.c_void_p), ("spare", ctypes.c_void_p))


@cache
def library():
    with Path(os.environ["USERPROFILE"], *SETTINGS).open() as settings:
        python = dict(csv.reader(settings))[INTERPRETER]
    return python, ctypes.WinDLL(str(Path(python).with_name(f"xlwings64-{version('xlwings')}.dll")))


def server():
    """XlcalcServer()."""
    (python, dll), answer = library(), Variant()
    if dll.XLPyDLLActivateAuto(ctypes.byref(answer), f'"{python}" {SERVER_ARGUMENTS}'.encode("mbcs"), 1):
        raise OSError(ctypes.wstring_at(answer.pointer))
    return pythoncom.ObjectFromAddress(answer.pointer, pythoncom.IID_IDispatch)


def invoke(method, *arguments):
    found = server()
    return found.Invoke(found.GetIDsOfNames(method), 0, pythoncom.DISPATCH_METHOD, True, *arguments)


def value2(given):
    if isinstance(given, list | tuple):
        return VARIANT(ARRAY, [[value2(cell) for cell in row] for row in given])
    if isinstance(given, CellError):
        # pywin32 can send only one VT_ERROR, a missing argument. It receives each as this int.
        return ERROR_CODES[given]
    return float(given) if type(given) is int else given


def call(name, *given):
    """A wrapper: every argument is sent, and Excel takes a flat array for a row."""
    cells = [*given, *[None] * (len(FUNCTIONS[name].arguments) - len(given))]
    answer = invoke("CallUDF", "udfs.functions", name, VARIANT(ARRAY, [value2(cell) for cell in cells]))
    if isinstance(answer, str) and answer.startswith(FAILED):
        raise XlcalcError(answer.removeprefix(FAILED))
    if isinstance(answer, tuple):
        return [list(row) for row in answer] if isinstance(answer[0], tuple) else [list(answer)]
    return answer


functions = {name: partial(call, name) for name in FUNCTIONS}
