"""The command line's help, and its complaints about arguments, in Japanese."""

import re
import sys
from collections.abc import Iterator
from typing import Any

from xlcalc.cli import console

COMMANDS = {
    "": "補強土の計算書を作り、再計算し、提出用に出力します。",
    "demo": "計算例をすべて作ります。",
    "paper": "有限要素解析の論文の 11 ケースを作ります。",
    "new": "計算例の入った計算書を作ります。.xlsm ならボタンが付きます。",
    "build": "条件ファイルから計算書を作ります。",
    "design": "照査を満足する最も安い配置を探し、計算書を作ります。",
    "recalc": "Excel を使わずに、ブックを再計算します。",
    "upgrade": "保存してある計算書を現在の様式に移します。元のファイルは残ります。",
    "export": "計算し直して、値のみの .xlsx、.pdf、断面図の .dxf に出力します。",
    "batch": "表の 1 行ごとの計算書と、総括表を作ります。",
    "wall": "測点の表から壁全体を配置し、展開図、数量計算書、計算書を作ります。",
    "addin": "Excel と LibreOffice のアドインを扱います。",
    "addin build": "xlcalc.xlam と xlcalc.oxt を書き出します。",
    "addin bundle": "Python のない PC に配る ZIP を作ります。",
    "addin install": "アドインをインストールします。",
    "addin remove": "アドインを取り除きます。",
    "addin doctor": "アドインの設定を調べ、直し方を示します。",
    "addin selftest": "計算例とボタンを実際に試し、記録を残します。",
}
PARAMETERS = {
    "base": "表にない入力を与える条件ファイルか計算書",
    "bind": "PDF に綴じる計算書：governing（代表断面）、all（すべて）、none（PDF なし）",
    "case": "条件ファイル（TOML、JSON）か計算書",
    "design": "断面ごとに自動設計する",
    "directory": "保存先のフォルダー",
    "file": "ブック（.xlsx、.xlsm）",
    "force": "すでにあるファイルを上書きする",
    "formulas": "照査用の複製にする（数式が残り、アドインは要らない）",
    "jobs": "同時に計算する数（省略時は CPU のコア数）",
    "json": "結果を JSON で表示する",
    "kind": "geotextile、terre_armee、mattress、pullout、fem_footing、fem_embankment",
    "least_length": "1 区間の最小延長 (m)",
    "log": "記録を書く新しいファイル",
    "max_grades": "補強材の種類数の上限",
    "merging": "断面を集約するために許す金額の増加（%）。既定は 2",
    "max_lengths": "敷設長の種類数の上限",
    "output": "保存先",
    "profile": "通常と違う LibreOffice のプロファイル",
    "python": "python.org の Windows embeddable package (64-bit) の ZIP",
    "sheet": "このシートだけを読む",
    "step": "基礎の段差の単位 (m)",
    "strict": "判定が OK でなければ終了コードを 1 にする",
    "summary_only": "総括表だけを作る",
    "table": "表（CSV かブック）",
    "version": "版を表示する",
}
_COMPLAINTS = {
    r"Missing (?:option|argument) (.+?)\.?": "{} を指定してください",
    r"Missing command\.": "コマンドを指定してください",
    r"No such option:? (\S+?)\.?(?: .*)?": "{} というオプションはありません",
    r"No such command (\S+?)\.(?: .*)?": "{} というコマンドはありません",
    r"Option (\S+) requires .*": "{} の後に値を書いてください",
    r"Invalid value for (.+?): (.*)": "{} の値が正しくありません（{}）",
    r"Got unexpected extra argument\S* \((.*)\)": '余分な引数があります（{}）。空白を含む名前は " で囲んでください',
}


def commands_in(command: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    yield name, command
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands_in(inner, f"{name} {word}".strip())


def run(root: Any, arguments: list[str]) -> None:
    """Typer's exception classes have moved between its versions, so they are known by their members."""
    for name, command in commands_in(root):
        command.help = command.short_help = COMMANDS.get(name, command.help)
        for parameter in command.params:
            parameter.help = PARAMETERS.get(parameter.name, parameter.help)
    try:
        sys.exit(root(arguments, prog_name="xlcalc", standalone_mode=False) or 0)
    except Exception as error:
        if not hasattr(error, "format_message"):
            raise
        message, context = error.format_message(), getattr(error, "ctx", None)
    if message.startswith("Usage:"):
        console.warn(message)
    else:
        path = context.command_path if context else "xlcalc"
        console.warn(f"エラー：{_translated(message)}\n使い方は {path} --help で表示します")
    sys.exit(2)


def _translated(message: str) -> str:
    for english, japanese in _COMPLAINTS.items():
        if match := re.fullmatch(english, message):
            return japanese.format(*match.groups())
    return message
