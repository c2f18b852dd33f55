"""python -m tests.benchmarks.engine FOLDER [-v]: recompute workbooks that carry Excel's own results.

The old and the new values are read with openpyxl, and each cell is equal, told of, or changed in silence.
"""

import math
import re
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import openpyxl

import xlcalc
from xlcalc.book.compute import compute
from xlcalc.book.evaluation import Evaluation
from xlcalc.engine.library import TRUSTED
from xlcalc.xlsx.package import Package


def same(old, new):
    if all(type(value) in (int, float) for value in (old, new)):
        return math.isclose(old, new, rel_tol=1e-12, abs_tol=1e-15)
    return type(old) is type(new) and old == new


def cells_of(path, data_only):
    with warnings.catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(path, data_only=data_only)
    return {f"{s.title}!{c.coordinate}": c.value for s in workbook for c in s._cells.values()}


def compare(path, scratch):
    """The formulas that were computed, how many were left to Excel, the remarks, and the cells that changed."""
    evaluation = Evaluation(Package.open(path))
    compute(evaluation)
    scratch.write_bytes(evaluation.package.to_bytes())
    left = {evaluation.address(key): str(gap.reason) for gap in evaluation.gaps() for key in gap.keys}
    old, new = cells_of(path, True), cells_of(scratch, True)
    texts = {cell: getattr(value, "text", value) for cell, value in cells_of(path, False).items()}
    formulas = {cell: text for cell, text in texts.items() if str(text).startswith("=") and text != old[cell]}
    changed = {c: (formulas.get(c), v, new.get(c)) for c, v in old.items() if not same(v, new.get(c))}
    assert not changed.keys() & left.keys(), "an unknown formula lost its old value"
    return {c: f for c, f in formulas.items() if c not in left}, left, evaluation.remarks(), changed


def main(folder, verbose=False):
    books, cells, shown = Counter(), Counter(), Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for path in sorted(Path(folder).glob("*.xls[xm]")):
            try:
                if b"LibreOffice" in Package.open(path).parts.get("docProps/app.xml", b""):
                    books["saved by LibreOffice, so passed over"] += 1
                    continue
                computed, left, remarks, changed = compare(path, Path(scratch, "out.xlsx"))
            except xlcalc.XlcalcError as error:
                books["refused"] += 1
                print(error)
                continue
            silent = {} if remarks else changed
            books[
                "changed in silence" if silent else "partly left to Excel" if left or remarks else "equal"
            ] += 1
            cells.update(
                {
                    "equal": len(computed.keys() - changed.keys()),
                    "left to Excel": len(left),
                    "changed": len(changed),
                }
            )
            for cell, text in computed.items():
                shown.update(set(re.findall(r"([A-Z][A-Z0-9.]*)\(", text)) if cell not in changed else ())
            for cell, (text, old, new) in changed.items():
                print(f"{path.name} {cell} {text}: Excel {old!r}, ours {new!r}")
            if verbose and left:
                print(f"{path.name} left:", Counter(left.values()).most_common(4))
    print("workbooks:", dict(books), "\nformula cells:", dict(cells))
    print(f"of {len(TRUSTED)} trusted functions, not met here:", " ".join(sorted(TRUSTED - shown.keys())))
    return books["changed in silence"]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], "-v" in sys.argv) > 0)
