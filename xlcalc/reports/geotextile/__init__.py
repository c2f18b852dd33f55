"""The geotextile wall's 計算書."""

from xlcalc.inputs.geotextile import CHECKS
from xlcalc.reports.geotextile.circles import Searches, write_normal_search, write_seismic_search
from xlcalc.reports.geotextile.conditions import write_conditions
from xlcalc.reports.geotextile.details import write_details
from xlcalc.reports.geotextile.layers import LayerSections
from xlcalc.reports.geotextile.outline import SlopeOutline
from xlcalc.reports.geotextile.quantities import write_quantities
from xlcalc.reports.geotextile.slices import write_slice_tables
from xlcalc.reports.geotextile.summary import write_summary
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Value, if_, rounded, tan
from xlcalc.reports.kit.front import Front
from xlcalc.reports.kit.page import Page
from xlcalc.reports.wall import write_stability
from xlcalc.reports.wall.ground import Body, Ground
from xlcalc.reports.wall.quantities import write_earthworks
from xlcalc.reports.wall.summary import Verdicts


def write(book: Book) -> None:
    page = Page(book, "計算書")
    front = Front(page)
    outline = SlopeOutline(book)

    page.heading("1. 内的安定計算", 1)
    conditions = write_conditions(page, outline)
    searches = Searches(book, conditions.c)

    normal = LayerSections(page, outline, conditions, write_normal_search(page, outline, searches))
    internal = normal.write("1.2.2", "1.2.4", "1.2.5", loads="1.2.3")
    seismic = LayerSections(page, outline, conditions, write_seismic_search(page, outline, searches))
    internal += seismic.write("1.3.2", "1.3.3", "1.3.4")
    internal += write_details(page, (normal, seismic))

    annex = Page(book, "別紙")
    write_slice_tables(annex, searches, seismic.demand.KG)
    body = Body(
        book["gamma"],
        book["phi"],
        conditions.c,
        book.count("layer_depth"),
        _sheet_friction(book, conditions.c),
    )
    ground = Ground(book, outline, body)
    verdicts = Verdicts(ground, CHECKS, internal, write_stability(page, annex, ground, 2))
    annex.finish()
    cost = write_quantities(page, 7)
    write_earthworks(page, outline)
    write_summary(front, searches, (normal, seismic), verdicts, cost)


def _sheet_friction(book: Book, c: Value) -> tuple[Value, Value]:
    tested = book["phi_star"].is_given
    mu = if_(tested, tan(book["phi_star"]), book["alpha2"] * tan(book["phi"]))
    adhesion = if_(tested, book["c_star"], book["alpha1"] * c)
    return (
        book.work(rounded(mu, 3).about("μs", "補強材に沿う摩擦係数")),
        book.work(rounded(adhesion, 3).about("cs", "補強材に沿う付着力", "kN/m²")),
    )
