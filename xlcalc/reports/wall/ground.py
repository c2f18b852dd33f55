"""The soils in, behind, above and below the reinforced block."""

from dataclasses import dataclass

from xlcalc.inputs.foundation import STRATA
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Term, Value, all_of, or_else, rounded
from xlcalc.reports.wall.outline import Outline


@dataclass(frozen=True)
class Body:
    """The reinforced soil and its `count` layers. `sheet` is (μ, adhesion) on a continuous sheet."""

    gamma: Value
    phi: Value
    c: Value
    count: Value
    sheet: tuple[Value, Value] | None = None


class Ground:
    """`applies` says, by name, whether external and overall stability are checked."""

    def __init__(self, book: Book, outline: Outline, body: Body) -> None:
        def given(name: str, blank: Term) -> Value:
            return book.work(book[name].at(or_else(book[name], blank).formula))

        self.book, self.outline, self.body, self.site = book, outline, body, outline.site
        self.L = self.site["base"].about("L", "補強領域の底面の幅", "m")
        self.kh = book.work(rounded(book["kh_factor"] * book["kh"], 3).about("kh", "設計水平震度（ν・kh）"))
        self.back_gamma, self.back_phi = given("back_gamma", body.gamma), given("back_phi", body.phi)
        self.back_c, self.Df = given("back_c", 0), given("Df", 0)
        self.fill = given("gamma_fill", body.gamma), given("phi_fill", body.phi), given("c_fill", body.c)
        self.count = book.count("ground_gamma")
        self.thickness, self.gamma, self.phi, self.c = (
            book.column(f.name.removeprefix("in_")) for f in STRATA.fields
        )
        self.founded = self.count > 0
        self.applies: dict[str, Expr] = {
            name: book.work(all_of(self.founded, book[f"check_{name}"].equals("on")))
            for name in ("external", "overall")
        }
