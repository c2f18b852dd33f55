"""The whole wall: every stretch fitted, its layers made to run through, and its lengths and grades kept few."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Field, Values
from xlcalc.methods.road.partition import Outline, Steps, best_datum, stretches
from xlcalc.methods.road.profile import NOISE, Profile, Span, ceil_to, exact, floor_to
from xlcalc.methods.road.standard_sections import FEW, standardised
from xlcalc.methods.road.variety import fewest_grades, fewest_lengths
from xlcalc.methods.rounding import printed
from xlcalc.results.road.fitting import Demand, Fit
from xlcalc.results.road.moved_ground import cut_foot, widened
from xlcalc.results.road.schemes import Layer, Scheme

FREE_TOP = 1.0  # m, within which layers follow the top and not their neighbours
_SINKING_UNIT = 0.5
_ALL_COMPARED, _SAMPLE = 12, 8  # stretches

RULES = (
    Field("least_length", "最小の区間長", "", "m", 0.5, 200, default=5.0, optional=True, digits=1),
    Field("step", "基礎の段差の単位", "", "m", 0.1, 6, optional=True, note="まき出し厚（ΔH）の整数倍。空欄なら自動"),
    Field("max_lengths", "長さの種類数の上限", "", "", 1, 50, optional=True, type="integer", note="空欄なら制限なし"),
    Field("max_grades", "規格の種類数の上限", "", "", 1, 10, optional=True, type="integer", note="空欄なら制限なし"),
    Field("merging", "断面の集約に許す増加", "", "%", 0, 50, default=2.0, optional=True, digits=1, note=f"断面が {FEW} 種類を超えるとき。0 なら集約しない"),
)  # fmt: skip

Fitting = Callable[[Sequence[Demand]], list[Fit]]


@dataclass(frozen=True)
class Rules:
    least_length: float = 5.0
    step: float | None = None
    max_lengths: int | None = None
    max_grades: int | None = None
    merging: float = 2.0


@dataclass(frozen=True)
class Course:
    """A layer in its stretch. Its `spans` fall short of the stretch's ends only under a steep top."""

    level: float
    layer: Layer
    spans: list[Span]

    @property
    def run(self) -> float:
        return exact(sum(end - start for start, end in self.spans))

    @property
    def quantity(self) -> float:
        return self.layer.quantity * self.run


class Earthworks(NamedTuple):
    """A stretch's mean height, its face's length to a metre of height, and its mean areas in section [m²]."""

    height: float
    slant: float
    fill: float
    excavation: float


@dataclass(frozen=True)
class Stretch:
    """`section` names its report, which stretches that are alike share. It is blank where nothing passes."""

    number: int
    outline: Outline
    fit: Fit
    courses: list[Course]
    section: str

    @property
    def verdict(self) -> str:
        return "NG" if self.fit.error else "OK"

    @property
    def quantity(self) -> float:
        return sum(course.quantity for course in self.courses)


