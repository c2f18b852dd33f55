"""The copies of their data that charts carry, from which previews draw."""

from lxml import etree

from xlcalc.book.evaluation import Evaluation
from xlcalc.xlsx.package import Area, Element

_C = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def refresh_charts(evaluation: Evaluation) -> None:
    package = evaluation.package
    for part in package.parts:
        if part.startswith("xl/charts/chart") and part.endswith(".xml"):
            for reference in package.edit(part).iter(f"{_C}numRef", f"{_C}strRef"):
                area = Area.parse(reference.findtext(f"{_C}f") or "")
                if area and area.sheet in package.sheets and evaluation.is_known(area):
                    _refresh(reference, [value for row in evaluation.values(area) for value in row])


def _refresh(reference: Element, values: list[object]) -> None:
    numeric = reference.tag == f"{_C}numRef"
    tag = f"{_C}numCache" if numeric else f"{_C}strCache"
    format = reference.findtext(f"{tag}/{_C}formatCode")
    etree.strip_elements(reference, tag)
    cache = etree.Element(tag)
    reference.insert(1, cache)
    if numeric:
        etree.SubElement(cache, f"{_C}formatCode").text = format or "General"
    etree.SubElement(cache, f"{_C}ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if isinstance(value, int | float) or (value is not None and not numeric):
            point = etree.SubElement(cache, f"{_C}pt", idx=str(index))
            etree.SubElement(point, f"{_C}v").text = (
                f"{value:.15g}" if isinstance(value, float) else str(value)
            )
