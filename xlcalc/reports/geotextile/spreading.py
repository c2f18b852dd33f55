"""The loads' spread down to each layer: the method, and a list of the layers that each load reaches."""

from xlcalc.reports.geotextile.conditions import Conditions
from xlcalc.reports.kit.expr import Expr, Value, call, if_, least, rounded, xl
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Rows
from xlcalc.reports.wall.figures import Figures

_FAR = 1_000_000  # m: where an unused load starts, so that it reaches no layer
_REACH_DIGITS = 6
_LISTED = {False: 160, True: 80}  # rows, in the normal and the seismic case


def explain_spreading(page: Page, figures: Figures) -> None:
    with page.only_if(page.book.count("load_q") > 0):
        page.text(
            "荷重は載荷面から水平 1：鉛直 2 の勾配で両側へ広がり、壁面に達したらそこで止まるものとする。"
            "広がりの壁面側の端が、法尻と着目点を結ぶ直線に届いた段にだけ、その荷重を加える（次の 3 番目の式）。"
        )
        page.formula("qi", ("q・BL", "BLi"), "　　qLi ＝ Σqi")
        page.formula("BLi", "BL ＋ (zy2 ＋ hi)／2 ＋ min{(zy1 ＋ hi)／2, Bx ＋ n・hi}")
        page.line("Bx － (zy1 ＋ hi)／2 ≦ Lsmax － (Lsmax ＋ n・H)・hi／H", column=3)
        page.where(
            ("qLi", "i 段目に作用する上載荷重の合計", "kN/m²"),
            ("BLi", "i 段目の深さでの荷重の分布幅", "m"),
            ("hi", "補強土天端から i 段目までの深さ", "m"),
            ("q, BL", "荷重強度と載荷幅（§1.1.3）", ""),
            ("Bx", "法肩から載荷開始位置までの距離（§1.1.3）", "m"),
            ("zy1, zy2", "載荷の開始位置と終了位置での上載盛土の高さ（§1.1.3）", "m"),
        )
        figures.near(page, "spread", "荷重の広がり")


class Spreading:
    """In the seismic case only dead loads act."""

    def __init__(self, page: Page, given: Conditions, Lsmax: Value, seismic: bool) -> None:
        book, H = page.book, page.book["H"]
        self.page, self.seismic, self.depth = page, seismic, book.column("layer_depth")
        acts = [kind.equals("dead") if seismic else kind.is_given for kind in book.column("load_kind").cells]
        self._any = call("OR", *acts)
        start, end, q = (book.column(f"load_{name}") for name in ("start", "end", "q"))
        # Each load's edges, moved down their 1:2 slopes to the level of the crest.
        self._left = book.work_column(
            [if_(on, start[k] - given.zy1[k] / 2, _FAR) for k, on in enumerate(acts)]
        )
        self._right = book.work_column(
            [if_(on, end[k] + given.zy2[k] / 2, 2 * _FAR) for k, on in enumerate(acts)]
        )
        self._force = book.work_column([if_(on, q[k] * given.BL[k], 0) for k, on in enumerate(acts)])
        # The toe-to-focus line, moved up each layer's 1:2 slope to the same level.
        self._limits = book.work_column(
            [
                if_(h.is_blank, -_FAR, Lsmax - (Lsmax + book["n"] * H) * h / H + h / 2)
                for h in self.depth.cells
            ]
        )

    def on_layer(self, i: int) -> Expr:
        """qLi, over all loads at once. Within SUMPRODUCT, min(a, b) has to be (a + b - |a - b|)/2."""
        h, left = self.depth[i], self._left.range
        free, at_face = h / 2 - left, self.page.book["n"] * h
        width = rounded(self._right.range + h / 2 + (free + at_face - call("ABS", free - at_face)) / 2, 3)
        pressure = call("ROUND", self._force.range / width, 3)
        return call("SUMPRODUCT", _reaches(left, self._limits[i]) * pressure)

    def write(self) -> None:
        page, book, listed = self.page, self.page.book, _LISTED[self.seismic]
        loads, case = ("死荷重", "地震時") if self.seismic else ("上載荷重", "常時")
        # The condition is linear in depth, so a load reaches a run of layers that starts at the top or ends at the foot.
        counts = [
            book.work(call("SUMPRODUCT", _reaches(left, self._limits.range) * 1), digits=0)
            for left in self._left.cells
        ]
        ends = book.work_column([if_(book.ok, call("SUM", *counts[: k + 1]), 0) for k in range(len(counts))])
        last_layers = [
            if_(_reaches(left, self._limits[0]), count, book.count("layer_depth"))
            for left, count in zip(self._left.cells, counts, strict=True)
        ]
        shifts = book.work_column([last - end for last, end in zip(last_layers, ends.cells, strict=True)])
        total = ends.cells[-1].about("", digits=0)
        with page.only_if(total.equals(0)):
            page.line(
                "　",
                if_(self._any, "荷重の広がりが直線に届く段はない", f"{loads}はない"),
                "ので、各段の上載荷重は 0 である。",
                column=1,
            )
            page.gap()
        with page.only_if(total > 0):
            table = Rows(page, listed, least(total, listed), f"{loads}の算出一覧表（{case}）")
            k = table.column(
                "荷重", "", "", lambda r: call("COUNTIF", ends.range, f"<={r}") + 1, '"q"0', 2, centred=True
            )
            i = table.column("段", "i", "", lambda r: shifts.pick(k[r]) + (r + 1), "0", 2, centred=True)
            h = table.column("深さ", "hi", "m", lambda r: self.depth.pick(i[r]), "0.000", 2)

            def width(r: int) -> Expr:
                free = h[r] / 2 - self._left.pick(k[r])
                return self._right.pick(k[r]) + h[r] / 2 + least(free, book["n"] * h[r])

            BLi = table.column("分布幅", "BLi", "m", width, span=3)
            table.column("段に働く荷重", "qi", "kN/m²", lambda r: self._force.pick(k[r]) / BLi[r], span=3)
            page.note("荷重の広がりが直線に届く段だけを示す。")
            with page.only_if(total > listed):
                page.line(
                    "※ 全 ",
                    total,
                    f" 行のうち {listed} 行を示した。残りも同じ式で求め、各段の上載荷重に含めている。",
                    column=1,
                )


def _reaches(left: Expr, limit: Expr) -> Expr:
    return xl(f"ROUND({{}}-{{}},{_REACH_DIGITS})<=0", left, limit)
