"""A whole wall beside `batch --design` of its stations, in CPU time on one core; then ten times the length."""

import math
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from xlcalc.book.templates import CASES


def stations(count):
    """Every 10 m: a road that rises and falls by up to 3 %, over ground that makes the wall 2 to 11 m high."""
    pick = random.Random(1).uniform
    for k in range(count):
        distance = 500 / 49 * k
        top = 100 + 4 * math.sin(distance / 130)
        height = 6.5 + 3.2 * math.sin(distance / 47) + 1.0 * math.sin(distance / 19) + pick(-0.3, 0.3)
        yield f"No.{k}", round(distance, 2), round(top, 3), round(top - height + 0.5, 3), round(height, 3)


def cpu_seconds(*arguments):
    """Of a command and all that it starts, LibreOffice included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [sys.executable, "-m", "xlcalc", *map(str, arguments), "-j", "1"], check=True, capture_output=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def figures(counts=(50, 500), base="geotextile_full"):
    with tempfile.TemporaryDirectory() as scratch:
        folder, options = Path(scratch), ("--base", CASES / f"{base}.toml", "-o")
        table = folder / "table.csv"
        table.write_text("name,in_H\n" + "".join(f"{row[0]},{row[4]}\n" for row in stations(counts[0])))
        yield (
            f"batch --design, {counts[0]} sections",
            f"{cpu_seconds('batch', table, '--design', *options, folder / 'batch'):.1f} s",
        )
        for count in counts:
            rows = "".join(",".join(map(str, row[:4])) + "\n" for row in stations(count))
            table.write_text(f"測点,追加距離,天端高,地盤高\n{rows}", encoding="utf-8")
            out = folder / str(count)
            taken = cpu_seconds("wall", table, *options, out, "--bind", "none")
            yield (
                f"wall, {count} stations, no PDF",
                f"{taken:.1f} s, {len(list(out.glob('H*.xlsx')))} reports",
            )
            yield "  then its PDF", f"{cpu_seconds('wall', table, *options, out):.1f} s"
            yield "  again, unchanged", f"{cpu_seconds('wall', table, *options, out):.1f} s"


if __name__ == "__main__":
    for what, figure in figures(tuple(map(int, sys.argv[1:])) or (50, 500)):
        print(f"{what}: {figure}", flush=True)
