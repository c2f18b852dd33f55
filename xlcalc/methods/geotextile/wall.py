"""A geotextile wall as it is designed [kN, m, degrees]."""

from dataclasses import dataclass
from functools import cached_property

from xlcalc.methods.geotextile.circles import Mode
from xlcalc.methods.rounding import cut
from xlcalc.methods.stability import lines

MOST_LAYERS = 80


@dataclass(frozen=True)
class Load:
    """A strip load on the fill; `start` and `end` are measured from the crest."""

    q: float
    start: float
    end: float
    live: bool = True


@dataclass(frozen=True)
class Material:
    name: str
    Tmax: float
    Fcr: float
    FD: float
    FC: float
    FB: float
    price: float | None = None

    @cached_property
    def TA(self) -> float:
        """TA = Tmax/(Fcr·FD·FC·FB) [kN/m], cut to one decimal."""
        return cut(self.Tmax / (self.Fcr * self.FD * self.FC * self.FB), 1)


@dataclass(frozen=True)
class Layer:
    """`depth` is below the top of the reinforced body; `limit` is the longest that the site allows."""

    depth: float
    material: Material
    length: float
    limit: float | None = None


@dataclass(frozen=True)
class Wall:
    """With `phi_star` set, pull-out uses the tested c* and φ* in place of α1 and α2.

    `cover` is the surface above the wall as the site has it, in place of H1, n1 and berm. `water` is the highest
    water in the block above its base. `connection` is the strength at the facing in each load case.
    """

    H: float
    n: float
    gamma: float
    phi: float
    c: float
    kh: float
    layers: tuple[Layer, ...]
    loads: tuple[Load, ...] = ()
    H1: float = 0.0
    n1: float = 0.0
    berm: float = 0.0
    alpha1: float = 0.0
    alpha2: float = 1.0
    c_star: float = 0.0
    phi_star: float | None = None
    lambda_: float = 1.0
    Fs_slip: float = 1.2
    Fs_slip_eq: float = 1.0
    Fs_pull: float = 2.0
    Fs_pull_eq: float = 1.2
    Le_min: float = 1.0
    L_min: float = 3.0
    mode: Mode = "printed"
    gamma_fill: float | None = None
    cover: lines.Points = ()
    water: float = 0.0
    spacing_max: float = 1.0
    connection: tuple[float, float] | None = None

    def fill_height(self, x: float) -> float:
        """The height of the fill above the reinforced body, x behind the crest."""
        return lines.height(self.cover or ((self.berm, 0.0), (self.berm + self.n1 * self.H1, self.H1)), x)
