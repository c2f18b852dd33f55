import os
import subprocess
import sys

import pytest

from tests.helpers import edited, run
from xlcalc.book.templates import CASES, example_cases


def test_demo_builds_every_example_and_can_be_repeated(tmp_path, capsys):
    status, out, _ = run(capsys, "demo", tmp_path)
    assert status == 0
    assert "Treq = 187.839" in out
    assert sorted(path.stem for path in tmp_path.iterdir()) == sorted(
        ["valley", *(path.stem for path in example_cases())]
    )
    assert run(capsys, "demo", tmp_path)[:2] == (0, out)


def test_paper_builds_nine_footings_and_two_embankments(tmp_path, capsys):
    status, out, _ = run(capsys, "paper", tmp_path)
    assert (
        status,
        out.count("計算完了"),
        len(list(tmp_path.glob("footing*"))),
        len(list(tmp_path.glob("emb*"))),
    ) == (0, 11, 9, 2)


def test_ng_is_a_result_and_fails_only_under_strict(tmp_path, capsys):
    path = edited("mattress", tmp_path / "a.xlsx", H=0.1)
    assert [run(capsys, "recalc", path, *flags)[0] for flags in ((), ("--strict",))] == [0, 1]


@pytest.mark.parametrize(
    "arguments",
    [
        ("--help",),
        ("batch", "--help"),
        ("addin", "--help"),
        ("build", CASES / "mattress.toml", "-o", "𠮷田 m².xlsx"),
        ("build", "bad.toml", "-o", "a.xlsx"),
    ],
)
def test_output_works_on_a_cp932_console(tmp_path, arguments):
    (tmp_path / "bad.toml").write_text(
        (CASES / "mattress.toml").read_text("utf-8").replace("133.6", '"133 t"'), "utf-8"
    )
    environment = os.environ | {"PYTHONIOENCODING": "cp932"}
    done = subprocess.run(
        [sys.executable, "-m", "xlcalc", *arguments], capture_output=True, cwd=tmp_path, env=environment
    )
    assert done.returncode == (2 if "bad.toml" in arguments else 0)
    assert "Traceback" not in done.stderr.decode("cp932")
    assert "bad.toml" not in arguments or "in_q (載荷重強度)" in done.stderr.decode("cp932")
    assert "bad.toml" not in arguments or "kN/m2" in done.stderr.decode("cp932")
