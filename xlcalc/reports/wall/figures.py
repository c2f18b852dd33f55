"""Every figure of a wall: the parts that it is made of, and the series that each part needs."""

from xlcalc.figures.geotextile import MASS_HEIGHT
from xlcalc.figures.ground import FILLS
from xlcalc.figures.notes import MOST_GROUPS
from xlcalc.figures.pens import STRATA
from xlcalc.figures.section import INPUT_SIZE, LEGEND_HEIGHT, LISTED_GROUPS
from xlcalc.figures.subject import NEAR_HEIGHT, SITE_HEIGHT, SUFFIXES
from xlcalc.inputs.foundation import CASES
from xlcalc.inputs.survey import MOST_STRATA
from xlcalc.methods.stability.safety_map import MAP_SIZE
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Term
from xlcalc.reports.kit.figure import Drawing
from xlcalc.reports.kit.heat_map import heat_map
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.plot import Plot
from xlcalc.reports.kit.scenes import Scenes

_KEYS = " ".join(f"key_{soil}:2" for soil in (*FILLS, *STRATA))
_TAGS = len(FILLS) + MOST_STRATA


def parts(kind: str, layers: int) -> dict[str, str]:
    """For a wall of up to so many layers. Each entry is at most 200 characters, as any text argument."""
    sheets = kind == "geotextile"
    arc = 25 if sheets else 3
    ground = (
        f"upper:64 over:64 block:72 back:64 original:24 water:32 layer:{3 * layers} guide:2 surface:56 facing:2 mask:5"
        + " structure:5*2" * (not sheets)
    )
    strata = " ".join(f"{stratum}:56" for stratum in STRATA) + " firm:48 boundary:220"
    loads = f"load:{150 if sheets else 130}"
    marks = f"governing:2 failing:2 failed:{layers}"
    surfaces = f"inner:{arc} inner_eq:{arc} circle:25*2 circle_eq:25*2 path:24 path_eq:24 {marks}"
    lettering = "note_red:2*3 note_purple:2 note_green:2"
    found = {
        "near": f"{ground} ground:48 boundary:80",
        "site": f"{ground} dimension:6 text:2*{MOST_STRATA + 2}",
        "site/strata": strata,
        "whole": f"{surfaces} text:2*{len(FILLS) + 5} note:2*{LISTED_GROUPS + 2} {lettering}",
        "whole/keys": _KEYS,
        "beside_inputs": f"{ground} {loads}",
        "beside_inputs/strata": strata,
        "beside_inputs/surfaces": f"{surfaces} dimension:6 text:2*{_TAGS + 7} note:2*2 {lettering}",
        "beside_inputs/keys": _KEYS,
        "sizes": f"dimension:6*5 text:2*{MOST_GROUPS + 7} note:2",
    }
    for suffix in SUFFIXES:
        found |= {
            f"near_loads{suffix}": loads,
            f"site_loads{suffix}": loads,
            f"layout{suffix}": f"inner:{arc} {marks} dimension:6 text:2*{MOST_GROUPS + 1} note:2 note_red:2",
            f"tension{suffix}": f"demand:{layers} capacity:{layers + 1} connection:2 worst:1 failed:{layers}",
            f"wedge{suffix}": "outline:3 circle:16 force:5*3 dimension:6*2 text:2*2 red:2*4 note:2",
            f"bearing{suffix}": f"outline:{3 * MOST_STRATA + 3} failing:2 path:2 force:5 red:2 note:2 note_red:2 note_purple:2",
            f"circle{suffix}": "circle:25 guide:7 note_red:2*2",
            f"path{suffix}": "path:24 note_purple:2",
            f"upper{suffix}": "circle:25 guide:7 note_red:2*2",
            f"centres{suffix}": f"numbers:{MAP_SIZE * (MAP_SIZE + 2)}",
        }
    if not sheets:
        return found | {
            "virtual": "outline:3 guide:2 dimension:6*3 text:2*4",
            "coping": "governing:2 force:5 dimension:6 text:2 red:2 note:2",
        }
    mass = "block:64 back:80 guide:3 surface:4 inner:25 dimension:6 mask:5 text:2*2 green:2"
    cover = "inner:25 outline:4 guide:2 dimension:6*2 text:2*3"
    return found | {
        "loading": "text:2*10",
        "spread": "inner:2 guide:8*10 dimension:6 text:2 green:2",
        "gaps": f"governing:2 failing:2 failed:{layers + 1} dimension:6 text:2 note:2 note_red:2",
        "sheet": "circle:3 circle_eq:3 dimension:6 text:2 red:2*2 note:2",
        **{f"mass{suffix}": mass for suffix in (*SUFFIXES, "_dash")},
        **{f"cover{suffix}": cover for suffix in SUFFIXES},
    }


