"""What differs between the kinds of wall: where layers may lie, and how a height and layers become inputs."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.fields import Form, Values
from xlcalc.methods.road.partition import Steps
from xlcalc.methods.road.profile import NOISE, exact, floor_to
from xlcalc.results.road.moved_ground import under_crest

COVER = 0.25  # m of fill over a sheet, below which it stops
# m of length beyond what a sheet needs. The method's critical circle moves by fits with the height, so a
# section between two that were checked may need a few centimetres more than either.
SPARE_LENGTH = 0.1
USUAL_COPING, TALLEST_COPING = 0.5, 3.0


class Layer(NamedTuple):
    """`height` is above the base. `grade` counts from 1, and `spacing` is that of strips along the wall."""

    height: float
    length: float
    grade: int = 1
    spacing: float | None = None

    @property
    def quantity(self) -> float:
        """m² of sheet, or m of strip, in a metre of wall."""
        return self.length / (self.spacing or 1.0)


class Grade(NamedTuple):
    name: str
    strength: float
    price: float | None


class Menu(NamedTuple):
    """The heights at which a layer may lie, and those at which one must."""

    levels: list[float]
    required: list[float]


class Scheme(ABC):
    """A layer stops where the top comes within `cover` of it. Bases `period` apart see the same levels."""

    form: Form
    unit: str
    own: tuple[str, ...]  # inputs that the layout sets
    common: tuple[str, ...]  # inputs that cannot change along the wall
    limit: str  # the input that limits the layers' length
    lift: float
    period: float
    cover: float
    length_unit: float
    grades: list[Grade]

    @abstractmethod
    def steps(self, least_length: float) -> Steps: ...

    @abstractmethod
    def menus(self, phase: float, low: float, height: float) -> list[Menu]:
        """The plainest first. `phase` is the base's height above the datum, less whole periods."""

    @abstractmethod
    def section(self, site: Values, height: float, layers: Sequence[Layer]) -> Values:
        """A section's inputs. Layers run upward from the base."""

    @abstractmethod
    def undesigned(self, site: Values, height: float, menu: Menu) -> Values: ...

    @abstractmethod
    def restrictions(self, menu: Menu, grades: Sequence[int] | None) -> dict[str, Any]:
        """Arguments of the automatic design."""

    @abstractmethod
    def layers(self, layout: Mapping[str, Sequence[Any]], height: float) -> list[Layer]: ...

    def has_spare(self, outputs: Mapping[str, Any], layers: Sequence[Layer]) -> bool:
        return True

    def weight(self, phase: float, low: float, height: float) -> float:
        """An estimate, in no unit, of the reinforcement in a metre of wall."""
        return (self._fewest_layers(phase, low, height) * self.period + height) * max(height, 4.0)

    def _fewest_layers(self, phase: float, low: float, height: float) -> int:
        return len(self.menus(phase, low, height)[0].required)

    @property
    def height_unit(self) -> float:
        return self.lift if self.lift <= 0.3 else 0.25 if floor_to(self.lift, 0.25) == self.lift else 0.1


class Sheets(Scheme):
    """Main levels lie at every multiple of the greatest spacing above the datum, and others halfway between."""

    form, unit, limit = geotextile.FORM, "m²", "in_L_limit"
    own = ("in_H", *(field.name for field in geotextile.LAYERS.fields))
    common = ("in_design_lift", "in_material_name", "in_material_price")

    def __init__(self, sites: Sequence[Values]) -> None:
        self.lift, self.length_unit = sites[0]["in_design_lift"], sites[0]["in_design_unit"]
        limit = min(site["in_spacing_max"] for site in sites)
        spacing = min(limit, *(site["in_design_spacing"] for site in sites))
        self._pitch = max(math.floor(spacing / self.lift + NOISE), 1)
        self._half = max(k for k in range(1, max(self._pitch, 2)) if self._pitch % k == 0)
        self.period = exact(self._pitch * self.lift)
        # The top follows the road and not the lifts, so the top gap needs more play than the others.
        self._top_gap = exact(min(limit, max(spacing, self.lift + COVER + self.height_unit)))
        self.cover = exact(max(min(COVER, self._top_gap - self.lift - self.height_unit), 0.01))
        self.grades = [Grade(m.name, m.TA, m.price) for m in geotextile.materials_of(sites[0])]

    def steps(self, least_length: float) -> Steps:
        slack = self._top_gap - self.cover - (self.lift - self.height_unit)
        return Steps(exact(self._half * self.lift), self.period, self.height_unit, slack, 0.5, least_length)

    def menus(self, phase: float, low: float, height: float) -> list[Menu]:
        offset, ceiling = round(phase / self.lift), height - self.height_unit - self.cover

        def levels(pitch: int, highest: float) -> list[float]:
            lifts = range(1, math.floor(highest / self.lift + NOISE) + 1)
            return [0.0, *(exact(k * self.lift) for k in lifts if (k + offset) % pitch == 0)]

        def reaches(heights: list[float]) -> bool:
            return height - heights[-1] <= self._top_gap + NOISE

        whole = [h for h in (min(ceiling, low - self.cover), low - self.cover) if reaches(levels(1, h))]
        highest = whole[0] if whole else ceiling
        required, halves, lifts = (levels(pitch, highest) for pitch in (self._pitch, self._half, 1))
        if not whole:  # each layer that stops short hands the top over to the one below
            close = halves if self._half * self.lift + self.cover <= self._top_gap + NOISE else lifts
            required += [h for h in close if h >= low - self._top_gap - NOISE]
        plain = [*halves, *required] if reaches(halves) else [*halves, *required, lifts[-1]]
        offers = dict.fromkeys(tuple(sorted(set(offer))) for offer in (plain, lifts))
        return [Menu(list(offer), sorted(set(required))) for offer in offers]

    def section(self, site: Values, height: float, layers: Sequence[Layer]) -> Values:
        downward = layers[::-1]
        return under_crest(site, height, site["in_n"]) | {
            "in_H": height,
            "in_layer_depth": [exact(height - layer.height) for layer in downward],
            "in_layer_material": [layer.grade for layer in downward],
            "in_layer_length": [layer.length for layer in downward],
        }

    def undesigned(self, site: Values, height: float, menu: Menu) -> Values:
        return self.section(site, height, []) | {"in_design_spacing": max(self._top_gap, self.lift)}

    def restrictions(self, menu: Menu, grades: Sequence[int] | None) -> dict[str, Any]:
        own = {"cover": self.cover, "spare": SPARE_LENGTH}
        return {"levels": menu.levels, "required": menu.required, "materials": grades} | own

    def has_spare(self, outputs: Mapping[str, Any], layers: Sequence[Layer]) -> bool:
        return all(
            Ls + Le + SPARE_LENGTH <= layer.length + NOISE
            for case in ("", "_eq")
            for Ls, Le, layer in zip(
                outputs[f"out_Ls{case}"], outputs[f"out_Le{case}"], layers[::-1], strict=True
            )
        )

    def _fewest_layers(self, phase: float, low: float, height: float) -> int:
        required = self.menus(phase, low, height)[0].required
        return len(required) + (height - required[-1] > self._top_gap + NOISE)

    def layers(self, layout: Mapping[str, Sequence[Any]], height: float) -> list[Layer]:
        rows = zip(*(layout[f"in_layer_{name}"] for name in ("depth", "length", "material")), strict=True)
        return sorted(Layer(exact(height - depth), length, int(grade)) for depth, length, grade in rows)


