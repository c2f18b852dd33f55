"""Every function through xlwings' own decorators, converters and COM server. Only pywin32 is faked."""

import ctypes
import datetime
import importlib
import io
import re
import sys
from types import SimpleNamespace
from unittest import mock

import pytest
import xlwings

from tests.calls import CALLS
from xlcalc import FUNCTIONS
from xlcalc.functions import FunctionError
from xlcalc.vba import FAILED
from xlcalc.vba.modules import main_module

MISSING, DIVIDED_BY_ZERO = -2147352572, -2146826281
PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com win32com.client "
    "win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)


class Cells(mock.MagicMock):
    """An Excel Range, as COM hands it over."""


def cells(value):
    rows = value if isinstance(value, list) else [[value]]
    rows = tuple(
        tuple(float(x) if type(x) is int and x != DIVIDED_BY_ZERO else x for x in row) for row in rows
    )
    made = Cells(Value=rows[0][0] if len(rows) == len(rows[0]) == 1 else rows)
    made.Rows.Count, made.Columns.Count = len(rows), len(rows[0])
    made._oleobj_.GetTypeInfo().GetTypeAttr().iid = "{00020846-0000-0000-C000-000000000046}"
    return made


@pytest.fixture(scope="module")
def windows():
    fakes = {name: mock.MagicMock() for name in PYWIN32.split()}
    fakes["pywintypes"].configure_mock(TimeType=datetime.datetime, IID=str, com_error=OSError)
    fakes["pythoncom"].__file__ = "pythoncom.dll"
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(fakes["win32com.client"], name, type(name, (), {}))
    fakes["win32com"].server.util.unwrap.side_effect = ValueError
    with pytest.MonkeyPatch.context() as patch:
        for name, fake in fakes.items():
            patch.setitem(sys.modules, name, fake)
        for name in ("oledll", "windll", "PyDLL"):
            patch.setattr(ctypes, name, mock.MagicMock(), raising=False)
        engine, udfs, server = (
            importlib.import_module(f"xlwings.{name}") for name in ("_xlwindows", "udfs", "com_server")
        )
        patch.setitem(xlwings.engines.engines_by_name, "excel", xlwings.Engine(impl=engine.engine))
        patch.setattr(xlwings, "func", udfs.xlfunc)
        patch.setattr(xlwings, "arg", udfs.xlarg)
        module = importlib.reload(importlib.import_module("udfs.functions"))
        yield SimpleNamespace(udfs=udfs, server=server.XLPython(), module=module)


def in_excel(windows, name, arguments):
    return windows.server.CallUDF("udfs.functions", name, arguments, None, cells(None))


def headless(name, arguments):
    try:
        result = FUNCTIONS[name](*arguments)
    except FunctionError as error:
        return FAILED + error.japanese
    return result[0] if isinstance(result, list) and len(result) == 1 else result


@pytest.mark.parametrize("name", FUNCTIONS)
def test_references_and_constants(windows, name):
    call, expected = CALLS[name], headless(name, CALLS[name])
    assert not str(expected).startswith(FAILED)
    assert in_excel(windows, name, [cells(x) for x in call]) == expected
    assert in_excel(windows, name, [cells(x).Value for x in call]) == expected


@pytest.mark.parametrize("name", [name for name, call in CALLS.items() if call])
def test_blank_skipped_and_error_cells(windows, name):
    for place in range(len(CALLS[name])):
        for given, meant in ((cells(None), None), (MISSING, None), (cells(DIVIDED_BY_ZERO), "#DIV/0!")):
            sent, direct = [cells(x).Value for x in CALLS[name]], list(CALLS[name])
            sent[place], direct[place] = given, meant
            found = in_excel(windows, name, sent)
            assert found == headless(name, direct)
            assert meant is None or found.startswith(FAILED)


def test_our_wrappers_make_the_calls_that_xlwings_would(windows):
    theirs = io.StringIO()
    windows.udfs.generate_vba_wrapper(
        "udfs.functions", windows.module, theirs, SimpleNamespace(Name="xlcalc.xlam")
    )
    pattern = r"^Function GEO_.*\)|XLPy\.CallUDF\(.*Application\.Caller\)"
    ours = main_module("ActiveWorkbook").replace("_value", "").replace("Caller))", "Caller)")
    assert sorted(re.findall(pattern, ours, re.M)) == sorted(re.findall(pattern, theirs.getvalue(), re.M))
    assert len(re.findall(pattern, ours, re.M)) == 2 * len(FUNCTIONS)
