"""`batch --design` on the full examples, beside the first release. Sections all differ, so no search is cached."""

import random
import tempfile
from pathlib import Path

from tests.benchmarks.release import HERE, compared, run_in, unpacked

SECTIONS, ROUNDS = 25, 3
COLUMNS = {  # each input's least value, its step, and how many steps
    "geotextile_full": {"in_H": (4, 0.01, 600), "in_phi": (30, 0.01, 600), "in_H1": (0.3, 0.01, 70)},
    "terre_armee_full": {"in_Hw": (4.5, 0.75, 8), "in_phi": (30, 0.01, 600)},
}


def table(columns):
    pick = random.Random(0).randint
    rows = [
        [f"No.{k}", *(f"{low + step * pick(0, most):.2f}" for low, step, most in columns.values())]
        for k in range(SECTIONS)
    ]
    return "".join(",".join(row) + "\n" for row in [["name", *columns], *rows])


def figures():
    with tempfile.TemporaryDirectory() as folder:
        roots, path = (unpacked(folder), HERE), Path(folder, "road.csv")
        for name, columns in COLUMNS.items():
            path.write_text(table(columns))
            command = ("-m", "xlcalc", "batch", path, "--base", f"workbooks/cases/{name}.toml", "--design")
            for flags in ((), ("--summary-only",)):
                seconds = {root: [] for root in roots}
                for root in roots * ROUNDS:  # in turn, since a shared machine's pace wanders
                    output = tempfile.mkdtemp(dir=folder)
                    seconds[root].append(
                        run_in(root, *command, "--jobs", 1, "-o", output, *flags)[1] / SECTIONS
                    )
                yield (
                    f"{name}, CPU a section {' '.join(flags) or 'with its report'}",
                    compared(*seconds.values()),
                )
