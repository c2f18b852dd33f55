"""The bearing of each stratum under the block, on level ground and near a slope."""

from collections.abc import Sequence

from xlcalc.functions.wall_site import BEDS
from xlcalc.inputs.foundation import CASES, STRATA
from xlcalc.methods.bearing import estimated_factors as factors_at
from xlcalc.methods.rounding import GREATEST
from xlcalc.methods.stability.foundation import SPREAD
from xlcalc.methods.stability.section import GAMMA_WATER
from xlcalc.reports.kit.bearing import estimated_factors
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import (
    Expr,
    Value,
    all_of,
    call,
    greatest,
    if_,
    least,
    rounded,
    tan,
    term,
)
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Rows
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.outline import wall_call

COMBINATIONS = ("① 変動荷重なし", "② 変動荷重あり")
_ROWS = [(k, i) for k in (0, 1) for i in range(STRATA.capacity)]  # combination and stratum


def write_factors(page: Page, ground: Ground) -> list[Column]:
    """Nc, Nq and Nγ of each stratum."""
    table = Rows(page, STRATA.capacity, ground.count, "基礎地盤の支持力係数")
    table.numbers("層", "No")
    table.show(ground.phi, "せん断抵抗角", span=2)
    estimates = zip(*(estimated_factors(phi) for phi in ground.phi.cells), strict=True)
    factors = [
        table.column("支持力係数", name, "", cells, 2, span=3)
        for name, cells in zip(("Nc", "Nq", "Nγ"), estimates, strict=True)
    ]
    page.note(
        "支持力係数は推定値。Nq ＝ exp(π・tanφ)・tan²(45°＋φ/2)、Nc ＝ (Nq－1)/tanφ、Nγ ＝ 1.5(Nq－1)・tanφ。"
    )
    page.gap()
    return factors


def safety_factor(capacity: Expr, demand: Expr) -> Expr:
    return if_(
        capacity > 0,
        if_(demand > 0, rounded(least(capacity / demand, GREATEST), 3, "ROUNDDOWN"), GREATEST),
        0,
    )


