import os
import re
import shutil
import subprocess
import sysconfig

import pytest

import xlcalc
from tests.docs.generate import PAGES
from tests.helpers import ROOT, edited
from xlcalc.book.templates import CASES


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)[1]


@pytest.mark.parametrize("name", PAGES)
def test_generated_pages_are_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == PAGES[name](), (
        "run: python -m tests.docs.generate"
    )


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for target, anchor in re.findall(r"\]\(([^)# ]*)#?([^) ]*)\)", page.read_text(encoding="utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            assert not anchor or f"# {anchor.replace('-', ' ')}\n" in path.read_text(
                encoding="utf-8"
            ).lower().replace("-", " ").replace("'", "")


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(block("docs/usage.md", "python"), {})
    assert capsys.readouterr().out.startswith(str(xlcalc.FUNCTIONS["GEO_TREQ"](8, 0.3, 19, 35)))


@pytest.mark.skipif(not shutil.which("sh"), reason="the recipe is a shell script")
@pytest.mark.parametrize(("H", "status"), [(1.0, 0), (0.1, 1), ("厚い", 2)])
def test_the_recipe_for_a_users_ci(tmp_path, H, status):
    for folder in ("cases", "workbooks"):
        (tmp_path / folder).mkdir()
    shutil.copy(CASES / "terre_armee.toml", tmp_path / "cases")
    edited("mattress", tmp_path / "workbooks/手直し 1.xlsx", H=H)
    environment = os.environ | {"PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])}
    done = subprocess.run(
        ["sh", "-c", block("docs/ci.md", "sh")], cwd=tmp_path, env=environment, capture_output=True
    )
    assert done.returncode == status
    assert len(list((tmp_path / "reports").iterdir())) == 2