@dataclass(frozen=True)
class Layout:
    """Totals leave out the stretches for which nothing passes.

    `premium` is the share that one buildable wall costs beyond its stretches' sections designed alone.
    It is `estimated` from a sample where they are many.
    """

    scheme: Scheme
    profile: Profile
    rules: Rules
    steps: Steps
    stretches: list[Stretch]
    premium: float | None = None
    estimated: bool = False

    @property
    def failures(self) -> list[Stretch]:
        return [stretch for stretch in self.stretches if stretch.fit.error]

    @property
    def verdict(self) -> str:
        return "NG" if self.failures else "OK"

    @cached_property
    def sections(self) -> dict[str, list[Stretch]]:
        shared: dict[str, list[Stretch]] = {}
        for stretch in self.stretches:
            if stretch.section:
                shared.setdefault(stretch.section, []).append(stretch)
        return shared

    @cached_property
    def courses(self) -> list[Course]:
        return [course for stretch in self.stretches for course in stretch.courses]

    @property
    def quantity(self) -> float:
        return sum(course.quantity for course in self.courses)

    @cached_property
    def priced(self) -> bool:
        return all(self.scheme.grades[course.layer.grade - 1].price is not None for course in self.courses)

    @property
    def cost(self) -> float | None:
        return sum(self.cost_of(stretch) for stretch in self.stretches) if self.priced else None

    def cost_of(self, stretch: Stretch) -> float:
        """In yen; without prices, the quantity."""
        return sum(self._price(course.layer) * course.quantity for course in stretch.courses)

    @property
    def cost_alone(self) -> float:
        """As `cost_of`, were each stretch's section designed alone."""
        return sum(map(self.cost_of, self.stretches)) / (1 + (self.premium or 0.0))

    def per_metre(self, layers: list[Layer]) -> float:
        return sum(self._price(layer) * layer.quantity for layer in layers)

    def earthworks(self, stretch: Stretch) -> Earthworks:
        """The report's areas, for the mean height and for the depth that stepping adds."""
        outline, outputs = stretch.outline, stretch.fit.outputs
        top, ground = self.profile.means(outline.start, outline.end)
        deeper = max(ground - outline.base - (stretch.fit.inputs["in_Df"] or 0.0), 0.0)
        return Earthworks(
            height=printed(top - outline.base),
            slant=printed(outputs["out_facing_area"] / outline.height),
            fill=printed(outputs["out_fill_area"] * (top - outline.base) / outline.height),
            excavation=printed(outputs["out_excavation_area"] + deeper * stretch.fit.layers[0].length),
        )

    def without(self, refused: Mapping[str, tuple[str, str]]) -> "Layout":
        """With the stretches of some sections marked as failing, each for its cause."""
        marked = [
            Stretch(s.number, s.outline, Fit(error=refused[s.section]), [], "") if s.section in refused else s
            for s in self.stretches
        ]
        return replace(self, stretches=marked)

    def mention(self, output: str) -> list[str]:
        """What any section says under a name, such as out_unchecked."""
        said = (stretch.fit.outputs.get(output) or "" for stretch in self.stretches)
        items = (item for text in said for item in (text.split("、") if isinstance(text, str) else text))
        return list(dict.fromkeys(filter(None, items)))

    def governing(self) -> list[str]:
        """The tallest section, and the one with the least to spare in strength or stability."""
        sound = [stretch for stretch in self.stretches if stretch.section]
        tallest = sorted(sound, key=lambda s: (-s.outline.height, -(s.fit.ratio or 0)))
        tightest = sorted(tallest, key=lambda s: -s.fit.tightness)
        return list(dict.fromkeys(stretch.section for stretch in (*tallest[:1], *tightest[:1])))

    def _price(self, layer: Layer) -> float:
        return (self.scheme.grades[layer.grade - 1].price or 0.0) if self.priced else 1.0


def lay_out(
    scheme: Scheme, profile: Profile, sites: Sequence[Values], rules: Rules, fitting: Fitting
) -> Layout:
    """`fitting` works demands out, and is expected to remember those that it has seen."""
    steps = scheme.steps(rules.least_length)
    if rules.step and floor_to(rules.step, scheme.lift) != exact(rules.step):
        raise XlcalcError(
            f"the base's step, {rules.step:g} m, is not a whole number of lifts of {scheme.lift:g} m",
            f"基礎の段差の単位 {rules.step:g} m は、{scheme.lift:g} m の整数倍にしてください",
        )
    steps = replace(steps, step=rules.step or steps.step)
    steps = replace(steps, datum=best_datum(profile, steps))
    outlines = standardised(stretches(profile, steps), steps, scheme.weight, rules.merging / 100)

    def settled(demands: list[Demand]) -> tuple[list[Demand], Layout]:
        fits = fitting(demands)
        while (joined := _run_through(outlines, demands, fits)) != demands:
            demands, fits = joined, fitting(joined)
        return demands, Layout(
            scheme, profile, rules, steps, list(_stretches(scheme, profile, outlines, fits))
        )

    demands, layout = settled(list(_demands(profile, steps, outlines, sites)))
    if choices := _grades_to_try(layout):
        tried = (settled([replace(d, grades=tuple(kept), required=()) for d in demands]) for kept in choices)
        demands, layout = min(
            tried, key=lambda t: (len(t[1].failures), sum(map(t[1].cost_of, t[1].stretches)))
        )
    if lengths := _lengths_to_keep(layout):
        used = tuple(sorted({course.layer.grade for course in layout.courses}))
        grades = used if rules.max_grades else None
        demands, layout = settled([replace(d, lengths=tuple(lengths), grades=grades) for d in demands])
    return _compared(layout, fitting)


