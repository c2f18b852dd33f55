"""The soils in, behind and below the reinforced block."""

from dataclasses import dataclass

from xlcalc.inputs.foundation import STRATA
from xlcalc.reports.kit.book import Book, Column
from xlcalc.reports.kit.expr import Expr, Value, or_else, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Rows
from xlcalc.reports.wall.outline import Outline


@dataclass(frozen=True)
class Body:
    """The reinforced soil. `shortest` is the least length of the `count` layers."""

    gamma: Value
    phi: Value
    c: Value
    gamma_fill: Value
    shortest: Expr
    count: Value


class Ground:
    def __init__(self, book: Book, outline: Outline, body: Body) -> None:
        self.book, self.outline, self.body = book, outline, body
        self.L = book.work(rounded(body.shortest, 3).about("L", "補強領域の幅", "m"))
        self.kh = book.work(rounded(book["kh_factor"] * book["kh"], 3).about("kh", "設計水平震度（ν・kh）"))
        self.back_gamma, self.back_phi, self.back_c, self.Df = (
            book.work(book[name].at(or_else(book[name], blank).formula))
            for name, blank in (("back_gamma", body.gamma), ("back_phi", body.phi), ("back_c", 0), ("Df", 0))
        )
        self.count = book.count("ground_thickness")
        self.thickness, self.gamma, self.phi, self.c = (
            book.column(f.name.removeprefix("in_")) for f in STRATA.fields
        )

    def strata_table(self, page: Page, indent: int = 0) -> tuple[Rows, Column]:
        """The table, with room for more columns, and the depth of each stratum's top."""
        table = Rows(page, STRATA.capacity, self.count, "基礎地盤", indent)
        table.numbers("層", "No")
        table.show(self.thickness, "層厚")
        tops = table.column(
            "上面深さ", "", "m", lambda i: sum(self.thickness.cells[1:i], self.thickness[0]) if i else 0
        )
        for column, label in ((self.gamma, "単位重量"), (self.phi, "抵抗角"), (self.c, "粘着力")):
            table.show(column, label)
        return table, tops
