"""Every check of a wall in Python, and the start-up of a cell function, beside the first release. CPU time."""

import json
import tempfile

from tests.benchmarks.release import HERE, RELEASE, run_in, unpacked

SEAM = {
    "ground_thickness": [2, 0.4, 6], "ground_gamma": [19, 17, 20], "ground_phi": [33, 0, 38], "ground_c": [20, 60, 50],
}  # fmt: skip
WALLS = {
    "geotextile_full": ("geotextile_full", {}),
    "terre_armee_full": ("terre_armee_full", {}),
    "geotextile_full over a weak seam": ("geotextile_full", SEAM),
    "geotextile, with no foundation": ("geotextile", {}),
}
_CHECKS = """
import json, sys, time
from tests.benchmarks.measure import forget
from tests.helpers import case, python_results
for name, changes in json.loads(sys.argv[1]):
    content, times = case(name, **changes), []
    for _ in range(5):
        forget()
        start = time.process_time()
        python_results(content)
        times.append(time.process_time() - start)
    print(min(times))
"""
_CALL = "import xlcalc; xlcalc.FUNCTIONS['GEO_SLIP_MIN']([[1,20,25],[1,30,25],[1,50,35],[1,70,35]], [[20,19.6,3]], 20, 'bishop')"


def figures():
    with tempfile.TemporaryDirectory() as folder:
        times = {root: [] for root in (unpacked(folder), HERE)}
        for root in list(times) * 3:
            checks = run_in(root, "-c", _CHECKS, json.dumps(list(WALLS.values())))[0].split()
            times[root].append([*map(float, checks), min(run_in(root, "-c", _CALL)[1] for _ in range(3))])
    least = (map(min, zip(*rounds, strict=True)) for rounds in times.values())
    for what, before, now in zip([*WALLS, "a new Python's first GEO_SLIP_MIN"], *least, strict=True):
        yield what, f"{1000 * now:.0f} ms; {RELEASE} {1000 * before:.0f} ms; {now / before:.2f} times"
