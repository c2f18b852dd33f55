"""Calls between Excel and Python for one edit of the geotextile report, format 1 beside the present one."""

import re

from tests.helpers import ROOT
from tests.recalculation import calls_after
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.templates import template_path
from xlcalc.xlsx.package import Package

_INNER_BRACKETS = re.compile(r"(?<=[(,])\w[\w.]*\([^()]*\)")


def ranges_in(call):
    """The arguments that are references, which format 1's wrappers passed as Range objects."""
    text = re.sub(r'"[^"]*"', "0", call.formula.text[call.formula.text.index("GEO_") :])
    while (simpler := _INNER_BRACKETS.sub("0", text)) != text:
        text = simpler
    arguments = text[text.index("(") + 1 : text.index(")")].split(",")
    return sum(bool(re.fullmatch(r"(.+!)?[$A-Z]+\d+(:[$A-Z]+\d+)?|[a-z]\w+", given)) for given in arguments)


def figures():
    for title, path in (
        ("format 1", ROOT / "tests/fixtures/format_1/geotextile.xlsx"),
        ("now", template_path("geotextile")),
    ):
        book = Evaluation(Package.open(path))
        for name in ("in_site", "in_phi"):
            calls = calls_after(book, name)
            yield f"{title}, {name}", f"{len(calls)} calls with {sum(map(ranges_in, calls))} ranges"
