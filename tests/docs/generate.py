"""python -m tests.docs.generate writes what the docs take from the code."""

import re

from tests.docs.tables import TABLES
from tests.helpers import ROOT
from xlcalc.reports.reference import functions_page, inputs_page


def verification_page():
    text = (ROOT / "docs/verification.md").read_text(encoding="utf-8")
    return re.sub(
        r"<!-- (\w+) -->\n.*?<!-- end -->",
        lambda m: f"<!-- {m[1]} -->\n\n{TABLES[m[1]]()}\n\n<!-- end -->",
        text,
        flags=re.S,
    )


PAGES = {"functions.md": functions_page, "inputs.md": inputs_page, "verification.md": verification_page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (ROOT / "docs" / name).write_bytes(page().encode())
