"""The button that moves the open report to the present format."""

import tempfile
from pathlib import Path

import xlcalc
from udfs.buttons.registry import Host, action
from udfs.buttons.steps import destination, progress, report_form
from xlcalc.book.upgrade import upgraded_name
from xlcalc.errors import XlcalcError


@action("upgrade")
def upgrade(host: Host) -> str | None:
    report_form(host)
    path = destination(host, f"{upgraded_name(host.title)}.xlsm")
    if path is None:
        return None
    if path.stem.casefold() == host.title.casefold():
        raise XlcalcError("the original is kept", "元のブックは残します。別の名前にしてください。")
    before = _written(path)
    try:
        with tempfile.TemporaryDirectory() as folder:
            source = host.save_copy(Path(folder))
            result = xlcalc.upgrade(source, path, overwrite=True, progress=progress(host))
    finally:
        if _written(path) != before:  # also when its inputs need mending, which is done there
            host.open(path)
    return "\n".join(
        [
            f"{path.name} に移しました。元のブックはそのままです。",
            f"判定：{result.verdict}",
            *filter(None, [result.outputs.get("out_failures")]),
            *(f"{note.cell}：{note.japanese}" for note in result.notes),
        ]
    )


def _written(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None
