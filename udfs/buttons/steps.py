"""Steps that several buttons share."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from udfs.buttons.registry import Host
from xlcalc.errors import XlcalcError
from xlcalc.inputs.fields import Form, Progress
from xlcalc.inputs.kinds import KINDS, form_of
from xlcalc.reports.kit import names


def one_value(host: Host, name: str) -> Any:
    return (host.read(name) or [[None]])[0][0]


def report_form(host: Host, kinds: Collection[str] = KINDS) -> Form:
    kind = one_value(host, names.KIND)
    if not kind:
        raise XlcalcError("not an xlcalc report", "xlcalc の計算書を開いてから押してください。")
    if kind not in kinds:
        raise XlcalcError(f"not for {kind}", "この種類の計算書では使えません。")
    return form_of(kind)


def destination(host: Host, suggestion: str) -> Path | None:
    """A file that the user chose and agreed to overwrite. None if they cancelled."""
    path, suffix = host.ask_path(suggestion), Path(suggestion).suffix
    if path is not None and path.suffix.lower() != suffix:
        path = path.with_name(path.name.rstrip(".") + suffix)
    if path is None or (
        path.exists() and not host.confirm(f"{path.name} はすでにあります。上書きしますか。")
    ):
        return None
    return path


def progress(host: Host, doing: str = "解析中") -> Progress:
    """On the status bar, which is told only when the percentage changes."""
    last = ""

    def show(task: str, done: float) -> None:
        nonlocal last
        if last != (text := f"{doing}… {done:.0%}"):
            host.status(last := text)

    return show