class BearingTables:
    """Each table has a row per stratum under the base, and again for the variable loads if there are any."""

    def __init__(
        self, page: Page, ground: Ground, suffix: str, factors: Sequence[Column], varies: Expr
    ) -> None:
        self.page, self.book, self.ground = page, page.book, ground
        self.suffix, self.factors, self._varies = suffix, factors, varies
        found = self.book.array(
            wall_call(self.book, "GEO_WALL_BEDS", suffix), STRATA.capacity, len(BEDS), page.guard
        )
        self.beds = [dict(zip(BEDS, row, strict=True)) for row in found]

    def write(self, V: Column, H: Column, e: Sequence[Value], uplift: Value) -> Value:
        """Returns the least safety factor."""
        page, book, entered = self.page, self.book, self.book[f"qu{self.suffix}"]
        page.text(
            "鉛直力は有効幅 B' ＝ L － 2e（e が負なら L）に一様に働き、鉛直から 30° で広がって各層の上面に達するものとする。"
            "各層の上面で、増加する圧力 q を、その層がさらに支持できる極限の圧力 qu と比べる。揚圧力による軽減は見込まない。"
        )
        table = Rows(
            page, 2, title=f"有効幅と荷重の傾斜（{CASES[self.suffix]}）", printed=(None, self._varies)
        )
        table.column("組合せ", "", "", COMBINATIONS, "General", span=3)
        table.column("偏心量", "e", "m", e, "0.000", span=2)
        width = table.column(
            "有効幅", "B'", "m", lambda k: greatest(self.ground.L - 2 * greatest(e[k], 0), 0), span=2
        )
        load = table.column("鉛直力", "ΣV ＋ U", "kN/m", lambda k: V[k] + uplift, span=2)
        lean = table.column(
            "荷重の傾斜",
            "θ ＝ atan(ΣH/ΣV)",
            "°",
            lambda k: call("DEGREES", call("ATAN2", V[k], H[k])),
            2,
            span=3,
        )
        Bz, cohesive, frictional = self._on_level(width, lean)
        sloped = book.work(
            call("SUM", *(bed[f"beta{k}"] for bed in self.beds for k in (1, 2))) > 0, when=page.guard
        )
        with page.only_if(sloped):
            near = self._near_slope(Bz, cohesive, frictional)

        def typed(r: int) -> Expr:
            return all_of(entered.is_given, self.beds[_ROWS[r][1]]["first"].equals(1))

        table, names = self._table("各層の支持力の照査")
        q = table.column(
            "増加圧力",
            "q ＝ (ΣV＋U)/Bz",
            "kN/m²",
            lambda r: if_(Bz[r] > 0, load[_ROWS[r][0]] / Bz[r], 0),
            span=3,
        )
        qu = table.column(
            "極限支持力度", "qu", "kN/m²",
            lambda r: if_(typed(r), entered, if_(sloped, near[r], rounded(cohesive[r] + frictional[r], 3))), "0.000", span=3,
        )  # fmt: skip
        table.column(
            "qu の根拠", "", "", lambda r: if_(typed(r), "入力値・標準値", "推定値"), "General", span=2
        )
        each = table.column(
            "安全率",
            "Fs",
            "",
            lambda r: if_(width[_ROWS[r][0]] > 0, safety_factor(qu[r], q[r]), 0),
            "0.000",
            span=2,
        )
        worst = book.work(call("MIN", each.range), when=page.guard)
        r = book.work(call("MATCH", worst, each.range, 0), digits=0, when=page.guard)
        page.block()
        page.line("　安全率が最小となるのは、組合せ", names.pick(r), "である。", column=1)
        page.hold()
        shown = worst.shown_as(qu.pick(r).about("qu") / q.pick(r).about("q"))
        Fs = page.equation("Fs", shown, name=f"out_Fs_bearing{self.suffix}", how="ROUNDDOWN")
        with page.only_if(least(*width.cells) <= 0):
            page.note("合力が底面の外に出るので、Fs = 0 とする。")
        with page.only_if(all_of(entered.is_given, sloped)):
            page.warning(
                sloped, "入力した qu は斜面による低減をせずに用いている。斜面の影響を含む値か確認すること。"
            )
        return Fs

    def _table(self, title: str) -> tuple[Rows, Column]:
        def shown(r: int) -> Expr:
            k, i = _ROWS[r]
            return all_of(self.beds[i]["z"].is_given, self._varies) if k else self.beds[i]["z"].is_given

        table = Rows(self.page, len(_ROWS), title=f"{title}（{CASES[self.suffix]}）", shown=shown)
        names = [f"{COMBINATIONS[k][0]} 第{i + 1}層" for k, i in _ROWS]
        return table, table.column("組合せと層", "", "", names, "General", span=2)

    def _on_level(self, width: Column, lean: Column) -> tuple[Column, Column, Column]:
        page, ground, beds, (Nc, Nq, Ngamma) = self.page, self.ground, self.beds, self.factors
        page.formula("qu", "qu1 ＋ qu2　　　qu1 ＝ ic・c・Nc　　　Bz ＝ B' ＋ 2z・tan30°")
        page.formula("qu2", "ic・{γD・Df・Nq ＋ p0・(Nq － 1)} ＋ iγ・γ'・Bz・Nγ／2")
        page.formula("ic", "(1 － θ／90°)²　　　iγ ＝ (1 － θ／φ)²　（θ ≧ φ なら 0）")
        above = ground.site["gamma_cover"].about(
            "γD", "根入れ部の土の単位体積重量（底面に接する層の値）", "kN/m³", 2
        )
        page.where(above, ground.Df, ("c, φ", "その層の粘着力とせん断抵抗角", ""))
        table, _ = self._table("水平な地盤としての極限支持力度")
        theta, cover = [lean[k] for k, _ in _ROWS], ground.Df * above
        bed, phi = [beds[i] for _, i in _ROWS], [ground.phi[i] for _, i in _ROWS]
        z = table.column("深さ", "z", "m", lambda r: bed[r]["z"], "0.000")
        p0 = table.column("土被り圧", "p0", "kN/m²", lambda r: bed[r]["p0"], "0.000")
        Bz = table.column("分布幅", "Bz", "m", lambda r: width[_ROWS[r][0]] + 2 * z[r] * tan(SPREAD))

        def buoyant(r: int) -> Expr:
            return greatest(
                ground.gamma[_ROWS[r][1]]
                - GAMMA_WATER * greatest(1 - bed[r]["water"] / greatest(Bz[r], 1e-6), 0),
                0,
            )

        gamma = table.column("有効重量", "γ'", "kN/m³", buoyant, 2)
        ic = table.column("傾斜係数", "ic", "", lambda r: greatest(1 - theta[r] / 90, 0) ** 2)
        i_gamma = table.column(
            "傾斜係数", "iγ", "", lambda r: if_(theta[r] < phi[r], (1 - theta[r] / phi[r]) ** 2, 0)
        )

        def cohesive(r: int) -> Expr:
            return call("ROUND", ic[r] * ground.c[_ROWS[r][1]] * Nc[_ROWS[r][1]], 9)

        def frictional(r: int) -> Expr:
            i = _ROWS[r][1]
            return (
                ic[r] * (cover * Nq[i] + p0[r] * (Nq[i] - 1))
                + 0.5 * i_gamma[r] * gamma[r] * Bz[r] * Ngamma[i]
            )

        made = (
            table.column("粘着力の項", "qu1", "kN/m²", cohesive, span=2),
            table.column("摩擦の項", "qu2", "kN/m²", frictional, span=2),
        )
        page.note(
            "z と p0 は、底面の下でその層が最も浅い位置の深さと有効土被り圧。"
            "γ' は、層の上面から Bz 以内にある地下水の割合だけ浮力を引いた値（本計算書の取り決め）。"
        )
        page.gap()
        return Bz, *made

    def _near_slope(self, Bz: Column, cohesive: Column, frictional: Column) -> Column:
        page, ground = self.page, self.ground
        page.text(
            "前面の地盤が下っているので、斜面の肩にあるときの支持力度 que と水平な地盤の値とを、法尻から肩までの距離 b で補間する。"
        )
        page.formula("qu", "que ＋ (qu1 ＋ qu2 － que)・min{b／(R・Bz), 1}　　　que ＝ qu1・gc ＋ qu2・gq")
        page.formula("gq", "(1 － tanβ')²　　　gc ＝ max{gq － (1 － gq)／(Nc・tanφ), (π ＋ 2 － 2β')／Nc}")
        page.formula(
            "R",
            "tan(45° ＋ φ/2)・exp(π/2・tanφ)　　　β' ＝ " + ("β ＋ min(β, atan kh)" if self.suffix else "β"),
        )
        table, _ = self._table("斜面の近くの極限支持力度")
        phi, Nc = [ground.phi[i] for _, i in _ROWS], [self.factors[0][i] for _, i in _ROWS]
        shaking = call("DEGREES", call("ATAN", ground.kh)) if self.suffix else term(0)
        beta = table.column("斜面角", "β", "°", [self.beds[i][f"beta{k + 1}"] for k, i in _ROWS], "0.00")
        raised = table.column(
            "割増し後" if self.suffix else "斜面角", "β'", "°", lambda r: beta[r] + least(beta[r], shaking), 2
        )
        b = table.column("肩まで", "b", "m", [self.beds[i][f"b{k + 1}"] for k, i in _ROWS], "0.000")
        reach = table.column(
            "影響範囲",
            "R・Bz",
            "m",
            lambda r: tan(45 + phi[r] / 2) * call("EXP", call("PI") / 2 * tan(phi[r])) * Bz[r],
        )
        gq = table.column("斜面係数", "gq", "", lambda r: (1 - tan(least(raised[r], 45))) ** 2)

        def cohesion_factor(r: int) -> Expr:
            clay = greatest(factors_at(0.0).Nc - 2 * call("RADIANS", raised[r]), 0) / Nc[r]
            return greatest(gq[r] - (1 - gq[r]) / (Nc[r] * tan(greatest(phi[r], 1e-3))), clay)

        gc = table.column("斜面係数", "gc", "", cohesion_factor)
        edge = table.column(
            "肩での支持力度",
            "que",
            "kN/m²",
            lambda r: call("ROUND", cohesive[r] * gc[r] + frictional[r] * gq[r], 9),
            span=2,
        )

        def between(r: int) -> Expr:
            return edge[r] + (cohesive[r] + frictional[r] - edge[r]) * least(
                b[r] / greatest(reach[r], 1e-6), 1
            )

        qu = table.column("極限支持力度", "qu", "kN/m²", between, span=2)
        page.note(
            "β と b は、前面の地盤線で qu が最小となる位置の値で、β は水平距離 Bz/2 の間の傾き。補間の形は近畿地方整備局 設計便覧により、"
            "図表の代わりに Prandtl の R と Vesić の係数を用いる（本計算書の取り決め）。"
        )
        page.gap()
        return qu
