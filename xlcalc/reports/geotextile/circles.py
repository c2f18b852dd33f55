"""1.2.1 and 1.3.1: the required tension from each critical circle, and the factors KG, KG' and Δt."""

from dataclasses import dataclass

from xlcalc.functions.geotextile import CIRCLE, SEISMIC_CIRCLE
from xlcalc.reports.geotextile.outline import SlopeOutline
from xlcalc.reports.kit.book import Book
from xlcalc.reports.kit.expr import Expr, Value, all_of, call, greatest, if_, rounded
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import NOTE
from xlcalc.reports.kit.tables import Quantities

_SLICE_SYMBOLS = (
    ("W", "分割片の重量", "kN/m"),
    ("α, θ", "分割片底面の中点と円の中心を結ぶ線が鉛直となす角", "°"),
    ("l", "分割片底面の長さ", "m"),
    ("b", "分割片の幅", "m"),
    ("z", "補強土天端から分割片底面までの深さ", "m"),
)
_PARTS = {
    "Xc": ("Xc", "円の中心の X 座標", "m"),
    "Yc": ("Yc", "円の中心の Y 座標", "m"),
    "R": ("R", "半径", "m"),
    "MD": ("MD", "滑動モーメント", "kN・m/m"),
    "MR": ("MR", "抵抗モーメント", "kN・m/m"),
    "sumA": ("ΣA", "A の合計", ""),
    "sumB": ("ΣB", "B の合計", ""),
    "Lsmax": ("Lsmax", "壁面から円弧すべり線までの最大水平距離", "m"),
    "Treq": ("", "", "kN/m"),
    "slice_count": ("", "分割数", ""),
}


class Search:
    """One GEO_* search. `search["R"]` is a value that it found, and `exact` the total with no grid."""

    def __init__(self, book: Book, symbol: str, suffix: str, *arguments: Expr, seismic: bool = False) -> None:
        self.symbol, self.suffix, self.seismic = symbol, suffix, seismic
        function, names = ("GEO_TREQ_EQ", SEISMIC_CIRCLE) if seismic else ("GEO_TREQ", CIRCLE)
        found = book.array(call(f"{function}_CIRCLE", *arguments, book["mode"]), 1, len(names))[0]
        self._found = {name: cell.about(*_PARTS[name]) for name, cell in zip(names, found, strict=True)}
        self.exact = book.work(rounded(call(function, *arguments, "exact"), 3), f"out_Treq{suffix}_exact")
        self.falls_short = all_of(self.exact > 0, self["Treq"] < 0.99 * self.exact)

    def __getitem__(self, name: str) -> Value:
        return self._found[name]


class Searches:
    def __init__(self, book: Book, c: Value) -> None:
        self.body = (book["H"], book["n"], book["gamma"], book["phi"], c)
        self.normal = Search(book, "ΣTreq", "", *self.body, book["Fs_slip"])
        self.dash = Search(book, "ΣTreq'", "_dash", *self.body, book["Fs_slip_eq"])
        self.seismic = Search(book, "ΣTreqE", "_eq", *self.body, book["kh"], book["Fs_slip_eq"], seismic=True)


@dataclass(frozen=True)
class Demand:
    """What one load case's circle asks of the layers. Δt exists in the seismic case alone."""

    search: Search
    Treq: Value
    KG: Value
    dt: Value | None = None


def write_normal_search(page: Page, outline: SlopeOutline, searches: Searches) -> Demand:
    book = page.book
    page.heading("1.2 設計計算（常時）", 2)
    page.text(
        "所定の安全率を得るために補強材が受け持つ引張力の合計を求め、これを各段に配分して、引張強さと敷設長を照査する。"
    )
    page.heading("1.2.1 必要引張力および増加係数の算出", 3)
    page.heading("(1) 必要引張力", 4)
    page.text(
        "法尻を通る円弧のうち、次式の ΣTreq が最大となるものを探す。すべり土塊は補強土の本体だけとし、"
        "上載盛土と上載荷重は後の項で qd、qLi として加える。座標の原点は法尻、X は盛土側を正とする。"
    )
    _normal_formulas(page, "ΣTreq", "Fs")
    page.where(
        book["Fs_slip"], *searches.body[:1], *searches.body[3:], ("R", "すべり円の半径", "m"), *_SLICE_SYMBOLS
    )
    page.note("円の中心は Xc ≦ 0、Yc ≧ H の範囲で探す（本計算書の取り決め）。")
    rounding = "※ 計算モード：標準（中心は 0.5 m 格子、分割幅 0.1 m、各分割片の A は小数第3位に丸めて合計）"
    unrounded = "※ 計算モード：厳密（格子によらず探索して積分。R、MD、MR、ΣA は表示桁で丸めずに用いる）"
    page.line(if_(book["mode"].equals("exact"), unrounded, rounding), column=1, style=NOTE)
    page.gap()
    Treq = _normal_total(page, outline, searches.normal, book["Fs_slip"], "必要引張力の合計")
    page.heading("(2) 敷設間隔の算出に用いる増加係数", 4)
    return Demand(searches.normal, Treq, _coefficient(page, "KG", Treq, "out_KG"))


