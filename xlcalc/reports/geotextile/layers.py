"""The sections that each load case repeats: qd, load spreading, the tension check and the length check."""

from dataclasses import dataclass

from xlcalc.inputs.geotextile import CHECKS
from xlcalc.methods.rounding import GREATEST
from xlcalc.reports.geotextile.circles import Demand
from xlcalc.reports.geotextile.conditions import Conditions
from xlcalc.reports.geotextile.outline import SlopeOutline
from xlcalc.reports.geotextile.spreading import Spreading, explain_spreading
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import (
    Expr,
    Value,
    all_of,
    any_of,
    call,
    greatest,
    if_,
    least,
    or_else,
    phrase,
    rounded,
    sqrt,
    tan,
)
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import DASH, Rows
from xlcalc.reports.kit.verdicts import Check, governing, layer_check, ratio
from xlcalc.reports.wall.water import effective_stress, write_water


@dataclass(frozen=True)
class _Tension:
    sigma_v: Column
    T: Column
    check: Check
    gaps: Column
    TA: Column
    ratios: Column
    verdicts: Column


class LayerSections:
    def __init__(self, page: Page, outline: SlopeOutline, conditions: Conditions, demand: Demand) -> None:
        self.page, self.book, self.outline = page, page.book, outline
        self.conditions, self.demand, self.search = conditions, demand, demand.search
        self.seismic, self.suffix = demand.search.seismic, demand.search.suffix
        self.case = "地震時" if self.seismic else "常時"
        self.depth, self.count = self.book.column("layer_depth"), self.book.count("layer_depth")
        self.Lsmax = self.book.work(
            self.search["Lsmax"].at(rounded(self.search["Lsmax"], 3).formula), f"out_Lsmax{self.suffix}"
        )

    def write(self, fill: str, tension: str, length: str, loads: str = "") -> list[Check]:
        """The arguments are the sections' numbers. The seismic case has none for loads."""
        page = self.page
        page.heading(f"{fill} 上載盛土荷重 qd の算出", 3)
        qd = self._fill()
        spread = Spreading(page, self.conditions, self.Lsmax, self.seismic)
        if loads:
            page.heading(f"{loads} 活荷重またはその他の荷重 qLi の算出", 3)
            explain_spreading(page, self.outline.figures)
            spread.write()
        page.heading(f"{tension} ジオテキスタイルの引張強さの照査", 3)
        if not loads:
            page.text(
                "地震時には活荷重を載せない。死荷重は、地震時の着目点を用いて §1.2.3 の方法で各段に配分する。"
            )
            spread.write()
        pulled = self.tension = self._tension(qd, spread)
        page.heading(f"{length} ジオテキスタイルの敷設長の算出", 3)
        return [pulled.check, self._length(pulled)]

    def _table(self, title: str) -> tuple[Rows, Column]:
        table = Rows(self.page, len(self.depth.cells), self.count, f"{title}（{self.case}）")
        table.numbers()
        return table, table.show(self.depth, "深さ")

    def _fill(self) -> Value:
        page, book, outline = self.page, self.book, self.outline
        cover = rounded(outline.fill_height(self.Lsmax), 3).about("H2", "荷重換算高さ", "m")
        H2 = book.work(cover, f"out_H2{self.suffix}")
        gamma = book["gamma_fill"].at(or_else(book["gamma_fill"], book["gamma"]).formula)
        filled, sloping = (
            any_of(outline.surveyed, outline.H1 > 0),
            all_of(call("NOT", outline.surveyed), outline.n1 > 0),
        )
        with page.only_if(call("NOT", filled)):
            page.text("上載盛土はない（qd = 0）。")
        with page.only_if(filled):
            page.text(
                "法肩から Lsmax 離れた点を着目点とし、その真上の盛土の厚さ H2 を、補強土天端に一様に載る荷重 qd に置き換える。"
            )
            with page.only_if(sloping):
                page.equation("H2", outline.fill_height(self.Lsmax), "m")
                page.where(self.Lsmax, outline.berm, outline.n1, outline.H1)
            with page.only_if(call("NOT", sloping)):
                page.stated(H2)
                page.where(self.Lsmax, ("H2", "地表面の形から読み取った盛土の厚さ", "m"))
            qd = page.equation("qd", gamma * H2, "kN/m²", label="上載盛土荷重")
            outline.figures.near(
                page, "cover", f"上載盛土の換算（{self.case}、単位 m）", self.suffix, loads=False
            )
        return book.work(qd.at(if_(filled, qd, 0).formula), f"out_qd{self.suffix}")

    def _tension(self, qd: Value, spread: Spreading) -> _Tension:
        page, book, KG, dt = self.page, self.book, self.demand.KG, self.demand.dt
        strength, strengths = ("TAE", self.conditions.TAE) if self.seismic else ("TA", self.conditions.TA)

        def force(v: Value, sigma_v: Value, qL: Value) -> Expr:
            return v * KG * (sigma_v + qL) if dt is None else v * (KG * (sigma_v + qL) + dt)

        def carried(i: int) -> Expr:
            last = i + 1 == len(depth.cells)
            lower = (
                book["H"] if last else if_(depth[i + 1].is_blank, book["H"], (depth[i] + depth[i + 1]) / 2)
            )
            return lower - (depth[i - 1] + depth[i]) / 2 if i else lower

        page.text(
            f"各段が受け持つ高さ vi に働く土圧を引張力 Ti とし、設計引張強さ {strength} 以下であることを確かめる。"
        )
        page.formula(
            "Ti", ("vi・{KG'・(σvi ＋ qLi) ＋ Δt}" if dt else "vi・KG・(σvi ＋ qLi)") + f" ≦ {strength}"
        )
        page.formula("σvi", "γ1・hi ＋ qd")
        page.where(
            ("vi", "分担高さ（上下の段との中間まで。両端の段は天端・底面まで）", "m"),
            ("Vi", "敷設間隔", "m"), ("σvi", "i 段目の鉛直応力", "kN/m²"), KG, *([dt] if dt else []), book["gamma"], qd,
        )  # fmt: skip
        table, depth = self._table("引張強さの照査一覧表")
        gaps = table.column("敷設間隔", "Vi", "m", lambda i: depth[i] - depth[i - 1] if i else depth[i])
        v = table.column("分担高さ", "vi", "m", carried, name="" if self.seismic else "out_v")
        sigma_v = table.column("鉛直応力", "σvi", "kN/m²", lambda i: book["gamma"] * depth[i] + qd)
        qL = table.column(
            "上載荷重",
            "qLi",
            "kN/m²",
            spread.on_layer,
            name=f"out_qL{self.suffix}",
        )
        T = table.column(
            "引張力", "Ti", "kN/m", lambda i: force(v[i], sigma_v[i], qL[i]), name=f"out_T{self.suffix}"
        )
        material = table.column("材料", "No", "", book.column("layer_material").cells, "0", centred=True)
        names = book.column("material_name")
        table.column("規格", "", "", lambda i: names.pick(material[i]), "General")
        TA = table.column(
            "引張強さ",
            strength,
            "kN/m",
            lambda i: strengths.pick(material[i]),
            "0.0",
            name=f"out_TA{self.suffix}",
        )
        ratios = table.column("照査値", f"Ti/{strength}", "", lambda i: ratio(T[i], TA[i]), "0.000")
        verdicts = table.verdict(
            lambda i: all_of(TA[i] > 0, T[i] <= TA[i]), f"out_tension_verdict{self.suffix}"
        )

        k = governing(book, ratios)
        page.block()
        page.line("　照査値が最大の第 ", k, " 段について、数値を代入して示す。", column=1)
        page.hold()
        worst = page.equation("Ti", force(v.pick(k), sigma_v.pick(k), qL.pick(k)), "kN/m")
        figures = ("第 ", k, " 段：Ti = ", T.pick(k), f" ≦ {strength} = ", TA.pick(k), " kN/m")
        check = layer_check(
            book, CHECKS["tension"], self.case, verdicts, self.count, ratios, f"tension{self.suffix}", *figures
        )  # fmt: skip
        page.compared(worst, "≦", TA.pick(k), check.verdict, "設計引張強さとの比較")
        self.outline.figures.tension(
            page, self.suffix, "引張力 Ti", f"引張強さ {strength}", "kN/m", "深さ hi"
        )
        return _Tension(sigma_v, T, check, gaps, TA, ratios, verdicts)

    def _length(self, pulled: _Tension) -> Check:
        page, book, Xc, Yc = self.page, self.book, self.search["Xc"], self.search["Yc"]
        Fs, c, tested = book[f"Fs_pull{self.suffix}"], self.conditions.c, book["phi_star"].is_given

        def estimated(T: Value, sigma_v: Value) -> Expr:
            return Fs * T / (2 * (book["alpha1"] * c + book["alpha2"] * sigma_v * tan(book["phi"])))

        def measured(T: Value, sigma_v: Value) -> Expr:
            return Fs * T / (2 * (book["c_star"] + sigma_v * tan(book["phi_star"])))

        def to_arc(i: int) -> Expr:
            y = book["H"] - depth[i]
            return greatest(Xc + sqrt(Xc**2 + y * (2 * Yc - y)) - book["n"] * y, 0)

        page.text(
            f"必要敷設長 Li は、壁面から {self.search.symbol} の円弧までの水平距離 Lsi に、引抜けに必要な定着長 Lei を加え、"
            "0.1 m 単位に切り上げる。採用する敷設長 L は Li 以上とし、制限長があればそれ以下とする。"
        )
        page.formula("Li", "max{Lsi ＋ max(Lei, Lemin), Lmin}")
        page.formula("Lsi", "Xc ＋ √{Xc² ＋ yi・(2Yc － yi)} － n・yi　　　yi ＝ H － hi")
        with page.only_if(call("NOT", tested)):
            page.formula("Lei", ("Fs・Ti", "2・(α1・c1 ＋ α2・σvi'・tanφ1)"))
        with page.only_if(tested):
            page.formula("Lei", ("Fs・Ti", "2・(c* ＋ σvi'・tanφ*)"), "　（引抜き試験値による）")
        page.where(Fs, book["Le_min"], book["L_min"], ("σvi'", "i 段目の有効鉛直応力", "kN/m²"))
        water = write_water(page, self.outline)

        def gripping(i: int) -> Expr:
            return effective_stress(pulled.sigma_v[i], water, book["H"] - depth[i])

        table, depth = self._table("敷設長の照査一覧表")
        sigma_v, T = table.column("有効応力", "σvi'", "kN/m²", gripping), table.show(pulled.T, "引張力")
        Ls = table.column("円弧まで", "Lsi", "m", to_arc, name=f"out_Ls{self.suffix}")
        needed = table.column(
            "計算値",
            "Lei",
            "m",
            lambda i: if_(tested, measured(T[i], sigma_v[i]), estimated(T[i], sigma_v[i])),
        )
        Le = table.column(
            "定着長",
            "Lei",
            "m",
            lambda i: greatest(needed[i], book["Le_min"]),
            "0.000",
            name=f"out_Le{self.suffix}",
        )
        L_req = table.column(
            "必要長",
            "Li",
            "m",
            lambda i: rounded(greatest(Ls[i] + Le[i], book["L_min"]), 1, "ROUNDUP"),
            "0.000",
            name=f"out_L_req{self.suffix}",
        )
        L, limits = table.show(book.column("layer_length"), "採用長"), book.column("layer_limit")
        limit = table.column(
            "制限長", "", "m", lambda i: or_else(limits[i], or_else(book["L_limit"], DASH)), "0.000"
        )
        over = [if_(call("ISNUMBER", limit[i]), L[i] / limit[i], 0) for i in range(len(L.cells))]
        ratios = table.column(
            "照査値",
            "Li/L",
            "",
            lambda i: least(greatest(L_req[i] / L[i], if_(over[i] > 1, over[i], 0)), GREATEST),
            how="ROUNDUP",
        )
        verdicts = table.verdict(
            lambda i: all_of(L_req[i] <= L[i], over[i] <= 1), f"out_length_verdict{self.suffix}"
        )

        self.L_req, self.length_verdicts = L_req, verdicts
        k = governing(book, ratios)
        page.block()
        page.line("　照査値が最大の第 ", k, " 段について、定着長の式に数値を代入して示す。", column=1)
        for applies, formula in ((call("NOT", tested), estimated), (tested, measured)):
            page.hold()
            with page.only_if(applies):
                page.equation("Lei", formula(T.pick(k), sigma_v.pick(k)), "m")
        figures = ("第 ", k, " 段：Li = ", L_req.pick(k), " ≦ L = ", L.pick(k), " m")
        check = layer_check(
            book, CHECKS["length"], self.case, verdicts, self.count, ratios, f"length{self.suffix}", *figures
        )
        too_long = if_(call("ISNUMBER", limit.pick(k)), L.pick(k) > limit.pick(k), call("FALSE"))
        meaning = if_(too_long, phrase("採用長が制限長 ", limit.pick(k), " m を超える"), "採用長との比較")
        page.compared(L_req.pick(k), "≦", L.pick(k), check.verdict, meaning)
        self.outline.figures.near(
            page, "layout", f"補強材の配置と円弧すべり線（{self.case}、単位 m）", self.suffix
        )
        return check
