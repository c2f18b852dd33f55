"""Sliding, overturning and bearing, from the table of forces on the block."""

from collections.abc import Sequence

from xlcalc.inputs.foundation import CASES, EXTERNAL_CHECKS
from xlcalc.methods.rounding import GREATEST
from xlcalc.reports.kit.book import Column
from xlcalc.reports.kit.expr import Expr, Value, call, greatest, if_, least, or_else, phrase, rounded, tan
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities, Rows
from xlcalc.reports.kit.verdicts import Check, ratio, single_check
from xlcalc.reports.wall.bearing import COMBINATIONS, BearingTables, safety_factor
from xlcalc.reports.wall.ground import Ground

Friction = Sequence[tuple[Value, Value]]  # (μ, adhesion) of each surface


def write_friction(page: Page, ground: Ground) -> Friction:
    """Below the base and above it; and along the sheet, or the fill again where no sheet lies on the base."""
    book, body = page.book, ground.body
    table = Quantities(page, "底面の摩擦")
    mu = or_else(book["mu"], rounded(tan(ground.site["phi_base"]), 3)).about(
        "μ", "底面の摩擦係数（基礎地盤側）"
    )
    below = table.add(mu, if_(book["mu"].is_blank, "底面に接する層の tanφ", "入力値"))
    below_c = table.add(or_else(book["cB"], 0).about("cB", "底面の付着力（基礎地盤側）", "kN/m²", "0.0##"))
    above = table.add(rounded(tan(body.phi), 3).about("μ'", "底面の摩擦係数（盛土材側）"), "盛土材の tanφ")
    above_c = table.add(body.c.about("cB'", "底面の付着力（盛土材側）", "kN/m²", "0.0##"))
    friction = [(below, below_c), (above, above_c)]
    if body.sheet:
        laid = ground.site["on_sheet"].equals(1)
        remark = if_(laid, "底面に補強材がある", "補強材がなく盛土材の値")
        mu, c = (
            table.add(x.at(if_(laid, x, fill).formula), remark)
            for x, fill in zip(body.sheet, friction[1], strict=True)
        )
        friction.append((mu, c))
    page.gap()
    return friction


class BlockChecks:
    """`forces` are the columns V, H, V·x and H·y, whose last row is the variable load."""

    def __init__(self, page: Page, ground: Ground, suffix: str, forces: Sequence[Column]) -> None:
        self.page, self.book, self.ground, self.suffix = page, page.book, ground, suffix
        self.varies = self.book.work(call("SUM", forces[0][-1]) > 0, when=page.guard)
        table = Rows(page, 2, title=f"作用力の合計（{CASES[suffix]}）", printed=(None, self.varies))
        table.column("組合せ", "", "", COMBINATIONS, "General", span=4)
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

    def write(self, number: str, friction: Friction, factors: Sequence[Column], uplift: Value) -> list[Check]:
        self.page.heading(f"{number}.3 滑動に対する照査", 3)
        sliding = self._sliding(friction)
        self.page.heading(f"{number}.4 転倒に対する照査", 3)
        e, overturning = self._overturning()
        self.page.heading(f"{number}.5 支持力に対する照査", 3)
        tables = BearingTables(self.page, self.ground, self.suffix, factors, self.varies)
        Fs = tables.write(self.V, self.H, e, uplift)
        bearing = self._at_least("bearing", Fs)
        self.ground.outline.figures.bearing(self.page, self.suffix)
        return [sliding, overturning, bearing]

    def _sliding(self, friction: Friction) -> Check:
        page, L = self.page, self.ground.L
        page.text("底面に接する面のうち、滑動抵抗力 R が最も小さい面ですべるものとする。")

        def resistance(V: Value) -> Expr:
            return least(*(c * L + mu * V for mu, c in friction))

        each = [
            self.book.work(safety_factor(resistance(self.V[i]), self.H[i]), when=page.guard) for i in (0, 1)
        ]
        k = self._worse(each[1] < each[0])
        R = page.equation("R", resistance(self.V.pick(k)), "kN/m", label="滑動抵抗力")
        page.hold(firmly=False)
        shown = least(*each).shown_as(R / self.H.pick(k))
        return self._at_least(
            "sliding", page.equation("Fs", shown, name=f"out_Fs_sliding{self.suffix}", how="ROUNDDOWN")
        )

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
        check = self._check("overturning", detail, ratio(greatest(e, 0), allowed))
        page.compared(
            e, "≦", allowed.about("", unit="m"), check.verdict, phrase("許容偏心量 L／", divisor, " との比較")
        )
        return each, check

    def _worse(self, second_is_worse: Expr) -> Value:
        k = self.book.work(if_(second_is_worse, 2, 1), digits=0, when=self.page.guard)
        with self.page.only_if(self.varies):
            self.page.line("　不利な組合せは「", call("CHOOSE", k, *COMBINATIONS), "」である。", column=1)
        self.page.hold()
        return k

    def _at_least(self, name: str, Fs: Value) -> Check:
        required = self.book[f"Fs_{name}{self.suffix}"]
        check = self._check(name, at_least(Fs, required), ratio(required, Fs))
        conclude_on(self.page, Fs, required, check.verdict)
        return check

    def _check(self, name: str, detail: Expr, demand: Expr) -> Check:
        applies, label = self.ground.applies["external"], EXTERNAL_CHECKS[name]
        return single_check(
            self.book, label, CASES[self.suffix], detail, demand, name + self.suffix, applies, applies
        )


def conclude_on(page: Page, Fs: Value, required: Value, verdict: Expr) -> None:
    page.compared(Fs, "≧", required, verdict, "所要安全率との比較")


def at_least(Fs: Value, required: Value) -> Expr:
    return phrase("Fs = ", Fs, if_(Fs >= required, " ≧ ", " ＜ "), required)
