"""A template that stays loaded must keep nothing of the report before."""

import pytest

import xlcalc
from tests.helpers import case
from xlcalc.book.loaded import report_of
from xlcalc.inputs.check import check
from xlcalc.inputs.kinds import form_of
from xlcalc.xlsx.package import Package


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        (case("geotextile_full", site="前の現場", remarks="前の備考", first_page=41), case("geotextile")),
        (case("terre_armee"), case("terre_armee_full")),
        (case("mattress", q=400, site="前の現場"), case("mattress")),
    ],
    ids=["geotextile", "terre_armee", "mattress"],
)
def test_a_report_from_a_used_template_is_the_one_that_build_writes(tmp_path, earlier, later):
    form = form_of(later["kind"])
    report_of(form, check(form, earlier["inputs"]))
    data, result = report_of(form, check(form, later["inputs"]))
    built = xlcalc.build(later, tmp_path / "a.xlsx")
    ours, fresh = Package(data), Package.open(built.path)
    assert result.outputs == built.outputs
    assert list(ours.parts) == list(fresh.parts)
    assert [part for part in ours.parts if content(ours, part) != content(fresh, part)] == []


def content(package, part):
    """Apart from the order of attributes."""
    return [(element.tag, dict(element.attrib), element.text or "") for element in package.tree(part).iter()]
