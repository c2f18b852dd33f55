"""Output that works on a cp932 console."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlcalc.book.compute import Result

_HEADLINES = (
    "Treq", "Treq_eq", "Ha", "Hc", "H", "Ksi", "q", "settlement_max", "grid_strain_max", "internal", "external", "overall",
)  # fmt: skip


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


def warn(text: str) -> None:
    print(text, file=sys.stderr)


def show(result: "Result", as_json: bool = False) -> None:
    if as_json:
        print(json.dumps(result.outputs))
        return
    values = {name: result.outputs.get(f"out_{name}") for name in _HEADLINES}
    figures = [
        f"{k} = {v:g}" if isinstance(v, float) else f"{k} {v}"
        for k, v in values.items()
        if isinstance(v, float | str)
    ]
    print(f"{result.path}: {result.verdict or 'computed'}" + (f"  ({', '.join(figures)})" if figures else ""))
    if result.outputs.get("out_failures"):
        print(f"  {result['out_failures']}")
    if "out_least_cost" in result.outputs:
        before, after = (
            f"{cost:,.0f} yen/m" if cost else "none"
            for cost in (result["out_cost_before"], result["out_cost"])
        )
        print(
            f"  cost before: {before}; after: {after}; governed by {result['out_governing']} at {result['out_ratio']:.3f}"
        )
        print(
            "  no cheaper layout passes"
            if result["out_least_cost"]
            else "  this is the cheapest layout found, not a proven least"
        )


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal, and a line for each quarter of the work in a log. Both go to standard error."""
    if not sys.stderr.isatty():
        said: set[tuple[str, int]] = set()

        def log(task: str, done: float) -> None:
            if (task, int(done * 4)) not in said:
                said.add((task, int(done * 4)))
                warn(f"{task} {done:.0%}")

        yield log
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        bar = bars.add_task("", total=1.0, visible=False)
        yield lambda task, done: bars.update(bar, description=task, completed=done, visible=True)
