"""The actions behind the buttons, and what one may ask of the program that it runs in."""

from collections.abc import Callable
from pathlib import Path
from typing import Protocol

from udfs.faults import log_failure
from xlcalc.book.layout import Layout
from xlcalc.errors import XlcalcError
from xlcalc.functions.registry import Grid
from xlcalc.vba.buttons import BUTTONS, Button

_LONGEST_MESSAGE = 15  # lines


class Host(Protocol):
    """The active workbook. Cells go by defined name."""

    @property
    def title(self) -> str: ...

    def read(self, name: str) -> Grid | None: ...

    def write(self, name: str, rows: Grid) -> None:
        """Constants, clearing what they do not reach. Text stays text."""

    def formulas(self, name: str) -> list[str]:
        """A column as it was typed."""

    def set_formulas(self, name: str, typed: list[str]) -> None: ...

    def calculate(self) -> None: ...

    def lay_out(self, sheet: str, layout: Layout) -> None: ...

    def select(self, name: str, row: int) -> None: ...

    def save_copy(self, folder: Path) -> Path: ...

    def open(self, path: Path) -> None: ...

    def ask_path(self, suggestion: str) -> Path | None: ...

    def ask_folder(self, title: str) -> Path | None:
        """The dialog starts in the workbook's folder."""

    def confirm(self, question: str) -> bool: ...

    def say(self, message: str, alarm: bool = False) -> None: ...

    def status(self, text: str | None) -> None: ...


Action = Callable[[Host], str | None]
ACTIONS: dict[str, Action] = {}


def action(name: str) -> Callable[[Action], Action]:
    """Give a declared button its action, which returns what to tell the user."""
    return lambda act: ACTIONS.setdefault(name, act)


def press_named(name: str, host: Host) -> None:
    """A workbook made by a newer xlcalc may have a button that this one lacks."""
    if name in BUTTONS:
        press(BUTTONS[name], host)
    else:
        host.say("このボタンを使うには、新しい xlcalc が必要です。", alarm=True)


def press(pressed: Button, host: Host) -> None:
    """Whatever happens, the user gets Japanese and the status bar is given back."""
    try:
        host.status(f"{pressed.label}：実行中…")
        message, alarm = ACTIONS[pressed.name](host), False
    except XlcalcError as error:
        message, alarm = error.japanese, True
    except Exception as error:
        log = log_failure()
        message = f"「{pressed.label}」を完了できませんでした（{type(error).__name__}）。\nセルの編集中でないか確認してください。\n詳細：{log}"
        alarm = True
    host.status(None)
    if message:
        lines = message.splitlines()
        more = [f"ほか {len(lines) - _LONGEST_MESSAGE} 件"] if len(lines) > _LONGEST_MESSAGE else []
        host.say("\n".join(lines[:_LONGEST_MESSAGE] + more), alarm)
