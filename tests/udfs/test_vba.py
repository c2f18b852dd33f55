"""Our VBA, run in pyOpenVBA's interpreter, which is not Excel. The DLL and the settings file are stood in for."""

import re

import pytest
from pyopenvba.apps.excel import ExcelApplication

from xlcalc.vba import FAILED, SERVER_ARGUMENTS
from xlcalc.vba import modules as vba

PYTHON = r"C:\Users\A&B's\env\Scripts\python.exe"
SERVER = """
Function CallUDF(script, name, cells)
    Sent = ""
    For Each cell In cells
        If IsArray(cell) Then Sent = Sent & "rows " Else Sent = Sent & TypeName(cell) & " "
    Next cell
    {answer}
End Function
Sub KeepCause(place, cause)
    Kept = place & " " & cause
End Sub
Function Cause(place)
    Cause = "asked " & place & " kept " & Kept
End Function
Sub Press(name, book, folder)
    Sent = name & " " & book.Name & " " & Application.DisplayAlerts
    {answer}
End Sub
"""
WINDOWS = """
Public Sent, Kept, Started, LinesRead
Function LoadLibraryA(file)
    LoadLibraryA = IIf(file Like "C:\\Users\\A&B's\\env\\xlwings##-*.dll", 1, 0)
End Function
Function XLPyDLLActivateAuto(ByRef result, commandLine, mode)
    Started = commandLine
    Set result = New Server
    XLPyDLLActivateAuto = 0
End Function
Sub NextLine(ByRef key As String, ByRef setting As String)
    LinesRead = LinesRead + 1
    If LinesRead = 1 Then key = "SHOW CONSOLE": setting = "C:\\other.exe" Else key = "interpreter_win": setting = "{python}"
End Sub
Function Seen(what)
    Seen = IIf(what = "sent", Sent, Started) & ""
End Function
Function Trial()
    x = GEO_TREQ(Range("A1"), 0.3, Range("A1:B2"), Range("A1,C1"))
    If IsError(x) Then Trial = "error" Else Trial = CStr(x)
End Function
"""
FILE_STATEMENTS = {
    r"^Private Declare .*": "",
    r"channel = FreeFile": "LinesRead = 0",
    r"Open Environ.*|Close #channel": "",
    r"EOF\(channel\)": "(LinesRead = 2)",
    r"Input #channel,": "NextLine",
}


def excel(answer="", python=PYTHON):
    app = ExcelApplication()
    app.add_workbook()
    app.sheet(1).set_value("A1", 8)
    app.add_module(WINDOWS.format(python=python), name="Windows_")
    app.add_module(SERVER.format(answer=answer), name="Server", kind="class")
    source = vba.python_module().replace("\r", "")
    for statement, standing in FILE_STATEMENTS.items():
        source = re.sub(statement, standing, source, flags=re.MULTILINE)
    app.add_module(source, name=vba.PYTHON_MODULE)
    app.add_module(vba.main_module().replace("Application.Caller", "ActiveCell"), name=vba.MODULE)
    return app


def test_a_call_sends_values_to_the_python_that_the_settings_name():
    app = excel("CallUDF = 187.839")
    assert app.run("Trial") == "187.839"
    assert app.run("Seen", "sent").split() == [
        "Double",
        "Double",
        "rows",
        "String",
        "Empty",
        "Empty",
        "Empty",
    ]
    assert app.run("Seen", "started") == f'"{PYTHON}" {SERVER_ARGUMENTS}'


def test_no_workbook_has_a_say_in_what_starts():
    code = "\n".join(line for line in vba.python_module().splitlines() if not line.lstrip().startswith("'"))
    assert not re.search(r"Workbook|Sheet|Range|Application|CurDir|cmd\.exe", code, re.IGNORECASE)
    assert SERVER_ARGUMENTS.startswith("-I ")


@pytest.mark.parametrize("python", ["python.exe", r"..\python.exe", ""])
def test_an_interpreter_that_windows_would_search_for_is_not_started(python):
    app = excel("CallUDF = 1", python)
    assert app.run("Trial") == "error"
    app.run("XlcalcCheck")
    assert "xlcalc が入っていません" in str(app.dialogs[-1])
    assert app.run("Seen", "started") == ""


def test_a_missing_dll_is_named():
    app = excel("CallUDF = 1", r"C:\elsewhere\python.exe")
    assert app.run("Trial") == "error"
    app.run(vba.WHY_MACRO)
    assert ".dll is not beside" in str(app.dialogs[-1])


def test_a_failure_is_a_real_error_value_whose_cause_python_keeps():
    app = excel(f'CallUDF = "{FAILED}H is bad"')
    assert app.run("Trial") == "error"
    app.run(vba.WHY_MACRO)
    assert "$A$1 H is bad" in str(app.dialogs[-1])


def test_a_button_sends_the_active_workbook_and_says_when_python_has_gone():
    app = excel()
    app.run("XlcalcTidy")
    assert (app.run("Seen", "sent"), app.dialogs) == ("tidy Book1 False", [])
    app = excel('Err.Raise 1000, , "gone"')
    assert app.run("Trial") == "error"
    app.run("XlcalcTidy")
    assert "Python を呼び出せません" in str(app.dialogs[-1])
