"""The chapters that show an analysis. Once the inputs change, their numbers go blank and their charts say so."""

from typing import NamedTuple

from openpyxl.chart import Series
from openpyxl.utils import get_column_letter

from xlcalc.inputs import fem
from xlcalc.inputs.fields import COMPLETE
from xlcalc.reports.fem import maps
from xlcalc.reports.fem.stored import (
    ABOUT,
    FIGURES,
    MAP_HEIGHT,
    PANELS_HEIGHT,
    RUNS,
    SAFETY_CLASSES,
    SHAPES,
    STAGES,
    STATIONS,
)  # fmt: skip
from xlcalc.reports.kit import charts, names
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.charts import OUTLINE, REINFORCEMENT, SERIES_COLORS, Pen
from xlcalc.reports.kit.expr import Expr, Term, Value, all_of, call, if_, or_else, phrase, value
from xlcalc.reports.kit.figure import WIDTH, Figure, Margins
from xlcalc.reports.kit.front import Front, verdict_box
from xlcalc.reports.kit.input_sheet import write_inputs
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.plot import Plot
from xlcalc.reports.kit.tables import DASH, Rows, quantities

_SHADES = ("FBEEC1", "F6C177", "E8804A", "8C1D18")
_STALE_NOTE = "入力が解析の後に変更された。「解析」ボタンか xlcalc recalc で解析し直すこと。"


class Wording(NamedTuple):
    """What a kind calls its load, its settlement, and the origins of its two x axes."""

    load: str
    settlement: str
    along_grid: str
    along_surface: str


class Stored:
    """The hidden sheet of an analysis's constants, and whether they belong to the present inputs."""

    def __init__(self, book: Book) -> None:
        self.book, self._sheet = book, book.hidden_sheet("解析結果")
        self._first = {name: book.take_rows(self._sheet.title, rows) for name, (rows, _) in SHAPES.items()}
        for name, (rows, columns) in SHAPES.items():
            last = self.cell(name, rows - 1, columns - 1).formula.split("!")[1]
            book.name(names.STORED + name, self.cell(name).formula + (f":{last}" if rows > 1 else ""))
        same = call("GEO_FINGERPRINT", book.form.kind, Expr(names.STAGED)).equals(self.cell("fingerprint"))
        self.fresh = book.work(call("IFERROR", all_of(book.ok, same), Expr("FALSE")), always=True)
        book.caveat = if_(self.fresh, "", "【入力変更前の解析結果】")

    def cell(self, name: str, row: int = 0, column: int = 0) -> Value:
        return value(
            f"'{self._sheet.title}'!{get_column_letter(column + 1)}{self._first[name] + row}",
            digits="General",
        )

    def current(self, name: str, row: int, column: int, scale: float = 1, blank: str = "") -> Expr:
        cell = self.cell(name, row, column)
        return if_(self.fresh, if_(cell.is_blank, blank, cell * scale if scale != 1 else cell))

    def figure(self, name: str, run: str = "chosen", scale: float = 1, blank: str = DASH) -> Expr:
        return self.current("figures", FIGURES.index(name), RUNS.index(run), scale, blank)

    def about(self, name: str) -> Value:
        return self.cell("about", ABOUT.index(name))

    def series(self, name: str, pen: Pen) -> Series:
        return charts.series(self._sheet, self._first[name], SHAPES[name][0], pen)

    def caption(self, *pieces: Term) -> Expr:
        return phrase(self.book.caveat, *pieces)


def write_results(page: Page, front: Front, section: Figure, words: Wording) -> None:
    """Chapters 3 and 4, the summary and the input sheet."""
    book, stored = page.book, Stored(page.book)
    for name in FIGURES:
        book.work(stored.figure(name, blank=""), f"out_{name}")
    for column, name in enumerate(("out_grid_x", "out_grid_strain")):
        book.work_column([stored.current("grid", row, column) for row in range(fem.MOST_TRUSSES)], name)
    figures = _figures(stored, words, "chosen")
    page.heading("3. 解析結果", 1)
    _write_state(page, stored, figures)
    _write_ground(page, stored, words)
    with page.only_if(stored.about("has_grid").equals(1)):
        _write_grid(page, stored, words)
    with page.only_if(stored.about("compared").equals(1)):
        _write_comparison(page, stored, words)

    converged = Expr("out_converged").equals(1)
    stopped = phrase(
        "載荷の ", figures["done"], " % で収束しなくなった（破壊か過大な変形）。結果はその時点のものである。"
    )
    trouble = book.work(
        if_(stored.fresh, if_(converged, "", stopped), _STALE_NOTE), "out_failures", "General"
    )
    with front.summary(book.form.title, "計算書"):
        state = if_(stored.fresh, if_(converged, COMPLETE, fem.NOT_CONVERGED), fem.STALE)
        sunk, strained = figures["settlement_max"], figures["grid_strain_max"]
        found = phrase(
            f"載荷終了時の{sunk.label}は ", sunk, " mm",
            if_(call("ISNUMBER", strained), phrase(f"、{strained.label}は ", strained, " %")), " である。",
        )  # fmt: skip
        remark = or_else(trouble, "変形と応力の解析であり、設計の合否は判定しない。")
        verdict = verdict_box(page, "解析の状態", state, remark, if_(state.equals(COMPLETE), found))
        headlines = ("done", "q", "settlement_max", "grid_strain_max", "shear_ratio", "plastic_area")
        quantities(page, choice(book, "interface"), *(figures[name] for name in headlines), title="主な結果")
        section.print_on(page, "解析モデル（単位 m）")
    shown = [
        (f"{x.label} ({x.unit})", book.work(x))
        for x in (figures["settlement_max"], figures["grid_strain_max"])
    ]
    write_inputs(book, section, [("解析の状態", verdict), *shown], trouble)


