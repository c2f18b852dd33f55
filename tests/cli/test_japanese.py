"""What an engineer meets on a Japanese console."""

import ast
import re

import pytest
import typer

from tests.helpers import ROOT, edited, run
from xlcalc.cli import app, japanese

JAPANESE = re.compile("[ぁ-んァ-ン一-龥]")
WITH_TWO_TEXTS = {"XlcalcError", "FileError", "MethodError", "FunctionError", "BadValueError"}


@pytest.fixture(autouse=True)
def in_japanese(monkeypatch, tmp_path):
    monkeypatch.setenv("XLCALC_LANG", "ja")
    monkeypatch.chdir(tmp_path)


def test_every_error_that_the_source_raises_has_a_japanese_text():
    lacking = []
    for path in (*ROOT.glob("xlcalc/**/*.py"), *ROOT.glob("udfs/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in WITH_TWO_TEXTS:
                last = [*node.args, *(keyword.value for keyword in node.keywords)][-1]
                written_out = isinstance(last, ast.Constant) or (
                    isinstance(last, ast.JoinedStr) and len(node.args) == 1
                )
                if written_out and not JAPANESE.search(ast.unparse(last)):
                    lacking.append(f"{path.name}:{node.lineno}")
    assert lacking == []


def test_every_command_and_option_has_japanese_help(capsys):
    commands = dict(japanese.commands_in(typer.main.get_command(app)))
    assert commands.keys() == japanese.COMMANDS.keys()
    assert {p.name for command in commands.values() for p in command.params} == japanese.PARAMETERS.keys()
    status, said, _ = run(capsys, "export", "--help")
    assert (status, "照査用の複製にする" in said) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["export", "a.xlsx"], "を指定してください"),
        (["recalc"], "を指定してください"),
        (["recalc", "擁壁", "A.xlsx"], "空白を含む名前"),
        (["recalc", "a.xlsx", "--strikt"], "というオプションはありません"),
        (["recalc", "a.xlsx", "-o"], "の後に値を"),
        (["recalk"], "というコマンドはありません"),
        (["batch", "a.csv", "--base", "a.toml", "-o", "b", "-j", "x"], "の値が正しくありません"),
        (["recalc", "無い.xlsx"], "が見つかりません"),
        ([], "計算例をすべて作ります"),
    ],
)
def test_a_mistake_is_told_in_japanese(capsys, arguments, words):
    status, out, said = run(capsys, *arguments)
    assert (status, words in out + said) == (2, True), said


def test_exit_statuses_are_as_in_english(capsys, tmp_path):
    path = edited("mattress", tmp_path / "a.xlsx", H=0.1)
    assert [run(capsys, "recalc", path, *flags)[0] for flags in ((), ("--strict",))] == [0, 1]
