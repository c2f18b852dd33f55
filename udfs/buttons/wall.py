"""The button that lays out a whole wall from the stations in its workbook."""

import tempfile
from pathlib import Path

import xlcalc
from udfs.buttons.registry import Host, action
from udfs.buttons.steps import progress, report_form
from xlcalc.errors import XlcalcError
from xlcalc.results.road.schemes import SCHEMES

_DOING = {
    "layout": "配置を計算中",
    "reports": "計算書を作成中",
    "drawings": "図面と数量を作成中",
    "PDF": "PDF を作成中",
}


@action("wall")
def lay_out_wall(host: Host) -> str | None:
    report_form(host, SCHEMES)
    folder = host.ask_folder("壁全体の成果を保存するフォルダー")
    if folder is None:
        return None
    host.calculate()
    bars = {task: progress(host, doing) for task, doing in _DOING.items()}
    with tempfile.TemporaryDirectory() as scratch:
        copy = host.save_copy(Path(scratch))
        try:
            # One process: workers started from inside Excel's Python would outlive the button.
            made = xlcalc.wall(copy, None, folder, jobs=1, progress=lambda task, done: bars[task](task, done))
        except XlcalcError as error:
            raise XlcalcError(str(error), error.japanese.replace(str(copy), "このブック")) from None
    host.open(made.workbook)
    layout = made.layout
    cost = "" if made.cost is None else f"、{made.cost:,.0f} 円"
    return "\n".join((
        f"判定：{made.verdict}　{'、'.join(layout.mention('out_scope'))}".strip(),
        f"{len(layout.stretches)} 区間、補強材 {made.area:,.1f} {layout.scheme.unit}{cost}",
        f"{folder} に保存しました（更新したファイル {len(made.written)} 件）。",
        *(f"区間 {s.number}：{s.fit.error[1]}" for s in layout.failures if s.fit.error),
        *(note.japanese for note in made.notes),
    ))  # fmt: skip
