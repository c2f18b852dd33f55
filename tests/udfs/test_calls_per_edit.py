import re

import pytest

from tests.recalculation import calls_after
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.templates import template_path
from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.xlsx.package import Package

VOLATILE = re.compile(r"(CELL|INFO|NOW|RAND\w*|TODAY)\(")


@pytest.mark.parametrize("kind", KINDS)
def test_editing_the_cover_runs_no_search(kind):
    book = Evaluation(Package.open(template_path(kind)))
    assert not list(filter(VOLATILE.fullmatch, book.words))
    cover = [name for name, field in form_of(kind).fields.items() if field.presentation]
    assert "in_site" in cover
    assert [call.function for call in calls_after(book, *cover)] == ["GEO_COVER"]


def test_editing_the_soil_does():
    book = Evaluation(Package.open(template_path("terre_armee")))
    assert {"GEO_INPUTS", "GEO_WALL_CIRCLE"} <= {call.function for call in calls_after(book, "in_phi")}