class Strips(Scheme):
    """Rows lie at the middle of each ΔH above the base, and the coping takes up what is left below the top."""

    form, unit, limit = terre_armee.FORM, "m", "in_design_L_limit"
    own = ("in_Hw", *(field.name for field in terre_armee.ADOPTED.fields))
    common = (
        "in_dH",
        "in_strip",
        "in_strip_b",
        "in_strip_t",
        "in_strip_price",
        "in_strips_name",
        "in_strips_price",
    )
    length_unit = 0.5

    def __init__(self, sites: Sequence[Values]) -> None:
        first = sites[0]
        self.lift = self.period = first["in_dH"]
        self._coping = min(
            max(site["in_Ht"] for site in sites), TALLEST_COPING - self.lift - 2 * self.height_unit
        )
        self._tallest = min(self._coping + self.lift + 0.5, TALLEST_COPING)
        self.cover = exact(self._coping + self.lift / 2)
        listed = dict(zip(first["in_strips_name"], first["in_strips_price"], strict=True)).get(
            first["in_strip"]
        )
        price = listed if first["in_strip_price"] is None else first["in_strip_price"]
        self.grades = [Grade(first["in_strip"] or "ストリップ", 1.0, price)]

    def steps(self, least_length: float) -> Steps:
        slack = self._tallest - self._coping - self.lift + self.height_unit
        return Steps(
            self.lift, self.period, self.height_unit, slack, max(self.lift + self._coping, 0.5), least_length
        )

    def menus(self, phase: float, low: float, height: float) -> list[Menu]:
        panels = floor_to(low - self._coping, self.lift)
        if height - panels > self._tallest + NOISE:
            panels = floor_to(height - self.height_unit - self._coping, self.lift)
        rows = [exact((k + 0.5) * self.lift) for k in range(round(panels / self.lift))]
        return [Menu(rows, rows)]

    def section(self, site: Values, height: float, layers: Sequence[Layer]) -> Values:
        return self._panels(site, height, len(layers)) | {
            "in_row_length": [layer.length for layer in layers[::-1]],
            "in_row_spacing": [layer.spacing for layer in layers[::-1]],
        }

    def undesigned(self, site: Values, height: float, menu: Menu) -> Values:
        return self._panels(site, height, len(menu.required))

    def restrictions(self, menu: Menu, grades: Sequence[int] | None) -> dict[str, Any]:
        return {}

    def layers(self, layout: Mapping[str, Sequence[Any]], height: float) -> list[Layer]:
        rows = zip(layout["in_row_length"][::-1], layout["in_row_spacing"][::-1], strict=True)
        return [
            Layer(exact((k + 0.5) * self.lift), length, 1, spacing)
            for k, (length, spacing) in enumerate(rows)
        ]

    def _panels(self, site: Values, height: float, rows: int) -> Values:
        coping = exact(height - rows * self.lift)
        # A typed H3 includes the coping.
        H3 = None if site["in_H3"] is None else exact(site["in_H3"] + max(coping - site["in_Ht"], 0.0))
        return under_crest(site, height, 0.0) | {
            "in_Hw": exact(rows * self.lift),
            "in_Ht": coping,
            "in_H3": H3,
        }


SCHEMES: dict[str, type[Sheets | Strips]] = {"geotextile": Sheets, "terre_armee": Strips}
