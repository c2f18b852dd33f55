"""One stretch's layout: designed at its tallest section, then checked at every other that could govern."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from xlcalc.errors import MethodError, XlcalcError
from xlcalc.inputs.check import clean
from xlcalc.inputs.fields import Values
from xlcalc.methods.road.profile import NOISE, exact
from xlcalc.results import results_of
from xlcalc.results.design import designed
from xlcalc.results.road.moved_ground import sunk
from xlcalc.results.road.schemes import Layer, Menu, Scheme

_JUST_BELOW = 0.001  # m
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
    alone: bool = False  # only the layers are wanted, on any levels, for comparison


@dataclass(frozen=True)
class Fit:
    """`inputs` and `outputs` are those of the worst section of full height; `ratio` is the greatest of all sections."""

    layers: list[Layer] = field(default_factory=list)
    inputs: Values = field(default_factory=dict)
    outputs: dict[str, Any] = field(default_factory=dict)
    ratio: float | None = None
    governing: str = ""
    checked: int = 0
    sunk: bool = False  # the worst section is one whose ground was moved for a deeper base
    error: tuple[str, str] | None = None

    @property
    def tightness(self) -> float:
        return _ratios(self.outputs)[0]

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> "Fit":
        """From the JSON of its fields."""
        mended: dict[str, Any] = {"layers": [Layer(*layer) for layer in stored["layers"]]}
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
                if demand.alone:
                    typed = self.scheme.undesigned(demand.sites[0], demand.height, menu)
                    return Fit(self._designed(typed, demand.height, {}))
                return self._summed_up(demand, self._passing(demand, offer))
            except XlcalcError as error:
                cause = str(error), error.japanese
        return Fit(error=cause)

    def _passing(self, demand: Demand, menu: Menu) -> list[Layer]:
        """Sections that fail join the design one by one, since most never do."""
        scheme, also = self.scheme, list[Values]()
        tallest = scheme.undesigned(sunk(demand.sites[0], demand.sunk), demand.height, menu)
        tallest[scheme.limit] = min(filter(None, (site[scheme.limit] for site in demand.sites)), default=None)
        limits = scheme.restrictions(menu, demand.grades) | {"lengths": demand.lengths}
        while True:
            layers = self._designed(tallest, demand.height, limits | {"also": list(also)})
            failing = next(self._failing(demand, layers), None)
            if failing is None:
                return layers
            joining = scheme.undesigned(failing.site, failing.height, _below(menu, layers, failing.reached))
            if joining in also:
                raise self._refusal(failing, layers)
            also.append(joining)

    def _refusal(self, section: _Section, layers: list[Layer]) -> MethodError:
        outputs = self._outputs(section, layers)
        check = outputs.get("out_governing")
        english, japanese = outputs.get("refusal") or (f"{check} fails", f"{check}を満足しません")
        return MethodError(
            f"no layout passes where the wall is {section.height:.2f} m high: {english}",
            f"壁高 {section.height:.2f} m の位置で成立する配置がありません。{japanese}",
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
                shapes += [(exact(stop - _JUST_BELOW), below), (stop, below + 1)]
        for height, count in dict.fromkeys(shapes):
            for site in demand.sites:
                yield _Section(site, max(height, site["in_Df"] or 0.0), count)
        for site in demand.sites:
            if (deeper := sunk(site, demand.sunk)) != site:
                yield _Section(deeper, demand.height, len(layers))

    def _failing(self, demand: Demand, layers: list[Layer]) -> Iterator[_Section]:
        return (s for s in self._sections(demand, layers) if not self._outputs(s, layers)["sound"])

    def _summed_up(self, demand: Demand, layers: list[Layer]) -> Fit:
        found = [(section, self._outputs(section, layers)) for section in self._sections(demand, layers)]
        full = [pair for pair in found if pair[0].height == demand.height and pair[0].reached == len(layers)]
        section, outputs = max(full, key=lambda pair: _ratios(pair[1]))
        worst = max((outputs for _, outputs in found), key=lambda outputs: outputs["out_ratio"])
        fit = Fit(layers, self.scheme.section(section.site, demand.height, layers), outputs)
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
                return {"sound": False, "refusal": (str(error), error.japanese)}
            sound = outputs["out_verdict"] == "OK" and self.scheme.has_spare(
                outputs, layers[: section.reached]
            )
            self._results[key] = {"sound": sound} | {
                name: value
                for name, value in outputs.items()
                if name.endswith("_ratio") or name.removeprefix("out_") in (*_KEPT, *_AREAS)
            }
        return self._results[key]


def _below(menu: Menu, layers: list[Layer], reached: int) -> Menu:
    return Menu(*([h for h in heights if h <= layers[reached - 1].height] for heights in menu))


def _ratios(outputs: dict[str, Any]) -> list[float]:
    """From the greatest down, so that of two sections tied on one check, the next decides."""
    named = (
        (name, ratio) for name, ratio in outputs.items() if name.endswith("_ratio") and ratio is not None
    )
    return sorted((ratio for name, ratio in named if name not in _DIMENSIONS), reverse=True)
