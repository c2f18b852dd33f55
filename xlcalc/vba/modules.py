"""The VBA modules, made from the registries of functions and buttons."""

from importlib.metadata import version
from importlib.resources import files

from xlcalc.functions import FUNCTIONS, Function
from xlcalc.functions.registry import argument_help, is_required
from xlcalc.vba import CATEGORY, FAILED, INTERPRETER, SERVER_ARGUMENTS, SETTINGS
from xlcalc.vba.basic import argument_names, filled
from xlcalc.vba.buttons import BUTTONS, Button

MODULE, PYTHON_MODULE, RIBBON_MODULE = "XlcalcMain", "XlcalcPython", "XlcalcRibbon"
WHY_MACRO, WHY_LABEL = "XlcalcWhy", "エラーの理由"

_MESSAGES = {
    "broken": "Python を呼び出せません。Excel を閉じて、xlcalc をインストールし直してください（xlcalc addin doctor で原因を調べられます）。",
    "mac": "Mac 版の Excel では計算できません。xlcalc recalc か LibreOffice を使ってください。",
    "not_installed": "この PC には xlcalc が入っていません。Excel を閉じて、xlcalc をインストールしてください。",
}
_CHUNK = 150  # characters to a line, well within VBA's 1,023 columns


def python_module() -> str:
    return _crlf(
        filled(
            _source("python.bas"),
            version=version("xlwings"),
            arguments=SERVER_ARGUMENTS.replace('"', '""'),
            settings="\\".join(SETTINGS),
            interpreter=INTERPRETER,
        )
    )


def main_module() -> str:
    messages = {key: _text(message) for key, message in _MESSAGES.items()}
    parts = [
        "Option Explicit",
        filled(_source("runtime.bas"), failed=FAILED, **messages),
        *map(_wrapper, FUNCTIONS.values()),
        *map(_macro, BUTTONS.values()),
        *map(_description, FUNCTIONS.values()),
        _procedure(
            "Private Sub XlcalcDescribeAll()",
            "On Error Resume Next",
            *(f"Describe_{name}" for name in FUNCTIONS),
            "XlcalcHelpFault = Err.Description",
        ),
    ]
    return _crlf("\n".join(parts))


def ribbon_module() -> str:
    macros = [*(button.macro for button in BUTTONS.values()), WHY_MACRO]
    return _crlf(
        "\n".join(
            ["Option Explicit", *(_procedure(f"Sub On{m}(control As IRibbonControl)", m) for m in macros)]
        )
    )


def _wrapper(function: Function) -> str:
    """Python is not given the workbook, in whose sheets xlwings would look for code to run."""
    names, name = argument_names(function), function.name
    declared = (
        n if is_required(a) else f"Optional {n}" for n, a in zip(names, function.arguments, strict=True)
    )
    cells = ", ".join(f"XlcalcCells({n})" for n in names)
    return _procedure(
        f"Function {name}({', '.join(declared)})",
        "On Error GoTo failed",
        f'{name} = XlcalcChecked(XlcalcServer().CallUDF("udfs.functions", "{name}", Array({cells})))',
        "Exit Function",
        "failed:",
        f"{name} = CVErr(2015)",
    )


def _macro(button: Button) -> str:
    return _procedure(f"Sub {button.macro}()", f'XlcalcPress "{button.name}"')


def _description(function: Function) -> str:
    helps = [argument_help(argument) for argument in function.arguments]
    options = f"""Macro:="'" & ThisWorkbook.Name & "'!{function.name}", Description:=summary, Category:={_text(CATEGORY)}"""
    return _procedure(
        f"Private Sub Describe_{function.name}()",
        "Dim summary As String" + (f", helps(0 To {len(helps) - 1}) As String" if helps else ""),
        f"summary = {_text(function.help)}",
        *(f"helps({number}) = {_text(text)}" for number, text in enumerate(helps)),
        f"Application.MacroOptions {options}" + (", ArgumentDescriptions:=helps" if helps else ""),
    )


def _procedure(head: str, *body: str) -> str:
    lines = (line if line.endswith(":") else f"    {line}" for line in body)
    return "\n".join([head, *lines, "End Function\n" if "Function " in head else "End Sub\n"])


def _text(japanese: str) -> str:
    """The project's code page is 1252, in which Japanese would become question marks."""
    chunks = (
        japanese[k : k + _CHUNK].encode("utf-16-be").hex().upper() for k in range(0, len(japanese), _CHUNK)
    )
    return " & _\n        ".join(f'XlcalcText("{chunk}")' for chunk in chunks)


def _source(name: str) -> str:
    return (files("xlcalc.vba") / name).read_text(encoding="ascii")


def _crlf(source: str) -> str:
    return "\r\n".join(source.splitlines()) + "\r\n"
