"""The thrust on a tall coping, which passes to the top row of strips."""

from xlcalc.reports.kit.expr import Expr, Value, call, greatest, least, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.wall.figures import Figures


class Coping:
    """Each case prints its lines only for a coping taller than a row, and returns what the top row gains."""

    def __init__(self, page: Page, K: Value, qd: Value, w: Value) -> None:
        book = page.book
        self.page, self.K, self.Ht, self.dH = page, K.about("K1"), book["Ht"], book["dH"]
        share = rounded(least(greatest(3 * (self.Ht / self.dH - 1), 0), 1), 3)
        self.share = book.work(share.about("η", "伝える割合 3(Ht／ΔH － 1)（0 以上 1 以下）"))
        half = book["gamma_fill"] * self.Ht / 2
        stress = rounded(greatest(qd - half, half) + w, 3)
        self.stress = book.work(stress.about("σc", "笠石の中央の高さでの鉛直応力", "kN/m²"))

    def normal(self, qL: Value, figures: Figures) -> Expr:
        with self.page.only_if(self.share > 0):
            self.page.text(
                "笠石が 1 段の高さ ΔH より高いので、笠石に働く土圧 Pc を最上段の土圧力に加えている（本計算書の取り決め）。"
            )
            Pc = self.page.equation(
                "Pc", self.share * self.K * self.Ht * (self.stress + qL.about("qL1")), "kN/m"
            )
            self.page.where(self.share, self.stress)
            figures.near(self.page, "coping", "笠石に働く土圧（常時、単位 m、kN/m）")
        return call("SUM", Pc)

    def seismic(self, dP: Value) -> Expr:
        with self.page.only_if(self.share > 0):
            self.page.text("最上段には、笠石に働く地震時の土圧 PcE を加えている。")
            thrust = self.K * self.Ht * self.stress + dP.about("ΔP1") * self.Ht / self.dH
            Pc = self.page.equation("PcE", self.share * thrust, "kN/m")
        return call("SUM", Pc)
