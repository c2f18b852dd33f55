"""Keeps the modules and names of earlier releases importable where they were. xlcalc itself uses none of them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# A module that is gone, and the modules that now hold its names.
MODULES = {
    "xlcalc.book.cells": ("xlcalc.xlsx.cells",),
    "xlcalc.book.chart_caches": ("xlcalc.xlsx.chart_caches",),
    "xlcalc.book.engine": ("xlcalc.book.evaluation", "xlcalc.engine.loading"),
    "xlcalc.book.files": ("xlcalc.xlsx.files",),
    "xlcalc.book.office": ("xlcalc.xlsx.office",),
    "xlcalc.book.package": ("xlcalc.xlsx.package",),
    "xlcalc.inputs.design": ("xlcalc.results.design",),
    "udfs.basic": ("xlcalc.vba.basic",),
    "udfs.excel.addin": ("xlcalc.vba.addin",),
    "udfs.excel.vba": ("xlcalc.vba.modules",),
    "udfs.excel.workbook": ("xlcalc.vba.workbook",),
}


def forward(module: str, home: str, *names: str) -> None:
    """Let `module` answer for these names, which `home` now holds, without importing it until then."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module '{module}' has no attribute '{name}'")
        return getattr(import_module(home), name)

    vars(sys.modules[module])["__getattr__"] = find


def results_of(form: Any, values: Any) -> dict[str, Any]:
    """What `Form.results` gave while inputs formed verdicts."""
    return import_module("xlcalc.results").results_of(form, values)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MODULES[module.__name__]):
            vars(module).update({k: v for k, v in vars(import_module(home)).items() if k[0] != "_"})


def install() -> None:
    sys.meta_path.append(_Finder())
