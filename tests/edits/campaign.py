"""Random edits of an input sheet in real LibreOffice, each held against building the visible inputs afresh."""

import json
import random
import shutil
import subprocess
import tempfile
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import xlcalc
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.printed_form import printed_form
from xlcalc.inputs.check import check
from xlcalc.inputs.kinds import form_of
from xlcalc.results import results_of
from xlcalc.xlsx.office import run_headless
from xlcalc.xlsx.package import Package

RESULTS = {
    "mattress": ("out_verdict", "out_H", "out_qa", "out_total"),
    "geotextile": (
        "out_verdict",
        "out_ratio",
        "out_Treq",
        "out_Treq_eq",
        "out_quantity",
        "out_cost",
        "out_qd",
    ),
    "terre_armee": ("out_verdict", "out_ratio", "out_Ha", "out_cost"),
}
MARKS = ("計算例の", "既定値", "採用値", "入力値が優先")
WIDE = 16  # columns that stand for a whole row


def in_libreoffice(machine, kind, trials, folder):
    """Each trial is (workbook, edits, where to save it or None). Returns what was seen after each."""
    copies = {
        source: Path(shutil.copy(source, folder / f"opened{k}.xlsx"))
        for k, source in enumerate({t[0] for t in trials})
    }
    rows = {
        s: max(a.bottom for n, a in Package.open(s).names.items() if n.startswith("in_")) + 12 for s in copies
    }
    job = folder / "trials.json"
    listed = [
        {"source": copies[source].as_uri(), "edits": edits, "target": target and target.as_uri(), "rows": rows[source], "results": RESULTS[kind]}
        for source, edits, target in trials
    ]  # fmt: skip
    seen = []
    while len(seen) < len(listed):  # LibreOffice is started again after a crash, or when its time is up
        job.write_text(json.dumps(listed[len(seen) :]), encoding="utf-8")
        seen += _session(machine, job)
    return seen


def _session(machine, job):
    for stale in (*job.parent.glob(".~lock.*"), *job.parent.glob("*.out")):
        stale.unlink()
    pipe = f"xlcalc{uuid.uuid4().hex[:12]}"
    python = shutil.which("python", path=machine.office.resolve().parent) or "/usr/bin/python3"
    with ThreadPoolExecutor() as pool:
        pool.submit(run_headless, machine.office, machine.profile, f"--accept=pipe,name={pipe};urp;")
        editor = [python, "-E", Path(__file__).with_name("editor.py"), pipe, job]
        said = subprocess.run(editor, capture_output=True, text=True, check=False).stderr
    lines = [
        line for out in job.parent.glob("*.out") for line in out.read_text(encoding="utf-8").splitlines()
    ]
    assert lines, said
    return [json.loads(line) for line in lines]


def random_edits(rng, areas):
    """One to three edits near the inputs, most of them followed by typing where an input now seems to be."""
    edits = []
    for _ in range(rng.choice((1, 1, 2, 3))):
        area = rng.choice(areas)
        row = rng.choice(
            (
                area.top,
                area.top,
                area.top + 1,
                area.top - 1,
                area.bottom + 1,
                min(area.bottom, area.top + rng.randrange(12)),
            )
        )
        column, rows = area.left, rng.choice((1, 1, 1, 2, 3, 11))
        left = rng.choice((1, 2, column, column))
        block = (row, left, rows, rng.choice((1, 2, 4, 7)))
        to = (
            max(1, row + rng.choice((-3, -2, -1, 1, 1, 2, 5))),
            max(1, left + rng.choice((0, 0, 0, -1, 1, 8))),
        )
        whole, tall = (row, 1, rows, WIDE), (area.top, left, rng.choice((2, 3, 5, 11)), block[3])
        edits += rng.choice([
            [["insert_rows", row, rows]],
            [["insert_rows", row, 1], ["type", row, column, rng.choice((0.3, 1, 2, 20, 200))]],
            [["insert_rows", row, 1], ["copy", (row + 1, 1, 1, WIDE), row, 1]],
            [["insert_rows", row, 1], ["copy", (row + 1, 2, 1, 5), row, 2], ["scale", row, 2, 0.5]],
            [["insert_rows", to[0], 1], ["cut", (row + (to[0] <= row), 1, 1, WIDE), to[0], 1], ["delete_rows", row + (to[0] <= row), 1]],
            [["delete_rows", row, rows]],
            [["insert_cells", block, rng.choice(("DOWN", "RIGHT"))]],
            [["delete_cells", block, rng.choice(("UP", "LEFT"))]],
            [["cut", block, *to]],
            [["cut", (row, column, 1, 1), row, 14], ["type", row, column, rng.choice((1, 5, 30))]],
            [["cut", whole, to[0], 1]],
            [["cut_to_new_sheet", block], ["type", row, column, rng.choice((1, 5, 30))]],
            [["copy", block, *to]],
            [["copy", whole, to[0], 1]],
            [["sort", tall, rng.randrange(tall[3]), rng.random() < 0.5]],
            [[rng.choice(("insert_column", "delete_column")), rng.randrange(1, 13)]],
            [["insert_column", column], ["copy", (1, column + 1, area.bottom + 1, 1), 1, column]],
            [["copy_sheet", rng.choice(("入力_2", "入力 (2)", "案B"))]],
        ])  # fmt: skip
        if rng.random() < 0.7:
            edits.append(["scale", rng.choice((row, row, to[0])), column, rng.choice((0.9, 1.1, 1.5, 3))])
    return edits


