"""The self-test in LibreOffice: an input of each example is changed there, and every out_* compared."""

from collections.abc import Iterator
from pathlib import Path

import xlcalc
from udfs.doctor import Finding
from udfs.libreoffice import profile
from udfs.machine import Machine
from udfs.selftest.examples import CHANGES, Expected, compared
from xlcalc.book.compute import trimmed


def in_libreoffice(machine: Machine, folder: Path, expected: Expected) -> Iterator[Finding]:
    import openpyxl

    if not profile.is_current(machine):
        yield Finding(
            False,
            "LibreOffice: the extension is not installed or is out of date; run `xlcalc addin install`",
            "LibreOffice：拡張機能が入っていないか、古い版です。インストールし直してください",
        )
        return
    edits = [
        (xlcalc.new(kind, folder / f"{kind}-in.xlsx"), CHANGES[kind], folder / f"{kind}-out.xlsx")
        for kind in expected
    ]
    profile.edit_and_save(machine, edits)
    for kind, (_, _, saved) in zip(expected, edits, strict=True):
        book, found = openpyxl.load_workbook(saved, data_only=True), {}
        for name in expected[kind]:
            ((title, cells),) = book.defined_names[name].destinations
            found[name] = trimmed(
                [
                    [cell.value for cell in row]
                    for row in book[title][cells if ":" in cells else f"{cells}:{cells}"]
                ]
            )
        yield compared(f"LibreOffice: {kind}.xlsx", found, expected[kind])