def choice(book: Book, name: str) -> Value:
    """A choice as its Japanese."""
    shown: Term = ""
    for key, japanese in book.form.fields[f"in_{name}"].choices.items():
        shown = if_(book[name].equals(key), japanese, shown)
    return book[name].at(phrase(shown).formula)


def _figures(stored: Stored, words: Wording, run: str) -> dict[str, Value]:
    described = {
        "done": (100, "", "載荷の到達率", "%", 1),
        "q": (1, "q", words.load, "kN/m²", 2),
        "settlement_max": (1000, "S", words.settlement, "mm", 2),
        "heave_max": (1000, "", "地表面の最大隆起量", "mm", 3),
        "sway_max": (1000, "", "最大水平変位", "mm", 2),
        "grid_strain_max": (100, "εmax", "補強材の最大ひずみ", "%", 4),
        "shear_ratio": (1, "τ/τult", "せん断応力と極限値の比の最大", "", 3),
        "plastic_area": (1, "", "塑性域の面積（モデル内）", "m²", 4),
        "elements": (1, "", "土の要素数", "個", 0),
        "cuts": (1, "", "ステップを二分した回数", "回", 0),
        "floored_elements": (1, "", "σ3 に下限を適用した要素", "個", 0),
        "open_joints": (1, "", "σn が引張になったジョイント", "点", 0),
    }
    return {name: stored.figure(name, run, about[0]).about(*about[1:]) for name, about in described.items()}


def _write_state(page: Page, stored: Stored, figures: dict[str, Value]) -> None:
    page.heading("3.1 載荷終了時の値", 2)
    quantities(page, *figures.values(), title="載荷終了時の値")
    page.warning(call("NOT", stored.fresh), _STALE_NOTE)
    page.warning(
        Expr("out_converged").equals(0),
        "途中で収束しなくなった。以下は載荷の ",
        figures["done"],
        " % までの結果である。",
    )


def _write_ground(page: Page, stored: Stored, words: Wording) -> None:
    page.heading("3.2 地盤の変形と局所安全率", 2)
    plot = Plot(page, f"{words.load} q (kN/m²)", f"{words.settlement} S (mm)", y_down=True)
    plot.add("解析値", stored.series("load_chosen", REINFORCEMENT))
    plot.print(stored.caption("荷重と沈下量"), 180)
    plot = Plot(page, f"{words.along_surface} (m)", "鉛直変位 (mm)　隆起が正", x_from_zero=False)
    _add_stages(plot, stored, "surface")
    plot.print(stored.caption("地表面の変位"), 180)
    figure = _canvas(page.book, MAP_HEIGHT)
    figure.add(stored.series("mesh", Pen("555555", 0.25)))
    figure.add(stored.series("mesh_grids", REINFORCEMENT))
    figure.print_on(page, stored.caption("変形図（変位は ", stored.about("magnification"), " 倍）"))
    _safety_map(stored, MAP_HEIGHT, ["chosen"]).print_on(page, stored.caption("局所安全率（1 未満が塑性域）"))


