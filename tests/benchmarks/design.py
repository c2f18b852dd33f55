"""`batch --design` on the full examples, beside the first release. Sections all differ, so no search is cached."""

import random
import tempfile
from pathlib import Path

from tests.benchmarks.release import HERE, RELEASE, run_in, unpacked

SECTIONS = 25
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
                before, now = (
                    run_in(root, *command, "--jobs", 1, "-o", tempfile.mkdtemp(dir=folder), *flags)[1]
                    / SECTIONS
                    for root in roots
                )
                yield (
                    f"{name}, CPU a section {' '.join(flags) or 'with its report'}",
                    f"{now:.2f} s; {RELEASE} {before:.2f} s; {now / before:.2f} times",
                )
