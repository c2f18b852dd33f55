"""The geotextile wall's 計算書."""

from xlcalc.reports.geotextile.circles import Searches, write_normal_search, write_seismic_search
from xlcalc.reports.geotextile.conditions import write_conditions
from xlcalc.reports.geotextile.figures import Drawings
from xlcalc.reports.geotextile.layers import LayerSections
from xlcalc.reports.geotextile.quantities import write_quantities
from xlcalc.reports.geotextile.slices import write_slice_tables
from xlcalc.reports.geotextile.summary import write_summary
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import call
from xlcalc.reports.kit.front import Front
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.verdicts import combined, settled
from xlcalc.reports.wall import write_stability
from xlcalc.reports.wall.ground import Body


def write(book: Book) -> None:
    page = Page(book, "計算書")
    front = Front(page)
    drawings = Drawings(book)

    page.heading("1. 内的安定計算", 1)
    conditions = write_conditions(page, drawings)
    searches = Searches(book, conditions.c)

    normal = write_normal_search(page, drawings, searches)
    sections = LayerSections(page, drawings, conditions, normal)
    checks = sections.write("1.2.2", "1.2.4", "1.2.5", loads="1.2.3")
    seismic = write_seismic_search(page, drawings, searches)
    checks += LayerSections(page, drawings, conditions, seismic).write("1.3.2", "1.3.3", "1.3.4")
    internal = settled(book, combined([check.verdict for check in checks]), "out_internal")

    annex = Page(book, "別紙")
    write_slice_tables(annex, searches, seismic.KG)
    shortest = call("MIN", book.column("layer_length").range)
    body = Body(book["gamma"], book["phi"], conditions.c, book["gamma"], shortest, book.count("layer_depth"))
    stability = write_stability(page, annex, drawings, body, 2)
    annex.finish()
    write_summary(
        front,
        searches,
        (normal, seismic),
        checks,
        internal,
        stability,
        write_quantities(page, 4),
        sections.layout,
    )
