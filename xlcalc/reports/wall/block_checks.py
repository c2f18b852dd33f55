"""Sliding, overturning and bearing, from the table of forces on the block."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlcalc.inputs.foundation import CASES, EXTERNAL_CHECKS, STRATA
from xlcalc.methods.rounding import GREATEST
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
    or_else,
    phrase,
    rounded,
    tan,
)
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import DASH, Quantities, Rows, dashed
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.ground import Ground

_COMBINATIONS = ("① 変動荷重なし", "② 変動荷重あり")


@dataclass(frozen=True)
class Foundation:
    """`friction` is (μ, cB) below the base and above it; the columns have a row per stratum."""

    friction: Sequence[tuple[Value, Value]]
    tops: Column
    factors: Sequence[Column]


def write_foundation(page: Page, ground: Ground) -> Foundation:
    book, body = page.book, ground.body
    table = Quantities(page)
    for quantity in (
        ground.back_gamma,
        ground.back_phi,
        ground.back_c,
        ground.Df,
        dashed(book["water_depth"]),
    ):
        table.add(quantity)
    mu = or_else(book["mu"], rounded(tan(ground.phi[0]), 3)).about("μ", "底面の摩擦係数（基礎地盤側）")
    below = table.add(mu, if_(book["mu"].is_blank, "第1層の tanφ", "入力値"))
    below_c = table.add(or_else(book["cB"], 0).about("cB", "底面の付着力（基礎地盤側）", "kN/m²", "0.0##"))
    above = table.add(rounded(tan(body.phi), 3).about("μ'", "底面の摩擦係数（盛土材側）"), "盛土材の tanφ")
    above_c = table.add(body.c.about("cB'", "底面の付着力（盛土材側）", "kN/m²", "0.0##"))
    page.gap()
    strata, tops = ground.strata_table(page, indent=1)
    estimates = zip(*(estimated_factors(phi) for phi in ground.phi.cells), strict=True)
    factors = [
        strata.column("支持力係数", name, "", cells, 2)
        for name, cells in zip(("Nc", "Nq", "Nγ"), estimates, strict=True)
    ]
    page.note(
        "支持力係数は推定値。Nq ＝ exp(π・tanφ)・tan²(45°＋φ/2)、Nc ＝ (Nq－1)/tanφ、Nγ ＝ 1.5(Nq－1)・tanφ。"
    )
    page.gap()
    return Foundation([(below, below_c), (above, above_c)], tops, factors)


class BlockChecks:
    """`forces` are the columns V, H, V·x and H·y, whose last row is the variable load."""

    def __init__(
        self,
        page: Page,
        ground: Ground,
        foundation: Foundation,
        suffix: str,
        applies: Expr,
        forces: Sequence[Column],
    ) -> None:
        self.page, self.book, self.ground, self.foundation = page, page.book, ground, foundation
        self.suffix, self.applies = suffix, applies
        table = Rows(page, 2, title="作用力の合計")
        table.column("組合せ", "", "", _COMBINATIONS, "General", span=4)
        headers = (
            ("鉛直力", "ΣV", "kN/m"),
            ("水平力", "ΣH", "kN/m"),
            ("抵抗モーメント", "ΣMr", "kN・m/m"),
            ("転倒モーメント", "ΣMo", "kN・m/m"),
        )
        self.V, self.H, self.Mr, self.Mo = (
            table.column(*header, [call("SUM", *column.cells[:-1]), call("SUM", *column.cells)], span=2)
            for header, column in zip(headers, forces, strict=True)
        )

    def write(self, number: str) -> list[Check]:
        self.page.heading(f"{number}.3 滑動に対する照査", 3)
        sliding = self._sliding()
        self.page.heading(f"{number}.4 転倒に対する照査", 3)
        e, overturning = self._overturning()
        self.page.heading(f"{number}.5 支持力に対する照査", 3)
        return [sliding, overturning, self._bearing(e)]

    def _sliding(self) -> Check:
        page, L = self.page, self.ground.L
        page.text("底面のすぐ下（基礎地盤側）とすぐ上（盛土材側）のうち、抵抗の小さい方ですべるものとする。")
        resistances = [[cB * L + mu * self.V[i] for mu, cB in self.foundation.friction] for i in (0, 1)]
        each = [self.book.work(_factor(least(*resistances[i]), self.H[i]), when=page.guard) for i in (0, 1)]
        k = self._worse(each[1] < each[0])
        V, H = self.V.pick(k), self.H.pick(k)
        resistance = least(*(cB * L + mu * V for mu, cB in self.foundation.friction))
        Fs = page.equation(
            "Fs", least(*each).shown_as(resistance / H), name=f"out_Fs_sliding{self.suffix}", how="ROUNDDOWN"
        )
        return self._at_least("sliding", Fs)

    def _overturning(self) -> tuple[list[Value], Check]:
        page, L = self.page, self.ground.L
        page.text(
            "合力の作用点が底面の中央から壁面側へ偏る量 e を照査する。e が負のときは背面側に偏っており、転倒しない。"
        )
        each = [
            self.book.work(
                rounded(if_(self.V[i] > 0, L / 2 - (self.Mr[i] - self.Mo[i]) / self.V[i], GREATEST), 3),
                when=page.guard,
            )
            for i in (0, 1)
        ]
        k = self._worse(each[1] > each[0])
        shown = L / 2 - (self.Mr.pick(k) - self.Mo.pick(k)) / self.V.pick(k)
        e = page.equation("e", greatest(*each).shown_as(shown), "m", name=f"out_e{self.suffix}")
        divisor = self.book[f"e_divisor{self.suffix}"]
        allowed = self.book.work(rounded(L / divisor, 3), when=page.guard)
        detail = phrase("e = ", e, if_(e <= allowed, " ≦ ", " ＞ "), "L/", divisor, " = ", allowed, " m")
        return each, self._check("overturning", detail, ratio(greatest(e, 0), allowed))

    def _bearing(self, e: list[Value]) -> Check:
        page, book, L = self.page, self.book, self.ground.L
        page.text(
            "鉛直力が有効幅 B' ＝ L － 2e（e が負なら L）に一様に働くものとし、地盤反力度 q を極限支持力度 qu と比べる。"
        )
        table = Rows(page, 2, indent=1)
        table.column("組合せ", "", "", _COMBINATIONS, "General", span=3)
        table.column("偏心量", "e", "m", e, "0.000")
        width = table.column("有効幅", "B'", "m", lambda i: greatest(L - 2 * greatest(e[i], 0), 0))
        q = table.column(
            "地盤反力度", "q ＝ ΣV/B'", "kN/m²", lambda i: if_(width[i] > 0, self.V[i] / width[i], 0), span=2
        )
        lean = table.column(
            "荷重の傾斜",
            "θ ＝ atan(ΣH/ΣV)",
            "°",
            lambda i: call("DEGREES", call("ATAN2", self.V[i], self.H[i])),
            2,
            span=3,
        )
        entered = book[f"qu{self.suffix}"]
        with page.only_if(entered.is_blank):
            estimates = self._estimated(width, lean)
        with page.only_if(entered.is_given):
            page.line("極限支持力度は入力値 qu = ", entered, " kN/m² を用いる。", column=1)
        qu = book.work_column(
            [if_(page.guard, or_else(entered, call("MIN", column.range))) for column in estimates]
        )
        each = [book.work(if_(width[i] > 0, _factor(qu[i], q[i]), 0), when=page.guard) for i in (0, 1)]
        k = self._worse(each[1] < each[0])
        shown = qu.pick(k).about("qu") / q.pick(k).about("q")
        Fs = page.equation(
            "Fs", least(*each).shown_as(shown), name=f"out_Fs_bearing{self.suffix}", how="ROUNDDOWN"
        )
        page.warning(width.pick(k) <= 0, "合力が底面の外に出るので、Fs = 0 とする。")
        return self._at_least("bearing", Fs)

    def _estimated(self, width: Column, lean: Column) -> list[Column]:
        page, ground, water = self.page, self.ground, self.book["water_depth"]
        page.formula("qu", "ic・(c・Nc ＋ γ1・Df・Nq) ＋ iγ・γ'・B'・Nγ／2")
        page.formula("ic", "(1 － θ／90°)²　　　iγ ＝ (1 － θ／φ)²　（θ ≧ φ なら 0）")
        table = Rows(page, STRATA.capacity, ground.count, "極限支持力度の推定（①、②は組合せ）")
        table.numbers("層", "No")

        def columns(k: int) -> Column:
            mark, (Nc, Nq, Ngamma), tops = _COMBINATIONS[k][0], self.foundation.factors, self.foundation.tops
            wet = if_(water.is_blank, 0, if_(water < width[k], GAMMA_WATER, 0))
            gamma = table.column(mark, "γ'", "kN/m³", lambda i: greatest(ground.gamma[i] - wet, 0), "0.00")
            ic = table.column(mark, "ic", "", lambda i: greatest(1 - lean[k] / 90, 0) ** 2)
            i_gamma = table.column(
                mark, "iγ", "", lambda i: if_(lean[k] < ground.phi[i], (1 - lean[k] / ground.phi[i]) ** 2, 0)
            )

            def capacity(i: int) -> Expr:
                qu = (
                    ic[i] * (ground.c[i] * Nc[i] + ground.Df * ground.gamma[0] * Nq[i])
                    + 0.5 * i_gamma[i] * gamma[i] * width[k] * Ngamma[i]
                )
                return if_(all_of(tops[i] < width[k]), rounded(qu, 3), DASH) if i else rounded(qu, 3)

            return table.column(mark, "qu", "kN/m²", capacity, "0.000", span=2)

        made = [columns(k) for k in (0, 1)]
        page.note(
            "底面から B' 以内に現れる各層を、底面の直下にあるものとして計算し、最小値をとる（本計算書の取り決め）。"
            "γ1 は第1層の値。地下水位が B' 以内にあれば γ' は水中重量。"
        )
        page.gap()
        return made

    def _worse(self, second_is_worse: Expr) -> Value:
        k = self.book.work(if_(second_is_worse, 2, 1), digits=0, when=self.page.guard)
        self.page.line("不利な組合せ：", call("CHOOSE", k, *_COMBINATIONS), column=1)
        self.page.hold()
        return k

    def _at_least(self, name: str, Fs: Value) -> Check:
        required = self.book[f"Fs_{name}{self.suffix}"]
        return self._check(
            name, phrase("Fs = ", Fs, if_(Fs >= required, " ≧ ", " ＜ "), required), ratio(required, Fs)
        )

    def _check(self, name: str, detail: Expr, demand: Expr) -> Check:
        check = single_check(
            self.book,
            EXTERNAL_CHECKS[name],
            CASES[self.suffix],
            detail,
            demand,
            f"{name}{self.suffix}",
            self.applies,
        )
        self.page.conclusion(check.detail, check.verdict)
        return check


def _factor(capacity: Expr, demand: Expr) -> Expr:
    return if_(
        capacity > 0,
        if_(demand > 0, rounded(least(capacity / demand, GREATEST), 3, "ROUNDDOWN"), GREATEST),
        0,
    )
