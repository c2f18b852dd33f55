"""別紙: the slices of the three critical circles."""

from xlcalc.functions.registry import PAGES, ROWS_PER_PAGE
from xlcalc.reports.geotextile.circles import Searches
from xlcalc.reports.kit.expr import Value, call, if_, phrase
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import NOTE
from xlcalc.reports.kit.tables import array_table

_START = ("No", "位置\nx\n(m)", "幅\nb\n(m)")
_BASE = ("深さ\nz\n(m)", "角度\nα\n(°)", "底面長\nl\n(m)", "重量\nW\n(kN/m)")
_NORMAL = (*_START, "高さ\nh\n(m)", *_BASE, "滑動力\nWsinα\n(kN/m)", "Wcosα\n(kN/m)", "抵抗力\n(kN/m)", "A")
_SEISMIC = (*_START, *_BASE, "腕の長さ\ny\n(m)", "滑動力\n(kN/m)", "抵抗力\n(kN/m)", "A", "B")


def write_slice_tables(page: Page, searches: Searches, KG_dash: Value) -> None:
    book = page.book
    for number, search in enumerate((searches.normal, searches.seismic, searches.dash), start=1):
        shaking = (book["kh"], KG_dash) if search.seismic else ()
        function, headers = (
            ("GEO_TREQ_EQ_SLICES", _SEISMIC) if search.seismic else ("GEO_TREQ_SLICES", _NORMAL)
        )
        count, R = search["slice_count"].about("", digits=0), search["R"]
        rows = book.work(call("ROUNDUP", count / call("ROUNDUP", count / (PAGES * ROWS_PER_PAGE), 0), 0))
        page.heading(f"別紙{number}　分割片の計算表（{search.symbol}）", 2)
        merged = if_(rows < count, "（隣り合う分割片を合算して示す）")
        circle = phrase("中心 (", search["Xc"], ", ", search["Yc"], ")　半径 R = ", R, " m")
        page.line(circle, "　分割数 ", count, merged, column=1, style=NOTE)
        moments = phrase("R×Σ滑動力 = ", search["MD"], " kN・m/m　R×Σ抵抗力 = ", search["MR"], " kN・m/m")
        sums = [phrase(f"　Σ{part} = ", search[f"sum{part}"]) for part in ("AB" if search.seismic else "A")]
        page.line(moments, *sums, column=1, style=NOTE)
        page.hold()
        for part in range(1, PAGES + 1):
            with page.only_if(rows > (part - 1) * ROWS_PER_PAGE):
                slices = call(
                    function, *searches.body, *shaking, search["Xc"], search["Yc"], book["mode"], part
                )
                array_table(page, headers, slices, ROWS_PER_PAGE, ["0"] + ["0.000"] * 11, continued=part > 1)
