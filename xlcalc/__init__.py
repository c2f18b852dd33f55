"""Live Excel calculation reports for reinforced soil, recomputable with no spreadsheet program."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlcalc.errors import XlcalcError
from xlcalc.version import __version__

if TYPE_CHECKING:
    from xlcalc.book.compute import Result
    from xlcalc.book.verbs import build, demo, design, new, recalc
    from xlcalc.functions import FUNCTIONS
    from xlcalc.inputs.check import InputError

# Imported on first use: Excel waits for every import, and a cell function needs none of these.
_HOMES = {
    "FUNCTIONS": "xlcalc.functions",
    "InputError": "xlcalc.inputs.check",
    "Result": "xlcalc.book.compute",
    **dict.fromkeys(("build", "demo", "design", "new", "recalc"), "xlcalc.book.verbs"),
}

__all__ = [
    "FUNCTIONS",
    "InputError",
    "Result",
    "XlcalcError",
    "__version__",
    "build",
    "demo",
    "design",
    "new",
    "recalc",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlcalc' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
