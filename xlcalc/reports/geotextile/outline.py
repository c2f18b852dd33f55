"""The geotextile wall's outline, from its inputs."""

from xlcalc.methods.geotextile.wall import MOST_LAYERS
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import if_, or_else
from xlcalc.reports.wall.outline import DEAD, LIVE, Load, Outline


class SlopeOutline(Outline):
    def __init__(self, book: Book) -> None:
        n1, berm = (book.work(book[k].at(or_else(book[k], 0).formula)) for k in ("n1", "berm"))
        columns = zip(
            *(book.column(f"load_{name}").cells for name in ("q", "start", "end", "kind")), strict=True
        )
        loads = [Load(q, start, end, if_(kind.equals("dead"), DEAD, LIVE)) for q, start, end, kind in columns]
        super().__init__(book, book["H"], book["n"], n1, berm, loads, MOST_LAYERS)
        self.layers = [
            (self.H - h, L)
            for h, L in zip(book.column("layer_depth").cells, book.column("layer_length").cells, strict=True)
        ]
