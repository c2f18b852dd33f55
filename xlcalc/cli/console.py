"""Output that works on a cp932 console, in Japanese on a Japanese Windows."""

import codecs
import ctypes
import io
import json
import locale
import os
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlcalc.book.compute import Result

_HEADLINES = {
    "Treq": "", "Treq_eq": "Treq（地震時）", "Ha": "", "Hc": "", "H": "", "Ksi": "", "q": "", "settlement_max": "最大沈下量",
    "grid_strain_max": "補強材の最大ひずみ", "internal": "内的安定", "external": "外的安定", "overall": "全体安定",
}  # fmt: skip


def prepare() -> None:
    """Write m² as m2, and anything else that the console lacks as an escape, rather than fail."""

    def plainer(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        text = unicodedata.normalize("NFKC", error.object[error.start : error.end])
        return text.encode("ascii", "backslashreplace").decode(), error.end

    codecs.register_error("xlcalc", plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="xlcalc")


@cache
def _on_japanese_windows() -> bool:
    if sys.platform != "win32":
        return False
    # With Windows' option for UTF-8 on, the code page no longer tells.
    display = ctypes.windll.kernel32.GetUserDefaultUILanguage()
    return locale.getencoding() == "cp932" or locale.windows_locale.get(display) == "ja_JP"


def speaks_japanese() -> bool:
    """On a Japanese Windows, unless XLCALC_LANG says `ja` or `en`."""
    chosen = os.environ.get("XLCALC_LANG", "").lower()
    return chosen.startswith("ja") if chosen else _on_japanese_windows()


def either(english: str, japanese: str) -> str:
    return japanese if japanese and speaks_japanese() else english


def note(english: str, japanese: str) -> None:
    warn(either(f"note: {english}", f"注意：{japanese}"))


def complain(english: str, japanese: str) -> None:
    for line in either(english, japanese).splitlines():
        warn(either("error: ", "エラー：") + line)


def warn(text: str) -> None:
    print(text, file=sys.stderr)


def show(result: "Result", as_json: bool = False) -> None:
    for fault in result.notes:
        note(f"{fault.cell}: {fault.english}", f"{fault.cell}：{fault.japanese}")
    if as_json:
        print(json.dumps(result.outputs))
        return
    verdict = " ".join(
        filter(None, (result.verdict or either("computed", "計算しました"), result.outputs.get("out_scope")))
    )
    figures = _figures(result)
    print(f"{result.path}: {verdict}" + (f"  ({figures})" if figures else ""))
    if result.outputs.get("out_failures"):
        print(f"  {result['out_failures']}")
    if unchecked := result.outputs.get("out_unchecked"):
        listed = "、".join(filter(None, unchecked)) if isinstance(unchecked, list) else unchecked
        print(either("  not checked: ", "  未検討：") + listed)
    if "out_least_cost" in result.outputs:
        _show_design(result)


def _figures(result: "Result") -> str:
    values = {either(name, label): result.outputs.get(f"out_{name}") for name, label in _HEADLINES.items()}
    return ", ".join(
        f"{k} = {v:g}" if isinstance(v, float) else f"{k} {v}"
        for k, v in values.items()
        if isinstance(v, float | str)
    )


def _show_design(result: "Result") -> None:
    before, after = (
        f"{cost:,.0f} {either('yen', '円')}/m" if cost else either("none", "なし")
        for cost in (result["out_cost_before"], result["out_cost"])
    )
    governing, ratio = result["out_governing"], result["out_ratio"]
    print(
        either(
            f"  cost before: {before}; after: {after}; governed by {governing} at {ratio:.3f}",
            f"  金額：{before} → {after}　決定した照査：{governing}（{ratio:.3f}）",
        )
    )
    print(
        either("  no cheaper layout passes", "  これより安い配置はありません")
        if result["out_least_cost"]
        else either(
            "  this is the cheapest layout found, not a proven least",
            "  見つかった中で最も安い配置です（最小とは限りません）",
        )
    )


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal, and a line for each quarter of the work in a log. Both go to standard error."""
    if not sys.stderr.isatty():
        said: set[tuple[str, int]] = set()

        def log(task: str, done: float) -> None:
            if (task, int(done * 4)) not in said:
                said.add((task, int(done * 4)))
                warn(f"{_doing(task)} {done:.0%}")

        yield log
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        bar = bars.add_task("", total=1.0, visible=False)
        yield lambda task, done: bars.update(bar, description=_doing(task), completed=done, visible=True)


def _doing(task: str) -> str:
    return either(task, "計算中" if task.isascii() else task)
