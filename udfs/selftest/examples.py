"""What the self-test changes in each example, and what must come of it."""

import math
from pathlib import Path
from typing import Any

import xlcalc
from udfs.doctor import Finding
from xlcalc.book.cases import read_case
from xlcalc.book.templates import CASES

CHANGES = {
    "geotextile": {"in_phi": 33.0},
    "terre_armee": {"in_phi": 35.0},
    "mattress": {"in_q": 150.0},
    "pullout": {"in_stuck": 0.3},
}

Expected = dict[str, dict[str, Any]]  # each kind's out_* values


def expected_results(folder: Path) -> Expected:
    def built(kind: str) -> dict[str, Any]:
        inputs = dict(read_case(CASES / f"{kind}.toml").inputs) | CHANGES[kind]
        return xlcalc.build({"kind": kind, "inputs": inputs}, folder / f"{kind}-expected.xlsx").outputs

    return {kind: built(kind) for kind in CHANGES}


def compared(what: str, found: dict[str, Any], expected: dict[str, Any]) -> Finding:
    wrong = [name for name in expected if not same(found[name], expected[name])]
    if not wrong:
        return Finding(
            True, f"{what}: {len(expected)} result(s) agree", f"{what}：結果 {len(expected)} 件が一致"
        )
    name = wrong[0]
    return Finding(
        False,
        f"{what}: {name} is {found[name]!r}, not {expected[name]!r} ({len(wrong)} differ)",
        f"{what}：{name} が {expected[name]!r} ではなく {found[name]!r} です（不一致 {len(wrong)} 件）",
    )


def same(found: Any, expected: Any) -> bool:
    if isinstance(found, list) and isinstance(expected, list):
        return len(found) == len(expected) and all(map(same, found, expected))
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-9)
    return bool(found == expected)