def _compared(layout: Layout, fitting: Fitting) -> Layout:
    """A sample is spaced evenly through the cost, from the lowest stretch to the tallest."""
    sound = sorted((s for s in layout.stretches if layout.cost_of(s)), key=lambda s: s.outline.own_height)
    weights, estimated = [layout.cost_of(stretch) for stretch in sound], len(sound) > _ALL_COMPARED
    if not sound:
        return layout
    if estimated:
        totals = list(accumulate(weights))
        sound = [sound[bisect_left(totals, (k + 0.5) / _SAMPLE * totals[-1])] for k in range(_SAMPLE)]
        weights = [1.0] * _SAMPLE
    alone = fitting(
        [
            Demand([s.fit.inputs], 0.0, s.outline.own_height, s.outline.own_height, 0.0, alone=True)
            for s in sound
        ]
    )
    # Its own layout would serve, where none cheaper is found.
    shares = (
        min(layout.per_metre(fit.layers or s.fit.layers) / layout.per_metre(s.fit.layers), 1.0)
        for s, fit in zip(sound, alone, strict=True)
    )
    share = sum(weight * own for weight, own in zip(weights, shares, strict=True)) / sum(weights)
    return replace(layout, premium=1 / share - 1, estimated=estimated)


def _demands(
    profile: Profile, steps: Steps, outlines: list[Outline], sites: Sequence[Values]
) -> Iterator[Demand]:
    """The foot of a cut runs straight between stations, or a low wall's narrow bench would block the taller beside it."""
    feet = [cut_foot(site) for site in sites]
    for outline in outlines:
        bench = profile.least(feet, outline.start, outline.end) or 0.0
        own = [widened(sites[number], bench) for number in outline.sites]
        yield Demand(
            own, steps.phase(outline.base), outline.low, outline.height, ceil_to(outline.sunk, _SINKING_UNIT)
        )


def _run_through(outlines: list[Outline], demands: list[Demand], fits: list[Fit]) -> list[Demand]:
    """Where each of two neighbours has a level that the other lacks, the one that needs less more takes the other's."""
    demands, changed = list(demands), set[int]()
    for pair in pairwise(range(len(outlines))):
        bottom, top = max(outlines[k].base for k in pair), min(outlines[k].top for k in pair) - FREE_TOP
        levels = [{exact(outlines[k].base + layer.height) for layer in fits[k].layers} for k in pair]
        first, second = ({y for y in own if bottom - NOISE <= y <= top + NOISE} for own in levels)
        if first <= second or second <= first or changed & set(pair):
            continue
        k, lacking = min(
            zip(pair, (second - first, first - second), strict=True),
            key=lambda side: len(side[1]) * outlines[side[0]].run * outlines[side[0]].height,
        )
        shared = {exact(y - outlines[k].base) for y in (*lacking, *(first & second))}
        demands[k] = replace(demands[k], required=tuple(sorted({*demands[k].required, *shared})))
        changed.add(k)
    return demands


def _grades_to_try(layout: Layout) -> list[list[int]]:
    areas: dict[int, float] = defaultdict(float)
    for course in layout.courses:
        areas[course.layer.grade - 1] += course.quantity
    most, grades = layout.rules.max_grades, layout.scheme.grades
    if not most or len(areas) <= most:
        return []
    prices = [1.0 if grade.price is None else grade.price for grade in grades]
    choices = fewest_grades(areas, [grade.strength for grade in grades], prices, most)
    return [[index + 1 for index in kept] for kept in choices]


def _lengths_to_keep(layout: Layout) -> list[float]:
    weights: dict[float, float] = {}
    for course in layout.courses:
        length, price = course.layer.length, layout.scheme.grades[course.layer.grade - 1].price
        weights[length] = weights.get(length, 0.0) + course.quantity / length * (price or 1.0)
    most = layout.rules.max_lengths
    return fewest_lengths(weights, most) if most and len(weights) > most else []


def _stretches(
    scheme: Scheme, profile: Profile, outlines: list[Outline], fits: list[Fit]
) -> Iterator[Stretch]:
    """A section is named after its height, so that a change elsewhere on the wall does not rename it."""
    alike: dict[float, dict[str, int]] = {}
    for number, (outline, fit) in enumerate(zip(outlines, fits, strict=True), start=1):
        levels = [exact(outline.base + layer.height) for layer in fit.layers]
        courses = [
            Course(level, layer, profile.spans_above(level + scheme.cover, outline.start, outline.end))
            for level, layer in zip(levels, fit.layers, strict=True)
        ]
        name = ""
        if not fit.error:
            known = alike.setdefault(outline.height, {})
            order = known.setdefault(repr(sorted(fit.inputs.items())), len(known) + 1)
            name = f"H{outline.height:.2f}" + f"-{order}" * (order > 1)
        yield Stretch(number, outline, fit, courses, name)
