"""Building, installing and removing the add-ins, for one user and with no administrator."""

from collections.abc import Iterator
from pathlib import Path

from udfs.excel import settings
from udfs.libreoffice import profile
from udfs.libreoffice.extension import EXTENSION, extension
from udfs.machine import Machine
from xlcalc.cli.console import either
from xlcalc.errors import XlcalcError
from xlcalc.vba.addin import ADDIN, addin
from xlcalc.xlsx.files import check_writable, holds, write_file

WITHOUT_EXCEL = (
    "Excel: cell functions and buttons need Excel for Windows (xlwings has no cell functions on macOS). "
    "Here, edit the inputs and run `xlcalc recalc`, or calculate live in LibreOffice; every other command works.",
    "Excel で計算できるのは Windows だけです。入力して保存した後に xlcalc recalc を実行するか、LibreOffice を使ってください。",
)


def build(folder: Path, machine: Machine, overwrite: bool = False) -> list[Path]:
    made = {folder / ADDIN: addin(), folder / EXTENSION: extension(machine.python)}
    changed = [path for path, data in made.items() if not holds(path, data)]
    for path in changed:
        check_writable(path, overwrite)
    for path in changed:
        write_file(path, made[path], overwrite)
    return list(made)


def install(machine: Machine) -> Iterator[str]:
    """Yields a line for each thing done, so that a later failure does not hide it."""
    if machine.has_cell_functions:
        for path in settings.install(machine):
            yield either(f"Excel: installed {path}", f"Excel：{path} を設定しました")
        yield either(
            "Excel: start it again to see the 補強土 tab, then run `xlcalc addin selftest`",
            "Excel：起動し直すと「補強土」タブが現れます",
        )
    else:
        yield either(*WITHOUT_EXCEL)
    if machine.office:
        for path in profile.install(machine):
            yield either(f"LibreOffice: installed in {path}", f"LibreOffice：{path} に拡張機能を入れました")
    elif machine.has_cell_functions:
        yield either("LibreOffice: not found, so skipped", "LibreOffice：入っていないので設定しません")
    else:
        raise XlcalcError(
            "nothing was installed: LibreOffice was not found either",
            "LibreOffice も見つからないため、何もインストールしていません",
        )


def remove(machine: Machine) -> Iterator[str]:
    for path in settings.remove(machine):
        yield either(f"Excel: removed {path}", f"Excel：{path} を削除しました")
    for path in profile.remove(machine) if machine.office else ():
        yield either(f"LibreOffice: removed from {path}", f"LibreOffice：{path} から拡張機能を削除しました")
    yield either(
        "The add-ins are not installed now. Workbooks are untouched.",
        "アドインを取り除きました。計算書のファイルはそのまま残っています。",
    )
