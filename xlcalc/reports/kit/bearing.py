"""The estimates of `xlcalc.methods.bearing`, as formulas."""

from xlcalc.reports.kit.expr import Expr, call, if_, tan, tan_squared


def estimated_factors(phi: Expr) -> tuple[Expr, Expr, Expr]:
    """Nc, Nq and Nγ, unrounded."""
    Nq = call("EXP", call("PI") * tan(phi)) * tan_squared(45 + phi / 2)
    return if_(phi > 1e-3, (Nq - 1) / tan(phi), call("PI") + 2), Nq, 1.5 * (Nq - 1) * tan(phi)
