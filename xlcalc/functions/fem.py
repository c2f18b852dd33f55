"""The finite-element laws that are quick enough for a cell."""

from xlcalc.errors import MethodError
from xlcalc.functions.registry import function
from xlcalc.inputs.fem import EA, JOINT, NONLINEAR, SOIL
from xlcalc.inputs.fields import Field
from xlcalc.methods.fem.materials import Hyperbola, Interface

_STRESS = Field("", "", "", "kN/m²", -1e6, 1e9, note="圧縮が正")


@function(
    "GEO_DC_MODULUS", "Duncan-Chang モデルの接線弾性係数 (kN/m²)。σ3 は 1 kN/m² を下限、応力レベルは 1 を上限とします。",
    _STRESS.but(label="最大主応力"), _STRESS.but(label="最小主応力"), *(SOIL[name] for name in NONLINEAR),
)  # fmt: skip
def modulus(sigma1: float, sigma3: float, K: float, n: float, Rf: float, c: float, phi: float) -> float:
    """Duncan and Chang's tangent modulus [kN/m²]; σ3 counts as 1 kN/m² at least, and the stress level as 1 at most."""
    if sigma1 < sigma3:
        raise MethodError("sigma1 is less than sigma3", "σ1 が σ3 より小さくなっています")
    if c == phi == 0:
        raise MethodError("c and phi are both 0", "c と φ がともに 0 です")
    return float(Hyperbola.of(K, n, Rf, c, phi).tangent(sigma1 - sigma3, sigma3))


@function(
    "GEO_PULLOUT_FORCE", "先端を u だけ引いたときの引抜き力 (kN/m)。トラス要素とジョイント要素で解きます。",
    Field("", "先端の変位", "", "m", 0, 10), Field("", "土中の長さ", "", "m", 0.001, 1000), EA.but(high=1e15),
    Field("", "上載圧", "", "kN/m²", 0, 1e5), *JOINT.values(),
)  # fmt: skip
def force(
    u: float,
    L: float,
    EA: float,
    sigma_n: float,
    Ksi: float,
    c0: float,
    delta0: float,
    c1: float,
    delta1: float,
) -> float:
    """The force [kN/m] that pulls a grid's front by u, solved with truss and joint elements."""
    from xlcalc.methods.fem.pull import pullout_force

    return pullout_force(u, L, EA, sigma_n, Interface(Ksi, c0, delta0, c1, delta1))
