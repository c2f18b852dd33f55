"""The Terre Armée wall's outline. The origin is the back of the panel, at its foot."""

from xlcalc.inputs.terre_armee import EVERYWHERE
from xlcalc.methods.terre_armee import MOST_ROWS
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import greatest, if_, or_else, rounded, term
from xlcalc.reports.wall.outline import LIVE, SNOW, Load, Outline


class PanelOutline(Outline):
    def __init__(self, book: Book) -> None:
        H = book.work(rounded(book["Hw"] + book["Ht"], 3).about("H", "全壁高", "m"))
        self.Bb = book.work(book["Bb"].at(or_else(book["Bb"], 0).formula))
        berm = book.work(
            greatest(or_else(book["Bt"], 0) - book["Tw"], 0).about(
                "Bt'", "壁背面から法尻までの幅 Bt － Tw", "m"
            )
        )
        n1 = book.work(if_(or_else(book["H1"], 0) > 0, self.Bb / book["H1"], 0).about("n1"))
        self.loaded = book.work(book["load_q"] > 0)
        self.w = book.work(book["snow_q"].at(or_else(book["snow_q"], 0).formula))
        live = (book["load_q"], book["load_XL"] - book["Tw"], book["load_XR"] - book["Tw"])
        # A table of loads has no gaps, so the snow moves up when there is no live load.
        snow, snowy = (self.w, term(0), term(EVERYWHERE)), self.w > 0
        first = [book.work(if_(self.loaded, a, if_(snowy, b))) for a, b in zip(live, snow, strict=True)]
        second = [book.work(if_(self.loaded, if_(snowy, b))) for b in snow]
        loads = [
            Load(first[0], first[1], first[2], if_(self.loaded, LIVE, SNOW)),
            Load(second[0], second[1], second[2], SNOW),
        ]
        super().__init__(book, H, book.work(term(0)), n1, berm, loads, MOST_ROWS)
