"""Geotextile sections that all differ, so that no search is cached. Ten times the rows shows the scaling."""

import random
import tempfile
from pathlib import Path

from tests.benchmarks.measure import process
from xlcalc.book.templates import CASES


def figures():
    for count, flags in ((100, ()), (1000, ()), (1000, ("--summary-only",)), (10_000, ("--summary-only",))):
        pick = random.Random(count).uniform
        rows = (f"No.{k},{pick(8, 8.5):.3f},{pick(28, 36):.3f},{pick(0.2, 0.5):.3f}\n" for k in range(count))
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder, "road.csv")
            table.write_text("name,in_H,in_phi,in_n\n" + "".join(rows))
            taken, memory = process(
                "-m", "xlcalc", "batch", table, "--base", CASES / "geotextile.toml", "-o", folder, *flags
            )
        yield (
            f"{count:,} sections {' '.join(flags) or 'with reports'}",
            f"{taken:.1f} s, largest process {memory:.0f} MB",
        )