def write_seismic_search(page: Page, outline: SlopeOutline, searches: Searches) -> Demand:
    book, search, Fda, H = page.book, searches.seismic, page.book["Fs_slip_eq"], page.book["H"]
    page.heading("1.3 設計計算（地震時）", 2)
    page.text("地震時の引張力は、深さに比例する常時の成分と、高さ方向に一様な地震力の成分 Δt との和とする。")
    page.heading("1.3.1 必要引張力および増加係数の算出", 3)
    page.heading("(1) 地震時の必要引張力（ΣTreqE）", 4)
    page.text(
        "水平慣性力 kh・W を加え、次式の ΣTreqE が最大となる円弧を探す。ΣTreq' と KG' は (2)、(3) で求める。"
    )
    page.formula("ΣTreqE／H", ("Fda・MD － MR", "R・ΣA"), "－", ("ΣB", "ΣA"), "＋", ("ΣTreq'", "H"))
    page.formula("MD", "R・Σ(W・sinα ＋ kh・W・y／R)")
    page.formula("MR", "R・Σ{c1・l ＋ (W・cosα － kh・W・sinα)・tanφ1}")
    page.formula("A", "b・tanθ・(cosθ ＋ sinθ・tanφ1)　　　B ＝ KG'・γ1・z・A")
    page.where(Fda, book["kh"], ("y", "円の中心から分割片の重心までの鉛直距離", "m"), *_SLICE_SYMBOLS)
    p = _found_circle(page, outline, search)
    dash = book.work(greatest(rounded(searches.dash["Treq"], 3), 0)).about("ΣTreq'")
    total = ((Fda * p["MD"] - p["MR"]) / (p["R"] * p["sumA"]) - p["sumB"] / p["sumA"]) * H + dash
    TreqE = page.equation("ΣTreqE", total, "kN/m", label="地震時の必要引張力", name="out_Treq_eq")
    _against_exact(page, search)

    page.heading("(2) 地震時安全率で算出した常時の必要引張力（ΣTreq'）", 4)
    page.text("地震力を加えず、安全率だけを地震時の値に替えて、§1.2.1 と同じ方法で円弧を探す。")
    _normal_formulas(page, "ΣTreq'", "Fda")
    Treq = _normal_total(page, outline, searches.dash, Fda, "地震時安全率による常時の必要引張力")
    page.heading("(3) 敷設間隔の算出に用いる増加係数", 4)
    KG = _coefficient(page, "KG'", Treq, "out_KG_dash")
    page.heading("(4) 地震力に起因する単位層厚あたりの必要引張力", 4)
    increase = (TreqE - dash) / H
    label = "地震力による単位層厚あたりの必要引張力"
    dt = page.equation("Δt", greatest(increase, 0).shown_as(increase), "kN/m²", label=label, name="out_dt")
    page.warning(dash > TreqE, "計算値が負になるため、Δt = 0 とする（本計算書の取り決め）。")
    return Demand(search, TreqE, KG, dt)


def _normal_formulas(page: Page, total: str, Fs: str) -> None:
    page.formula(total, (f"{Fs}・MD － MR", "R・ΣA"))
    page.formula("MD", "R・Σ(W・sinα)　　　MR ＝ R・Σ(c1・l ＋ W・cosα・tanφ1)")
    page.formula("A", ("2", "H²"), "・z・b・tanθ・(cosθ ＋ sinθ・tanφ1)")


def _normal_total(page: Page, outline: SlopeOutline, search: Search, Fs: Value, label: str) -> Value:
    p = _found_circle(page, outline, search)
    total = (Fs * p["MD"] - p["MR"]) / (p["R"] * p["sumA"])
    Treq = page.equation(search.symbol, total, "kN/m", label=label, name=f"out_Treq{search.suffix}")
    _against_exact(page, search)
    return Treq


def _found_circle(page: Page, outline: SlopeOutline, search: Search) -> dict[str, Value]:
    outline.figures.mass(page, f"{search.symbol} が最大となる円弧（単位 m）", search.suffix)
    table = Quantities(page, f"円弧すべりの計算結果（{search.symbol}）")
    printed = {}
    for name in ("Xc", "Yc", "R", "MD", "MR", "sumA", "sumB")[: 7 if search.seismic else 6]:
        remark = "" if name in ("Xc", "Yc", "R") else "内訳は別紙"
        shown = table.add(
            search[name].at(rounded(search[name], 3).formula), remark, f"out_{name}{search.suffix}"
        )
        printed[name] = shown.at(if_(page.book["mode"].equals("exact"), search[name], shown).formula)
    page.gap()
    page.hold(firmly=False)
    return printed


def _against_exact(page: Page, search: Search) -> None:
    page.line("※ 格子と丸めによらない厳密値は ", search.exact, " kN/m", column=1, style=NOTE)
    page.warning(search.falls_short, "厳密値を 1% 以上下回っている。計算モードを「厳密」にして確認すること。")


def _coefficient(page: Page, symbol: str, Treq: Value, name: str) -> Value:
    book = page.book
    used = Treq.at(greatest(Treq, 0).formula)
    KG = page.equation(
        symbol, 2 * used / (book["gamma"] * book["H"] ** 2), label="敷設間隔の算出に用いる増加係数", name=name
    )
    page.warning(
        Treq <= 0,
        f"{Treq.symbolic} ≦ 0 であり、この斜面は補強なしで自立する。{symbol} = 0 とする（本計算書の取り決め）。",
    )
    return KG
