"""The installed add-ins against the worked examples: an input is changed in the real program, and every out_* compared."""

import math
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlcalc
from udfs.doctor import Finding
from udfs.excel.host import ExcelHost
from udfs.excel.settings import addin_path
from udfs.libreoffice import profile
from udfs.machine import Machine
from xlcalc.book.cases import read_case
from xlcalc.book.compute import trimmed
from xlcalc.book.templates import CASES

CHANGES = {
    "geotextile": {"in_phi": 33.0},
    "terre_armee": {"in_phi": 35.0},
    "mattress": {"in_q": 150.0},
    "pullout": {"in_stuck": 0.3},
}

_VALUE_ERROR = "#VALUE!"


def selftest(machine: Machine) -> Iterator[Finding]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        expected = {kind: _expected(kind, folder) for kind in CHANGES}
        hosts = {
            "Excel": machine.has_cell_functions and _in_excel,
            "LibreOffice": machine.office and _in_libreoffice,
        }
        if not any(hosts.values()):
            yield Finding(False, "neither Excel for Windows nor LibreOffice was found", "")
        for host, trial in hosts.items():
            try:
                yield from trial(machine, folder, expected) if trial else ()
            except Exception as error:  # whatever stops the program is the finding
                yield Finding(False, f"{host}: could not be tested ({error}); run `xlcalc addin doctor`", "")


def _expected(kind: str, folder: Path) -> dict[str, Any]:
    inputs = dict(read_case(CASES / f"{kind}.toml").inputs) | CHANGES[kind]
    return xlcalc.build({"kind": kind, "inputs": inputs}, folder / f"{kind}-expected.xlsx").outputs


def _in_excel(machine: Machine, folder: Path, expected: dict[str, dict[str, Any]]) -> Iterator[Finding]:
    import xlwings

    with xlwings.App(visible=False) as excel:
        sheet = excel.books.active.sheets[0]
        excel.books.open(addin_path(machine))  # an Excel that a program starts skips XLSTART
        for formula, wanted in (
            ("=GEO_TREQ(8,0.3,19,30)", xlcalc.FUNCTIONS["GEO_TREQ"](8, 0.3, 19, 30)),
            ("=GEO_TREQ(-1,0.3,19,30)", _VALUE_ERROR),
        ):
            sheet["A1"].formula = formula
            yield _compared(
                f"Excel: {formula}", {"A1": sheet["A1"].options(err_to_str=True).value}, {"A1": wanted}
            )
        for kind, suffix in [*((kind, ".xlsm") for kind in expected), ("mattress", ".xlsx")]:
            book = excel.books.open(xlcalc.new(kind, folder / f"{kind}{suffix}"))
            host = ExcelHost(book)
            for name, value in CHANGES[kind].items():
                host.write(name, [[value]])
            host.calculate()
            found = {name: trimmed(host.read(name) or [[None]]) for name in expected[kind]}
            book.close()
            yield _compared(f"Excel: {kind}{suffix}", found, expected[kind])


def _in_libreoffice(machine: Machine, folder: Path, expected: dict[str, dict[str, Any]]) -> Iterator[Finding]:
    import openpyxl

    if not profile.is_current(machine):
        yield Finding(
            False,
            "LibreOffice: the extension is not installed or is out of date; run `xlcalc addin install`",
            "",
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
        yield _compared(f"LibreOffice: {kind}.xlsx", found, expected[kind])


def _compared(what: str, found: dict[str, Any], expected: dict[str, Any]) -> Finding:
    wrong = [name for name in expected if not _same(found[name], expected[name])]
    if wrong:
        return Finding(
            False,
            f"{what}: {wrong[0]} is {found[wrong[0]]!r}, not {expected[wrong[0]]!r} ({len(wrong)} differ)",
            "",
        )
    return Finding(True, f"{what}: {len(expected)} result(s) agree", "")


def _same(found: Any, expected: Any) -> bool:
    if isinstance(found, list) and isinstance(expected, list):
        return len(found) == len(expected) and all(map(_same, found, expected))
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-9)
    return bool(found == expected)
