"""Over 2,000 random edits of 入力 in LibreOffice, a few to a trial, and each trial held against building the visible inputs afresh."""

import tempfile
from pathlib import Path

import xlcalc
from tests.edits.campaign import campaign
from tests.helpers import ROOT, case
from udfs.libreoffice import profile
from udfs.machine import Machine

# Example, format, trials, and the share of them that also goes through `recalc`.
PLAN = (
    ("mattress", 2, 300, 0.15),
    ("geotextile", 2, 30, 0.04),
    ("mattress", 1, 120, 1.0),
    ("terre_armee", 2, 30, 0.04),
    ("geotextile_hillside", 2, 30, 0.04),
)
FIRST_SEED = 1000  # past those of the tests


def figures():
    with tempfile.TemporaryDirectory() as folder:
        machine = Machine.this(Path(folder, "profile"))
        profile.install(machine)
        for example, version, trials, recalculated in PLAN:
            kind, source = case(example)["kind"], ROOT / f"tests/fixtures/format_1/{example}.xlsx"
            if version > 1:
                source = xlcalc.build(case(example), Path(folder, f"{example}.xlsx")).path
            seeds = range(FIRST_SEED, FIRST_SEED + trials)
            counts, wrong = campaign(machine, kind, source, version, seeds, recalculated)
            for seed, route, edits in wrong:
                yield f"WRONG, {example}, format {version}, seed {seed}, {route}", edits
            listed = ", ".join(f"{route} {outcome} {n}" for (route, outcome), n in sorted(counts.items()))
            yield f"{example}, format {version}, {trials} trials", listed
