"""Bearing factors and the mattress's thickness."""

from xlcalc.errors import MethodError
from xlcalc.functions.registry import Grid, function
from xlcalc.inputs.mattress import FORM, PHI_S, mattress_of
from xlcalc.methods.bearing import estimated_factors

_NAMES = "B q alpha gamma_m phi_m Td theta Df gamma_1 phi_s c_s gamma_s Fs Nc Nq Ngamma"


@function(
    "GEO_BEARING_FACTORS",
    "支持力係数の推定値を1行で返します：Nc, Nq, Nγ（Nγ は Hansen の式）。",
    PHI_S,
    array=True,
)
def bearing_factors(phi: float) -> Grid:
    """One row: Nc and Nq after Prandtl and Reissner, and Hansen's Nγ."""
    return [list(estimated_factors(phi))]


@function(
    "GEO_MATTRESS_H",
    "マットレスの必要厚 Hc (m)。満足する厚さがなければエラーです。",
    *(FORM.fields[f"in_{n}"] for n in _NAMES.split()),
)
def thickness(
    B: float, q: float, alpha: float, gamma_m: float, phi_m: float, Td: float, theta: float, Df: float, gamma_1: float,
    phi_s: float, c_s: float, gamma_s: float, Fs: float, Nc: float | None, Nq: float | None, Ngamma: float | None,
) -> float:  # fmt: skip
    """The least thickness Hc [m] at which p + γm·H ≤ qa; an error where there is none."""
    given = (B, q, alpha, gamma_m, phi_m, Td, theta, Df, gamma_1, phi_s, c_s, gamma_s, Fs, Nc, Nq, Ngamma)
    Hc = mattress_of({f"in_{name}": value for name, value in zip(_NAMES.split(), given, strict=True)}).Hc
    if Hc is None:
        raise MethodError("no thickness carries this load", "どの厚さでも支持力を満足しません")
    return Hc