def visible_inputs(cells, sections):
    """What a person reads: the value between a label's symbol and unit, the rows under a heading. None if unclear."""
    rows = [["" if cell is None else cell for cell in row] for row in cells]
    spots = [
        [(r, c) for r, row in enumerate(rows) for c in (0, 1, 2, 3) if row[c] == s.title and r != 5]
        for s in sections
    ]
    titled = sorted(found[0][0] for found in spots if found)
    typed = {}
    for section, found in zip(sections, spots, strict=True):
        # A section whose title is lost is looked for everywhere.
        start = found[0][0] if found else 0
        span = rows[start : next((r for r in titled if r > start and found), len(rows))]
        for caption in section.captions:
            values = _column(span, caption) if section.is_table else _single(span, caption)
            if not values or any(value != values[0] for value in values):
                return None
            typed[caption.name] = values[0]
    return typed


def _single(rows, caption):
    labelled = [row for row in rows if caption.label in row[:4]]
    values = []
    for row in labelled:
        after = row.index(caption.label) + 5
        if caption.unit and caption.unit in row:
            between = [x for x in row[after - 1 : row.index(caption.unit)] if x not in ("", caption.symbol)]
            values += between or [""]
        else:  # past any inserted column, to the first thing that is no symbol and no hint
            near = [
                x
                for x in row[after - 2 : after + 2]
                if x not in ("", caption.symbol) and not str(x).startswith(MARKS)
            ]
            values.append(
                row[after] if row[after] in near else next((x for x in near if isinstance(x, float)), "")
            )
    return values


def _column(rows, caption):
    heads = [(r, c) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell == caption.heading]
    # A heading that was copied just above itself heads nothing.
    return [[row[c] for row in rows[r + 1 :]] for r, c in heads if (r + 1, c) not in heads]


def judge(kind, version, seen, said):
    """`said` are the results as a sheet or `recalc` gives them. Returns "refused", "equal" or "WRONG"."""
    if said.get("out_verdict") not in ("OK", "NG"):
        return "refused"
    form, typed = form_of(kind), visible_inputs(seen["cells"], printed_form(kind, version))
    # The cover is no part of a verdict.
    checked = typed and check(form, {k: v for k, v in typed.items() if not form.fields[k].presentation})
    if not checked or checked.problems:
        return "WRONG"
    fresh = results_of(form, checked.values)
    # Format 1 makes fewer checks; that `recalc` holds its OK against the present ones is tested apart.
    names = [name for name in RESULTS[kind] if version > 1 or name not in ("out_verdict", "out_ratio")]
    return "equal" if all((said[name] or None) == (fresh[name] or None) for name in names) else "WRONG"


def campaign(machine, kind, source, version, seeds, recalculated=1.0):
    """Counts of each outcome by route, and the edits that came out wrong. A share of the trials also goes through `recalc`."""
    names = Package.open(source).names
    areas = [area for name, area in names.items() if name.startswith("in_")]
    # Half of the edits go to the tables that the example fills.
    stored = Evaluation(Package.open(source))
    areas += [
        area for area in areas if len(area.rows) > 1 and stored.values(area)[0][0] not in (None, "")
    ] * 3
    counts, wrong = Counter(), []
    with tempfile.TemporaryDirectory() as folder:
        trials = []
        for seed in seeds:
            rng = random.Random(f"{kind} {seed}")
            trials.append(
                (
                    source,
                    random_edits(rng, areas),
                    Path(folder, f"{seed}.xlsx") if rng.random() < recalculated else None,
                )
            )
        for seed, (_, edits, saved), seen in zip(
            seeds, trials, in_libreoffice(machine, kind, trials, Path(folder)), strict=True
        ):
            counts["edits", "made"] += len(edits)
            routes = {"recalc": _recalculated(saved)} if saved else {}
            if version > 1:
                on_screen = any(cell in ("OK", "NG") for row in seen["cells"][:4] for cell in row[:3])
                on_copy = any(edit[:2] == ["copy_sheet", "案B"] for edit in edits)
                routes["live"] = seen["results"] if on_screen or not on_copy else {}
            for route, said in routes.items():
                outcome = judge(kind, version, seen, said)
                counts[route, outcome] += 1
                wrong += [(seed, route, edits)] * (outcome == "WRONG")
    return counts, wrong


def _recalculated(path):
    try:
        return xlcalc.recalc(path).outputs
    except xlcalc.XlcalcError:
        return {}
