"""The VBA modules: xlwings' own, from the installed xlwings, and ours, from the registries."""

from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from xlcalc.functions import FUNCTIONS, Function
from xlcalc.functions.registry import argument_help, is_required
from xlcalc.vba import CATEGORY, FAILED
from xlcalc.vba.basic import argument_names, filled
from xlcalc.vba.buttons import BUTTONS, Button

PROJECT = (
    "xlcalc"  # xlwings then reads its settings from .xlcalc/xlcalc.conf, apart from any of the user's own
)
MODULE, RIBBON_MODULE = "XlcalcMain", "XlcalcRibbon"
WHY_MACRO, WHY_LABEL = "XlcalcWhy", "エラーの理由"

_MESSAGES = {
    "broken": "Python を呼び出せません。コマンドプロンプトで xlcalc addin doctor を実行してください。",
    "no_cause": "GEO_ 関数のエラーは記録されていません。再計算してから押してください。",
    "latest": "最後に起きた GEO_ 関数のエラー：",
    "mac": "Mac 版の Excel では計算できません。xlcalc recalc か LibreOffice を使ってください。",
    "not_installed": "この PC には xlcalc が設定されていません。xlcalc をインストールし、xlcalc addin install を実行してください。",
}
_CHUNK = 150  # characters to a line, well within VBA's 1,023 columns


def xlwings_file(name: str) -> Path:
    """Found without importing xlwings, which is slow and, on Windows, ends hidden Excel processes at exit."""
    spec = find_spec("xlwings")
    assert spec and spec.origin
    return Path(spec.origin).with_name(name)


def xlwings_module() -> str:
    source = xlwings_file("xlwings_custom_addin.bas").read_text(encoding="ascii")
    return _crlf(
        source.replace('PROJECT_NAME As String = "myaddin"', f'PROJECT_NAME As String = "{PROJECT}"')
    )


def main_module(workbook: str) -> str:
    """`workbook` is what xlwings' own wrappers pass: ActiveWorkbook from an add-in, else ThisWorkbook."""
    runtime = (files("xlcalc.vba") / "runtime.bas").read_text(encoding="ascii")
    parts = [
        "Option Explicit",
        filled(runtime, failed=FAILED, **{key: _text(message) for key, message in _MESSAGES.items()}),
        *(_wrapper(function, workbook) for function in FUNCTIONS.values()),
        *map(_macro, BUTTONS.values()),
        *map(_description, FUNCTIONS.values()),
        _procedure(
            "Private Sub XlcalcDescribeAll()",
            "On Error Resume Next",
            *(f"Describe_{name}" for name in FUNCTIONS),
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


def _wrapper(function: Function, workbook: str) -> str:
    """xlwings' wrapper, except that a failure gives #VALUE! in place of its text."""
    names, name = argument_names(function), function.name
    declared = (
        n if is_required(a) else f"Optional {n}" for n, a in zip(names, function.arguments, strict=True)
    )
    call = (
        f'XLPy.CallUDF("udfs.functions", "{name}", Array({", ".join(names)}), {workbook}, Application.Caller)'
    )
    body = (
        "On Error GoTo failed",
        f"{name} = XlcalcChecked({call})",
        "Exit Function",
        "failed:",
        f"{name} = XlcalcBroken(Err.Description)",
    )
    return _procedure(f"Function {name}({', '.join(declared)})", *body)


def _macro(button: Button) -> str:
    return _procedure(
        f"Sub {button.macro}()",
        f'If XlcalcReady() Then RunPython "import udfs.macros; udfs.macros.{button.name}()"',
    )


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


def _crlf(source: str) -> str:
    return "\r\n".join(source.splitlines()) + "\r\n"
