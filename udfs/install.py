"""Building, installing and removing the add-ins, for one user and with no administrator."""

from collections.abc import Iterator
from pathlib import Path

from udfs.excel import settings
from udfs.libreoffice import profile
from udfs.libreoffice.extension import EXTENSION, extension
from udfs.machine import Machine
from xlcalc.errors import XlcalcError
from xlcalc.vba.addin import ADDIN, addin
from xlcalc.xlsx.files import check_writable, holds, write_file

WITHOUT_EXCEL = (
    "Excel: cell functions and buttons need Excel for Windows (xlwings has no cell functions on macOS). "
    "Here, edit the inputs and run `xlcalc recalc`, or calculate live in LibreOffice; every other command works."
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
        yield from (f"Excel: installed {path}" for path in settings.install(machine))
        yield "Excel: start it again to see the 補強土 tab, then run `xlcalc addin selftest`"
    else:
        yield WITHOUT_EXCEL
    if machine.office:
        yield from (f"LibreOffice: installed in {path}" for path in profile.install(machine))
    elif machine.has_cell_functions:
        yield "LibreOffice: not found, so skipped"
    else:
        raise XlcalcError("nothing was installed: LibreOffice was not found either")


def remove(machine: Machine) -> Iterator[str]:
    yield from (f"Excel: removed {path}" for path in settings.remove(machine))
    if machine.office:
        yield from (f"LibreOffice: removed from {path}" for path in profile.remove(machine))
    yield "The add-ins are not installed now. Workbooks are untouched."
