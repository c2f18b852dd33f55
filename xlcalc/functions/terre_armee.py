"""The Terre Armée wall's coefficients, for use in any sheet. The report works them out in plain formulas."""

from xlcalc.functions.registry import function
from xlcalc.inputs import terre_armee as fields
from xlcalc.inputs.fields import Field
from xlcalc.methods import terre_armee as method
from xlcalc.methods.rounding import printed

_Z = Field("", "仮想壁高上端からの深さ", "", "m", 0, 100)


@function(
    "GEO_TA_HA", "テールアルメ壁の仮想壁高 Ha (m)。",
    Field("", "全壁高", "", "m", 0.3, 50), Field("", "壁背面から法尻までの平場幅", "", "m", 0, 100),
    Field("", "上載盛土の高さ", "", "m", 0, 40), Field("", "上載盛土の法面幅", "", "m", 0, 200),
)  # fmt: skip
def virtual_height(H: float, berm: float, H1: float, Bb: float) -> float:
    """The virtual wall height Ha [m]; `berm` is measured from the back of the panel."""
    return printed(method.virtual_height(H, berm, H1, Bb))


@function(
    "GEO_TA_LO",
    "テールアルメ壁の主働領域の幅 Lo (m)。",
    _Z,
    Field("", "仮想壁高", "", "m", 0.3, 100),
    fields.KH.but(default=0.0),
)
def active_width(Z: float, Ha: float, kh: float) -> float:
    """The length of strip within the active zone, Lo [m]."""
    return method.active_width(Z, Ha, kh)


@function("GEO_TA_K", "テールアルメ壁の土圧係数 K。", _Z, fields.PHI, fields.Z0)
def pressure_coefficient(Z: float, phi: float, Z0: float) -> float:
    """The earth pressure coefficient K at the depth Z."""
    return method.pressure_coefficient(Z, phi, Z0)


@function("GEO_TA_F", "土とストリップの見かけの摩擦係数 f*。", _Z, fields.F0, fields.PHI1, fields.Z0)
def friction_coefficient(Z: float, f0: float, phi1: float, Z0: float) -> float:
    """The apparent friction coefficient f* at the depth Z."""
    return method.friction_coefficient(Z, f0, phi1, Z0)
