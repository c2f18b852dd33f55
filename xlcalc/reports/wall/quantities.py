"""The earthworks of the quantities table."""

from xlcalc.reports.kit.expr import call, if_, phrase, rounded, sqrt
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.tables import Quantities
from xlcalc.reports.wall.outline import Outline


def write_earthworks(page: Page, outline: Outline) -> None:
    site, surveyed = outline.site, page.book.count("original_x") > 0
    table = Quantities(page, "土工と壁面の数量（壁の延長 1 m あたり）", symbols=False)
    parts = [
        table.add(site[name].about("", label, "m³/m"))
        for name, label in (
            ("reinforced", "補強領域の盛土"),
            ("backfill", "背面の埋戻し"),
            ("upper", "上載盛土"),
        )
    ]
    total = rounded(parts[0] + parts[1] + parts[2], 3).about("", "盛土の合計", "m³/m")
    table.add(total, phrase("法尻から ", site["reach"], " m まで"), "out_fill_area")
    table.add(
        site["excavation"].about("", "掘削", "m³/m"),
        if_(surveyed, "現地盤線から", "根入れ深さ×底面幅のみ"),
        "out_excavation_area",
    )
    table.add(
        rounded(outline.H * sqrt(1 + outline.n**2), 3).about("", "壁面の面積", "m²/m"),
        "壁の全高について",
        "out_facing_area",
    )
    page.note("盛土の範囲は、地山が地表に出る位置（出なければ最も奥の補強材の端）までとする。")
    with page.only_if(call("NOT", surveyed)):
        page.note("現地盤線が入力されていないので、掘削は全量ではない。")
