"""Live Excel calculation reports for reinforced soil, recomputable with no spreadsheet program."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlcalc.errors import XlcalcError
from xlcalc.moved import install as _keep_old_modules
from xlcalc.version import __version__

if TYPE_CHECKING:
    from xlcalc.book.batch import batch
    from xlcalc.book.compute import Result
    from xlcalc.book.examples import demo, paper
    from xlcalc.book.export import export
    from xlcalc.book.upgrade import upgrade
    from xlcalc.book.verbs import build, design, new, recalc
    from xlcalc.book.wall import wall
    from xlcalc.functions import FUNCTIONS
    from xlcalc.inputs.check import InputError

_keep_old_modules()

# Imported on first use: Excel waits for every import, and a cell function needs none of these.
_HOMES = {
    "FUNCTIONS": "xlcalc.functions",
    "InputError": "xlcalc.inputs.check",
    "Result": "xlcalc.book.compute",
    "batch": "xlcalc.book.batch",
    "export": "xlcalc.book.export",
    "upgrade": "xlcalc.book.upgrade",
    "wall": "xlcalc.book.wall",
    **dict.fromkeys(("demo", "paper"), "xlcalc.book.examples"),
    **dict.fromkeys(("build", "design", "new", "recalc"), "xlcalc.book.verbs"),
}

__all__ = [
    "FUNCTIONS", "InputError", "Result", "XlcalcError", "__version__",
    "batch", "build", "demo", "design", "export", "new", "paper", "recalc", "upgrade", "wall",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlcalc' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