class Figures:
    """A `suffix` is the load case's. A figure in rows that may be hidden folds away with them."""

    def __init__(self, book: Book, layers: int) -> None:
        self._scenes = Scenes(book, "GEO_WALL_FIGURES", parts(book.form.kind, layers))

    def beside_inputs(self) -> Drawing:
        more = (f"beside_inputs/{part}" for part in ("strata", "surfaces", "keys"))
        return self._scenes.drawing("beside_inputs", *more, width=INPUT_SIZE[0], height=INPUT_SIZE[1])

    def whole(self, page: Page) -> None:
        drawing = self._scenes.drawing(
            *_site(""), "whole", "whole/keys", height=SITE_HEIGHT + LEGEND_HEIGHT, below=LEGEND_HEIGHT
        )
        _print(page, drawing, "全体断面図（単位 m、kN/m³、度、kN/m²）")

    def near(self, page: Page, part: str, caption: Term, suffix: str = "", loads: bool = True) -> None:
        """The wall close up, under one of the parts."""
        under = ("near", f"near_loads{suffix}") if loads else ("near",)
        _print(page, self._scenes.drawing(*under, part + suffix, height=NEAR_HEIGHT), caption)

    def slip(self, page: Page, family: str, caption: Term, suffix: str) -> None:
        _print(page, self._scenes.drawing(*_site(suffix), family + suffix, height=SITE_HEIGHT), caption)

    def bearing(self, page: Page, suffix: str) -> None:
        self.slip(page, "bearing", f"合力と各層への荷重の広がり（{CASES[suffix]}、単位 m、kN/m²）", suffix)

    def mass(self, page: Page, caption: Term, suffix: str) -> None:
        _print(page, self._scenes.drawing(f"mass{suffix}", height=MASS_HEIGHT), caption)

    def tension(self, page: Page, suffix: str, demand: str, capacity: str, unit: str, depth: str) -> None:
        plot = Plot(page, f"引張力 ({unit})", f"{depth} (m)", y_down=True)
        for pen, name in (
            ("demand", demand),
            ("capacity", capacity),
            ("worst", "余裕が最も小さい段"),
            ("failed", "強さが足りない段"),
        ):
            plot.add(name, self._scenes.series(f"tension{suffix}", pen))
        plot.add("連結の強さ（入力した場合）", self._scenes.series(f"tension{suffix}", "connection"))
        plot.print(f"深さごとの引張力と強さ（{CASES[suffix]}）")

    def centres(self, page: Page, suffix: str) -> None:
        cells = self._scenes.numbers(f"centres{suffix}")
        x, y, factors = cells[:MAP_SIZE], cells[MAP_SIZE : 2 * MAP_SIZE], cells[2 * MAP_SIZE :]
        heat_map(
            page,
            "Yc ＼ Xc (m)",
            x,
            y,
            factors,
            f"円の中心ごとの最小安全率（{CASES[suffix]}、中央が最小の円弧）",
        )


def _site(suffix: str) -> tuple[str, ...]:
    return "site", "site/strata", f"site_loads{suffix}"


def _print(page: Page, drawing: Drawing, caption: Term) -> None:
    drawing.print_on(page, caption, folding=page.guard is not page.book.ok)
