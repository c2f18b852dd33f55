import tempfile
from pathlib import Path

import xlcalc
from tests.benchmarks.measure import process, seconds
from tests.helpers import case, computed, python_results
from xlcalc.book.templates import CASES
from xlcalc.inputs.kinds import form_of
from xlcalc.results.design import designed


def figures():
    treq = xlcalc.FUNCTIONS["GEO_TREQ"]
    for H in (8, 20):
        yield f"GEO_TREQ, {H} m, uncached", f"{1000 * seconds(lambda H=H: treq(H, 0.3, 19, 30), 21):.1f} ms"
    yield "GEO_TREQ, cached", f"{1e6 * seconds(lambda: treq(20, 0.3, 19, 30), 1001, lambda: None):.0f} µs"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.xlsx")
        ours, memory = process(
            "-m", "xlcalc", "build", CASES / "geotextile.toml", "-o", path, "-f", repeats=5
        )
        plain, _ = process(
            "-c",
            "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[1])",
            path,
            repeats=5,
        )
        yield (
            "xlcalc build",
            f"{ours:.2f} s and {memory:.0f} MB; {ours / plain:.2f} times openpyxl's load and save ({plain:.2f} s)",
        )
        for name in ("geotextile_full", "terre_armee_full"):
            content = case(name)
            xlcalc.build(content, path, overwrite=True)
            yield f"{name}, every check in Python", f"{seconds(lambda c=content: python_results(c)):.2f} s"
            yield (
                f"{name}, its workbook recomputed from the file",
                f"{seconds(lambda: xlcalc.recalc(path)):.2f} s",
            )
            computed(content)
            edits = (case(name, phi=30 + k / 10) for k in range(1, 6))
            yield (
                f"{name}, its loaded workbook recomputed after an edit",
                f"{seconds(lambda e=edits: computed(next(e))):.2f} s",
            )
            search = seconds(lambda c=content: designed(form_of(c["kind"]), c["inputs"]), 3)
            whole, _ = process("-m", "xlcalc", "design", CASES / f"{name}.toml", "-o", path, "-f", repeats=3)
            yield f"{name}, automatic design", f"{search:.2f} s; the whole command {whole:.2f} s"
