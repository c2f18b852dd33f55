"""A reinforced block on its site, as the external and overall checks see either kind of wall.

The origin is the toe, and x runs into the fill [kN, m, degrees].
"""

from dataclasses import dataclass

from xlcalc.methods.stability.section import Soil
from xlcalc.methods.stability.slip import Method


@dataclass(frozen=True)
class Load:
    """`start` and `end` are behind the crest. Traffic is neither permanent nor there in an earthquake."""

    q: float
    start: float
    end: float
    permanent: bool
    seismic: bool


@dataclass(frozen=True)
class Criteria:
    """One load case. `kh` is already reduced; the eccentricity may be L/`e_divisor`; `qu` is as entered."""

    seismic: bool
    kh: float
    Fs_sliding: float
    e_divisor: float
    Fs_bearing: float
    Fs_overall: float
    qu: float | None = None


@dataclass(frozen=True)
class Site:
    """`strata` are (thickness, soil) from the base down to firm ground; `water_depth` is below the base."""

    H: float
    n: float
    H1: float
    n1: float
    berm: float
    soil: Soil
    gamma_fill: float
    back: Soil
    strata: tuple[tuple[float, Soil], ...]
    loads: tuple[Load, ...]
    cases: tuple[Criteria, Criteria]
    Df: float = 0.0
    water_depth: float | None = None
    mu: float | None = None
    cB: float | None = None
    method: Method = "modified_fellenius"
    external: bool = True
    overall: bool = True

    @property
    def firm_level(self) -> float:
        return -sum(thickness for thickness, _ in self.strata)

    def loads_in(self, case: Criteria) -> list[Load]:
        return [load for load in self.loads if load.seismic or not case.seismic]

    def fill_height(self, x: float) -> float:
        if self.n1 == 0:
            return self.H1 if x >= self.berm else 0.0
        return max(min((x - self.berm) / self.n1, self.H1), 0.0)
