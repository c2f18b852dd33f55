"""What was released keeps working. The fixtures are never rebuilt."""

import json
import tomllib
from importlib import import_module
from inspect import signature

import pytest

import xlcalc
from tests.helpers import ROOT, edited
from xlcalc import moved
from xlcalc.book.templates import template_path
from xlcalc.functions.registry import is_required
from xlcalc.xlsx.package import Package

FORMAT_1 = ROOT / "tests/fixtures/format_1"
CHANGES = {
    "geotextile": {"phi": 34},
    "terre_armee": {"phi": 35},
    "mattress": {"q": 150},
    "pullout": {"stuck": 0.3},
    "fem_footing": {"fineness": 0.5},
    "fem_embankment": {"fineness": 0.5},
}
# The results that a correction has changed, in both load cases. The rest must keep their digits.
SPREAD_TO_EACH_STRATUM = {"Fs_bearing", "bearing_ratio"}
CIRCLES_OUT_OF_THE_FACE = {"slip_Xc", "slip_Yc", "slip_R", "Fs_overall", "slip_ratio", "ratio"}
# The stored strip wall passed the toe circle at 1.214, and fails one just above its lowest row.
NOW_NG = {"slip", "overall", "verdict", "failures"}
CORRECTED = {
    "geotextile": SPREAD_TO_EACH_STRATUM | CIRCLES_OUT_OF_THE_FACE,
    "terre_armee": SPREAD_TO_EACH_STRATUM | CIRCLES_OUT_OF_THE_FACE | NOW_NG,
}


def stored(name):
    return json.loads((FORMAT_1 / f"{name}.json").read_text(encoding="utf-8"))


def assert_same(found, expected, corrected=()):
    for name, value in expected.items():
        if name.removeprefix("out_").replace("_eq", "") in corrected:
            continue
        # An iterated analysis may differ in its last digits from one processor to another.
        assert found[name] == value or found[name] == pytest.approx(value, rel=1e-5, abs=2e-9), name


@pytest.mark.parametrize("kind", CHANGES)
def test_a_stored_workbook_and_case_give_their_stored_results(kind, tmp_path):
    corrected = CORRECTED.get(kind, set())
    recomputed = xlcalc.recalc(FORMAT_1 / f"{kind}.xlsx", tmp_path / "a.xlsx")
    built = xlcalc.build(FORMAT_1 / f"{kind}.toml", tmp_path / "b.xlsx")
    # A stored workbook keeps its own formulas for bearing.
    assert_same(recomputed, stored(kind), corrected - SPREAD_TO_EACH_STRATUM)
    assert_same(built, stored(kind), corrected)
    for name in ("out_Fs_overall", "out_Fs_overall_eq") if corrected else ():
        assert 0.95 * stored(kind)[name] < built[name] <= stored(kind)[name]
        assert recomputed[name] == pytest.approx(built[name], abs=2e-3)


@pytest.mark.parametrize("kind", CHANGES)
def test_a_stored_workbook_still_follows_its_inputs(kind, tmp_path):
    content = tomllib.loads((FORMAT_1 / f"{kind}.toml").read_text(encoding="utf-8"))
    content["inputs"] |= {f"in_{name}": value for name, value in CHANGES[kind].items()}
    old = xlcalc.recalc(edited(FORMAT_1 / f"{kind}.xlsx", tmp_path / "a.xlsx", **CHANGES[kind]))
    assert_same(xlcalc.build(content, tmp_path / "b.xlsx"), old.outputs, CORRECTED.get(kind, ()))
    public = {name for name in Package.open(old.path).names if name.startswith(("in_", "out_"))}
    assert public <= Package.open(template_path(kind)).names.keys()


@pytest.mark.parametrize("version", [1, 2])
def test_released_signatures_only_gain_optional_arguments(version):
    released = json.loads((ROOT / f"tests/fixtures/format_{version}/signatures.json").read_bytes())
    for name, listed in released["functions"].items():
        arguments, now = listed.split(), xlcalc.FUNCTIONS[name].arguments
        assert [argument.name for argument in now[: len(arguments)]] == arguments
        assert not any(map(is_required, now[len(arguments) :]))
    for name, listed in released["python"].items():
        parameters = listed.split()
        assert list(signature(getattr(xlcalc, name)).parameters)[: len(parameters)] == parameters


def test_a_program_that_imports_what_has_moved_still_runs():
    from xlcalc.book.engine import Evaluation
    from xlcalc.book.package import Package as OldPackage
    from xlcalc.inputs.design import designed

    from xlcalc.book.compute import filled
    from xlcalc.inputs.check import clean
    from xlcalc.inputs.geotextile import FORM, quantities

    content = tomllib.loads((FORMAT_1 / "geotextile.toml").read_text(encoding="utf-8"))
    values, expected = clean(FORM, content["inputs"]), stored("geotextile")
    assert OldPackage is Package
    assert (
        quantities(values)["out_cost"]
        == designed(FORM, content["inputs"]).cost_before
        == expected["out_cost"]
    )
    assert FORM.results(values)["out_Treq"] == expected["out_Treq"]
    assert callable(filled) and callable(Evaluation)
    for module in moved.MODULES:
        assert [name for name in vars(import_module(module)) if not name.startswith("_")]
