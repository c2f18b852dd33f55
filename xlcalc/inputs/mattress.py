"""The inputs of the geogrid mattress."""

from collections.abc import Iterator
from dataclasses import replace

from xlcalc.inputs.fields import COVER, Field, Form, Group, Problem, Values
from xlcalc.methods.bearing import Factors, estimated_factors
from xlcalc.methods.mattress import Mattress

BEARING, THICKNESS = "マットレス下面の支持力", "マットレスの厚さ"
STALE = 1.5  # times the estimate: a reading above it belongs to another φs
THINNEST = 0.1  # m
_READING = "図表の読取値。空欄なら推定する"

LOAD = Group("載荷重", (
    Field("in_B", "載荷幅", "B", "m", 0.05, 100),
    Field("in_q", "載荷重強度", "q", "kN/m²", 0, 10_000),
    Field("in_alpha", "載荷重の分散角", "α", "°", 0, 60, digits=1),
))  # fmt: skip
BODY = Group("マットレス", (
    Field("in_gamma_m", "中詰め材の単位体積重量", "γm", "kN/m³", 5, 30, digits=2),
    Field("in_phi_m", "中詰め材の内部摩擦角", "φm", "°", 0, 55, digits=2),
    Field("in_Td", "補強材の設計引張強さ", "Td", "kN/m", 0, 2000, digits=2),
    Field("in_theta", "補強材の変位角", "θ", "°", 0, 90, digits=1),
    Field("in_Hmin", "マットレスの最小厚", "Hmin", "m", 0, 10),
    Field("in_H", "採用するマットレス厚", "H", "m", 0.01, 20, optional=True, note="入力すればその厚さを照査する"),
))  # fmt: skip
EMBEDMENT = Group("根入れ地盤", (
    Field("in_Df", "根入れ深さ", "Df", "m", 0, 20),
    Field("in_gamma_1", "根入れ地盤の単位体積重量", "γ1", "kN/m³", 1, 30, digits=2),
))  # fmt: skip
PHI_S = Field("in_phi_s", "支持地盤の内部摩擦角", "φs", "°", 0, 50, digits=2)
GROUND = Group("支持地盤", (
    PHI_S,
    Field("in_c_s", "支持地盤の粘着力", "Cs", "kN/m²", 0, 2000, digits=2),
    Field("in_gamma_s", "支持地盤の単位体積重量", "γs", "kN/m³", 1, 30, digits=2),
    Field("in_Fs", "支持力の安全率", "Fs", "", 1, 10, default=3.0, digits=2),
    Field("in_Nc", "支持力係数（粘着力）", "Nc", "", 0, 300, optional=True, digits=2, note=_READING),
    Field("in_Nq", "支持力係数（上載圧）", "Nq", "", 0, 400, optional=True, digits=2, note=_READING),
    Field("in_Ngamma", "支持力係数（自重）", "Nγ", "", 0, 800, optional=True, digits=2, note=_READING),
))  # fmt: skip


def mattress_of(values: Values) -> Mattress:
    estimates = estimated_factors(values["in_phi_s"])._asdict()
    factors = Factors(
        *(
            guess if values[f"in_{name}"] is None else values[f"in_{name}"]
            for name, guess in estimates.items()
        )
    )
    names = "B q alpha gamma_m phi_m Td theta Df gamma_1 c_s gamma_s Fs"
    return Mattress(factors=factors, **{name: values[f"in_{name}"] for name in names.split()})


def _rules(values: Values) -> Iterator[Problem]:
    estimates = estimated_factors(values["in_phi_s"])._asdict()
    for name in ("Nc", "Nq"):
        entered, estimate = values[f"in_{name}"], estimates[name]
        if entered is not None and entered > STALE * estimate:
            yield Problem(
                f"in_{name}",
                f"{entered:g} is over {STALE:g} times the estimate for φs = {values['in_phi_s']:g}, {estimate:g}: read the chart again, or clear it",
                f"φs からの推定値 {estimate:g} の {STALE:g} 倍を超えています。図表を読み直すか、空欄にしてください",
            )
    mattress = mattress_of(values)
    thickness = values["in_H"] or max(mattress.Hc or 0.0, values["in_Hmin"])
    if mattress.Hc is not None and thickness < THINNEST and not replace(mattress, Td=0.0).at(thickness).ok:
        yield Problem(
            "in_H" if values["in_H"] else "in_Hmin",
            f"leaves a mattress of no thickness (under {THINNEST:g} m) that passes only by its grid's tension, which nothing anchors",
            f"厚さが {THINNEST:g} m に満たないのに補強材の張力に頼っています。マットレスの厚さを確保してください",
        )


FORM = Form("mattress", "マットレス工法", (LOAD, BODY, EMBEDMENT, GROUND, COVER), _rules)
