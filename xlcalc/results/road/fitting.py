"""One stretch's layout: designed at its tallest section, then checked at every other that could govern."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from xlcalc.errors import MethodError, XlcalcError
from xlcalc.inputs.check import clean
from xlcalc.inputs.fields import Values
from xlcalc.methods.road.profile import NOISE, ceil_to, exact
from xlcalc.results import results_of
from xlcalc.results.design import designed
from xlcalc.results.road.moved_ground import sunk
from xlcalc.results.road.schemes import Layer, Menu, Scheme

_MOST_LENGTHENINGS = 12
_KEPT = ("verdict", "internal", "external", "overall", "governing", "failures", "scope", "unchecked")
# Design brings these to 1 in nearly every section, so they tell none from another.
_DIMENSIONS = ("out_ratio", "out_gap_ratio", "out_length_ratio", "out_length_eq_ratio")
_AREAS = ("fill_area", "excavation_area", "facing_area")


@dataclass(frozen=True)
class Demand:
    """All that a stretch's layout depends on, so that stretches that are alike are worked out once."""

    sites: list[Values]
    phase: float
    low: float
    height: float
    sunk: float
    required: tuple[float, ...] = ()  # so that its neighbours' layers run through
    grades: tuple[int, ...] | None = None
    lengths: tuple[float, ...] | None = None


@dataclass(frozen=True)
class Fit:
    """`inputs` and `outputs` are those of the worst section of full height; `ratio` is the greatest of all sections.

    `alone` is the layout of that section, were it designed without regard to its neighbours.
    """

    layers: list[Layer] = field(default_factory=list)
    inputs: Values = field(default_factory=dict)
    outputs: dict[str, Any] = field(default_factory=dict)
    ratio: float | None = None
    governing: str = ""
    checked: int = 0
    sunk: bool = False  # the worst section is one whose ground was moved for a deeper base
    alone: list[Layer] = field(default_factory=list)
    error: tuple[str, str] | None = None

    @property
    def tightness(self) -> float:
        return _ratios(self.outputs)[0]

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Fit":
        """From the JSON of its fields."""
        mended: dict[str, Any] = {
            name: [Layer(*layer) for layer in stored[name]] for name in ("layers", "alone")
        }
        mended["error"] = stored["error"] and tuple(stored["error"])
        return cls(**stored | mended)


class _Section(NamedTuple):
    """A place in a stretch. It has the lowest `reached` layers."""

    site: Values
    height: float
    reached: int


def fit_all(scheme: Scheme, demands: Sequence[Demand]) -> list[Fit]:
    """Demands of one height have designs and checks in common, so they are worked out together."""
    fitter = _Fitter(scheme)
    return [fitter.fit(demand) for demand in demands]


