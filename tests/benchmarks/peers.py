"""python -m tests.benchmarks.peers FOLDER: other formula engines beside ours, against Excel's stored results."""

import sys
import tempfile
from collections import Counter
from importlib.metadata import version
from pathlib import Path

import formualizer
import ironcalc

from tests.benchmarks.engine import same
from tests.engine import sheets
from tests.engine.test_language import KNOWN
from xlcalc.book.evaluation import Evaluation
from xlcalc.engine.references import ref_of
from xlcalc.xlsx.package import Area, Package

ERROR, TOLD = "an error value", "left to Excel, and told"


def ours(path):
    book = Evaluation(Package.open(path))
    left = {key for gap in book.gaps() for key in gap.keys}

    def value(sheet, row, column):
        area = Area(sheet, row, column, row, column)
        return TOLD if book.keys([area]) & left else book.values(area)[0][0]

    return value


def by_formualizer(path):
    book = formualizer.Workbook.from_bytes(path.read_bytes())
    book.set_temporal_egress("serial")
    book.evaluate_all()
    return book.get_value


def by_ironcalc(path):
    book = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    book.evaluate()
    names = [sheet["name"] for sheet in book.get_worksheets_properties()]
    return lambda sheet, row, column: book.get_cell_value(names.index(sheet), row, column)


def stored_results(path):
    book = Evaluation(Package.open(path))
    places = ((key, ref_of(key)) for key in book._loaded.elements)
    return {(book._loaded.order[r.sheet], r.top, r.left): book.old_value(key) for key, r in places}


def outcome(old, new):
    """Generous to the peers: any error value equals any other, and a blank equals 0 or an empty text."""
    if new is TOLD:
        return TOLD
    old, new = (ERROR if isinstance(x, dict) or str(x)[:1] == "#" else x for x in (old, new))
    if same(old, new) or (None in (old, new) and not old and not new):
        return "equal"
    return ERROR if new is ERROR else "another value"


def compare(expected):
    for name, engine in (("xlcalc", ours), ("formualizer", by_formualizer), ("ironcalc", by_ironcalc)):
        books, cells = Counter(), Counter()
        for path, results in expected.items():
            try:
                value = engine(path)
                found = Counter(outcome(old, value(*place)) for place, old in results.items())
            except Exception:
                books["refused"] += 1
                continue
            cells += found
            books[next((kind for kind in ("another value", ERROR, TOLD) if found[kind]), "equal")] += 1
        print(name, "" if engine is ours else version(name))
        print("  workbooks, by their worst cell:", dict(books), "\n  cells:", dict(cells))


def main(folder):
    print(f"The workbooks in {folder}")
    compare({path: stored_results(path) for path in sorted(Path(folder).glob("*.xlsx"))})
    print(f"\nThe {len(KNOWN)} formulas whose results are worked out in our tests")
    with tempfile.TemporaryDirectory() as scratch:
        sheets.book(*KNOWN).save(path := Path(scratch, "known.xlsx"))
        compare({path: {("S", row, 11): x for row, x in enumerate(KNOWN.values(), sheets.FIRST_ROW)}})


if __name__ == "__main__":
    main(sys.argv[1])
