"""The self-test in Excel: cell functions, the examples, and every button through its own macro."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlcalc
from udfs.buttons import BUTTONS, Button
from udfs.doctor import Finding
from udfs.excel.host import SAID, ExcelHost, plain
from udfs.selftest.examples import CHANGES, Expected, compared
from xlcalc.book.compute import trimmed
from xlcalc.reports.road import stations
from xlcalc.vba.buttons import HAND_OVER, NEW

_AWKWARD = "擁壁 H=8.0m A&B's"  # signs that have broken a command line or a macro's name
_PRESSED_IN = ("mattress", "terre_armee", "fem_footing")  # a button is tried in the first that carries it
_QUICK_ANALYSIS = {"in_fineness": 0.5, "in_steps": 4.0}

_STATIONS = (("No.0", 0.0, 103.0, 100.0), ("No.1", 6.0, 103.0, 100.0))


def in_excel(app: Any, addin: Path, folder: Path, expected: Expected) -> Iterator[Finding]:
    """`app` is the Application of an Excel that we started."""
    yield Finding(True, f"Excel: version {app.Version} on {app.OperatingSystem}", f"Excel：版 {app.Version}")
    app.DisplayAlerts = False
    blank = app.Workbooks.Add()
    loaded = app.Workbooks.Open(str(addin))  # an Excel that a program starts skips XLSTART, and Auto_Open
    yield _help_state(app, loaded)
    yield from _cell_functions(blank.Worksheets(1).Range("A1"))
    for kind, suffix in [*((kind, ".xlsm") for kind in expected), ("mattress", ".xlsx")]:
        book = app.Workbooks.Open(str(xlcalc.new(kind, folder / f"{_AWKWARD} {kind}{suffix}")))
        host = _edited(book, CHANGES[kind])
        found = {name: trimmed(host.read(name) or [[None]]) for name in expected[kind]}
        book.Close(False)
        yield compared(f"Excel: {kind}{suffix}", found, expected[kind])
    waiting = list(BUTTONS.values())
    for kind in _PRESSED_IN:
        book = app.Workbooks.Open(str(xlcalc.new(kind, folder / f"{_AWKWARD} {kind} buttons.xlsm")))
        _edited(book, _QUICK_ANALYSIS if kind == "fem_footing" else {})
        if kind in BUTTONS["wall"].kinds:
            _enter_stations(book.Worksheets(stations.SHEET))
        for button in [button for button in waiting if kind in button.kinds]:
            waiting.remove(button)
            yield _pressed(app, button, book, book, folder)
        book.Close(False)
    for button in waiting:
        yield _pressed(app, button, loaded, blank, folder)
    blank.Close(False)


def _help_state(app: Any, addin: Any) -> Finding:
    app.Run(_macro(addin, "Auto_Open"))
    if fault := app.Run(_macro(addin, "XlcalcHelpState")):
        return Finding(
            False,
            f"Excel: the functions' help was not registered ({fault}); results are not affected",
            f"Excel：関数の説明を登録できません（{fault}）。計算には影響しません",
        )
    return Finding(True, "Excel: the functions' help is registered", "Excel：関数の説明を登録")


def _cell_functions(cell: Any) -> Iterator[Finding]:
    for formula, wanted in (
        ("=GEO_TREQ(8,0.3,19,30)", xlcalc.FUNCTIONS["GEO_TREQ"](8, 0.3, 19, 30)),
        ("=GEO_TREQ(-1,0.3,19,30)", "#VALUE!"),
    ):
        cell.Formula = formula
        yield compared(f"Excel: {formula}", {"A1": plain(cell.Value2)}, {"A1": wanted})


def _edited(book: Any, changes: dict[str, float]) -> ExcelHost:
    host = ExcelHost(book)
    for name, value in changes.items():
        host.write(name, [[value]])
    host.calculate()
    return host


def _enter_stations(sheet: Any) -> None:
    first = 2 + [row[0] for row in sheet.Range("A1:A30").Value2].index("測点")
    sheet.Range(f"A{first}:D{first + len(_STATIONS) - 1}").Value2 = _STATIONS


def _pressed(app: Any, button: Button, owner: Any, active: Any, folder: Path) -> Finding:
    """`owner` is the file whose macro runs. It passes if it raised no alarm, and made its file or else said something."""
    trial = folder / button.name
    trial.mkdir()
    (trial / SAID).touch()
    before = app.Workbooks.Count
    active.Activate()
    app.Run(_macro(owner, "XlcalcUnattended"), str(trial))
    app.Run(_macro(owner, button.macro))
    while app.Workbooks.Count > before:
        app.Workbooks.Item(app.Workbooks.Count).Close(False)
    said = [json.loads(line) for line in (trial / SAID).read_text(encoding="utf-8").splitlines()]
    made = [path for path in trial.iterdir() if path.name != SAID]
    alarms = " ".join(message.replace("\n", " ") for message, alarm in said if alarm)
    english, japanese = f"Excel: button {button.name}", f"Excel：ボタン「{button.label}」"
    if alarms:
        return Finding(False, f"{english}: {alarms}", f"{japanese}：{alarms}")
    if not (made if button.group in (NEW, HAND_OVER) else said):
        return Finding(False, f"{english} did nothing", f"{japanese}が応答しません")
    return Finding(True, english, japanese)


def _macro(book: Any, name: str) -> str:
    return "'{}'!{}".format(book.Name.replace("'", "''"), name)