class _Fitter:
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self._designs: dict[str, list[Layer] | XlcalcError] = {}
        self._results: dict[str, dict[str, Any]] = {}

    def fit(self, demand: Demand) -> Fit:
        for menu in self.scheme.menus(demand.phase, demand.low, demand.height):
            offer = Menu(*(sorted({*heights, *demand.required}) for heights in menu))
            try:
                return self._summed_up(demand, offer, self._passing(demand, offer))
            except XlcalcError as error:
                cause = str(error), error.japanese
        return Fit(error=cause)

    def _passing(self, demand: Demand, menu: Menu) -> list[Layer]:
        """Sections that fail join the design one by one, since most never do."""
        scheme, also = self.scheme, list[Values]()
        tallest = scheme.undesigned(sunk(demand.sites[0], demand.sunk), demand.height, menu)
        tallest[scheme.limit] = self._longest(demand)
        limits = scheme.restrictions(menu, demand.grades) | {"lengths": demand.lengths}
        while True:
            layers = self._designed(tallest, demand.height, limits | {"also": list(also)})
            failing = self._failing(demand, layers)
            whole = (scheme.undesigned(s.site, s.height, menu) for s in failing if s.reached == len(layers))
            joining = next((typed for typed in whole if typed not in also and typed != tallest), None)
            if joining is None:
                return self._lengthened(demand, layers)
            also.append(joining)

    def _longest(self, demand: Demand) -> float | None:
        return min(filter(None, (site[self.scheme.limit] for site in demand.sites)), default=None)

    def _lengthened(self, demand: Demand, layers: list[Layer]) -> list[Layer]:
        """Where the upper layers have stopped, those left lie under less fill and may need more anchorage."""
        first = self._failing(demand, layers)
        if not first:
            return layers
        trial, shortest = layers, min(layer.length for layer in layers)
        for _ in range(_MOST_LENGTHENINGS):
            shortest = ceil_to(shortest * 1.08, self.scheme.length_unit)
            if demand.lengths:
                shortest = next((L for L in demand.lengths if shortest <= L), demand.lengths[-1])
            if shortest > (self._longest(demand) or shortest):
                break
            trial = [layer._replace(length=max(layer.length, shortest)) for layer in trial]
            if not self._failing(demand, trial):
                return trial
        height, outputs = first[0].height, self._outputs(first[0], layers)
        check = outputs.get("out_governing")
        english, japanese = outputs.get("refusal") or (f"{check} fails", f"{check}を満足しません")
        raise MethodError(
            f"no layout passes where the wall is {height:g} m high: {english}",
            f"壁高 {height:g} m の位置で成立する配置がありません。{japanese}",
        )

    def _sections(self, demand: Demand, layers: list[Layer]) -> Iterator[_Section]:
        """Each station's inputs at the extremes of each layer's cover, and at full height where the base lies deepest."""
        stops = [exact(layer.height + self.scheme.cover) for layer in layers]
        shapes = [
            (demand.height, len(layers)),
            (demand.low, sum(stop <= demand.low + NOISE for stop in stops)),
        ]
        for below, stop in enumerate(stops):
            if demand.low + NOISE < stop <= demand.height:
                shapes += [(stop, below), (stop, below + 1)]
        for height, count in dict.fromkeys(shapes):
            for site in demand.sites:
                yield _Section(site, max(height, site["in_Df"] or 0.0), count)
        for site in demand.sites:
            if (deeper := sunk(site, demand.sunk)) != site:
                yield _Section(deeper, demand.height, len(layers))

    def _failing(self, demand: Demand, layers: list[Layer]) -> list[_Section]:
        return [s for s in self._sections(demand, layers) if self._outputs(s, layers)["out_verdict"] != "OK"]

    def _summed_up(self, demand: Demand, menu: Menu, layers: list[Layer]) -> Fit:
        found = [(section, self._outputs(section, layers)) for section in self._sections(demand, layers)]
        full = [pair for pair in found if pair[0].height == demand.height and pair[0].reached == len(layers)]
        section, outputs = max(full, key=lambda pair: _ratios(pair[1]))
        worst = max((outputs for _, outputs in found), key=lambda outputs: outputs["out_ratio"])
        try:
            alone = self._designed(
                self.scheme.undesigned(section.site, demand.height, menu), demand.height, {}
            )
        except XlcalcError:
            alone = layers
        fit = Fit(layers, self.scheme.section(section.site, demand.height, layers), outputs, alone=alone)
        fit = replace(fit, sunk=section.site not in demand.sites)
        return replace(fit, ratio=worst["out_ratio"], governing=worst["out_governing"], checked=len(found))

    def _designed(self, typed: Values, height: float, limits: dict[str, Any]) -> list[Layer]:
        limits = {name: limit for name, limit in limits.items() if limit}
        key = repr((typed, limits))
        if key not in self._designs:
            try:
                self._designs[key] = self.scheme.layers(
                    designed(self.scheme.form, typed, **limits).layout, height
                )
            except XlcalcError as error:
                self._designs[key] = error
        if isinstance(made := self._designs[key], XlcalcError):
            raise made
        return made

    def _outputs(self, section: _Section, layers: list[Layer]) -> dict[str, Any]:
        typed = self.scheme.section(section.site, section.height, layers[: section.reached])
        key = repr(typed)
        if key not in self._results:
            try:
                outputs = results_of(self.scheme.form, clean(self.scheme.form, typed))
            except XlcalcError as error:  # such as layers that run into this station's hillside
                return {"out_verdict": "NG", "refusal": (str(error), error.japanese)}
            self._results[key] = {
                name: value
                for name, value in outputs.items()
                if name.endswith("_ratio") or name.removeprefix("out_") in (*_KEPT, *_AREAS)
            }
        return self._results[key]


def _ratios(outputs: dict[str, Any]) -> list[float]:
    """From the greatest down, so that of two sections tied on one check, the next decides."""
    named = (
        (name, ratio) for name, ratio in outputs.items() if name.endswith("_ratio") and ratio is not None
    )
    return sorted((ratio for name, ratio in named if name not in _DIMENSIONS), reverse=True)