def _write_grid(page: Page, stored: Stored, words: Wording) -> None:
    page.heading("3.3 補強材のひずみとせん断応力", 2)
    count = call("COUNT", call("INDEX", Expr(names.STORED + "layers"), 0, 1))
    table = Rows(page, fem.MOST_LAYERS, count, "補強材の段ごとの結果")
    table.numbers(span=2)
    columns = (
        ("最大ひずみ", "εmax", "%", 4),
        ("最大の軸力", "Tmax", "kN/m", 3),
        ("最小の軸力", "Tmin", "kN/m", 3),
        ("せん断応力の比", "τ/τult", "", 3),
    )
    for k, (label, symbol, unit, digits) in enumerate(columns):
        cells = [stored.current("layers", row, k, blank=DASH) for row in range(fem.MOST_LAYERS)]
        table.column(label, symbol, unit, cells, "0." + "0" * digits, 3 if k in (0, 3) else 2)
    page.note("引張が正。補強材は圧縮にも同じ剛性で働くものとしている。引張強さとの比較は別に行うこと。")
    layer = phrase("（", stored.about("layer"), " 段目）")
    plot = Plot(page, f"{words.along_grid} x (m)", "ひずみ (%)")
    _add_stages(plot, stored, "strain")
    plot.print(stored.caption("補強材のひずみ分布", layer), 180)
    plot = Plot(page, f"{words.settlement} S (mm)", "ひずみ (%)")
    for k in range(len(STATIONS)):
        plot.add(stored.cell("labels", STAGES + k), stored.series(f"station_{k}", Pen(SERIES_COLORS[k])))
    plot.print(stored.caption("補強材のひずみと沈下量", layer), 180)
    with page.only_if(stored.about("has_joint").equals(1)):
        plot = Plot(page, f"{words.along_grid} x (m)", "せん断応力の大きさ (kN/m²)")
        plot.add("上面 τ", stored.series("shear_upper", Pen(SERIES_COLORS[0])))
        plot.add("下面 τ", stored.series("shear_lower", Pen(SERIES_COLORS[2])))
        plot.add("極限値 τult", stored.series("shear_limit", Pen(SERIES_COLORS[1], dash="dash")))
        plot.print(stored.caption("土と補強材の間のせん断応力", layer), 180)


def _write_comparison(page: Page, stored: Stored, words: Wording) -> None:
    page.heading("4. 解析法の比較", 1)
    page.text("同じメッシュと荷重で、提案法（ジョイント要素あり）、通常法（完全付着）、無補強を比べる。")
    by_run = {label: list(_figures(stored, words, run).values())[:8] for run, label in fem.CONTACTS.items()}
    listed = by_run[fem.CONTACTS["joint"]]
    table = Rows(page, len(listed), title="解析法ごとの結果", header_lines=1)
    table.column("項　目", "", "", [x.label for x in listed], "General", 5)
    table.column("単位", "", "", [x.unit or DASH for x in listed], "General")
    for label, figures in by_run.items():
        table.column(label, "", "", [phrase(x) for x in figures], "General", 2)
    page.note("到達率が 100 % 未満の解析法は途中で収束しなくなっており、その時点の値を示す。")
    for curve, x_title, y_title, caption in (
        ("load", f"{words.load} q (kN/m²)", f"{words.settlement} S (mm)", "荷重と沈下量の比較"),
        ("strain", f"{words.along_grid} x (m)", "ひずみ (%)", "補強材のひずみ分布の比較"),
        ("surface", f"{words.along_surface} (m)", "鉛直変位 (mm)", "地表面の変位の比較"),
    ):
        plot = Plot(page, x_title, y_title, y_down=curve == "load", x_from_zero=curve != "surface")
        for (run, label), color, dash in zip(
            fem.CONTACTS.items(), SERIES_COLORS, ("solid", "dash", "sysDot"), strict=False
        ):
            if (curve, run) != ("strain", "none"):
                plot.add(label, stored.series(f"{curve}_{run}", Pen(color, 1.25, dash)))
        plot.print(stored.caption(caption), 170)
    figure = _safety_map(stored, PANELS_HEIGHT, list(fem.CONTACTS))
    for k, label in enumerate(fem.CONTACTS.values()):
        figure.label(((k + 0.5) * WIDTH / 3, PANELS_HEIGHT - 9), label, side="ctr")
    figure.print_on(page, stored.caption("局所安全率の比較"), folding=True)


def _add_stages(plot: Plot, stored: Stored, curve: str) -> None:
    for k, name in enumerate([*range(STAGES - 1), "chosen"]):
        plot.add(
            stored.cell("labels", k), stored.series(f"{curve}_{name}", Pen(SERIES_COLORS[STAGES - 1 - k]))
        )


def _canvas(book: Book, height: float) -> Figure:
    """A figure whose metres are points."""
    return Figure(book, (0, WIDTH), (0, height), height, Margins(0, 0, 0, 0))


def _safety_map(stored: Stored, height: float, runs: list[str]) -> Figure:
    figure = _canvas(stored.book, height)
    for run in runs:
        layers = [(f"safety_{run}_{k}", Pen(shade, maps.PITCH + 0.2)) for k, shade in enumerate(_SHADES)]
        layers += [(f"outline_{run}", OUTLINE._replace(width=0.75)), (f"grids_{run}", REINFORCEMENT)]
        # Excel draws the last series on top and LibreOffice the first, so the order reads the same both ways.
        for name, pen in [*layers[:0:-1], *layers]:
            figure.add(stored.series(name, pen))
    for k, (below, shade) in enumerate(zip(SAFETY_CLASSES, _SHADES, strict=True)):
        x = WIDTH / 2 + 75 * (1 - k)
        figure.line(Pen(shade, 7), [(x, 9), (x + 16, 9)])
        figure.label((x + 18, 9), f"{below:.1f} 未満", side="r")
    return figure
