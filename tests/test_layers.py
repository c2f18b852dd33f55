"""Imports run downward only."""

import ast
import subprocess
import sys

from tests.helpers import ROOT

LAYERS = [
    "xlcalc.methods",
    "xlcalc.inputs",
    "xlcalc.functions",
    "xlcalc.reports",
    "xlcalc.xlsx",
    "xlcalc.engine",
    "xlcalc.book",
    "xlcalc.cli",
    "udfs",
]
# The `addin` command, and the saving of a new .xlsm, need the VBA. Both import it lazily.
UPWARD = {("xlcalc.cli.addin", "udfs"), ("xlcalc.book.verbs", "udfs")}


def layer(module):
    return next((i for i, name in enumerate(LAYERS) if module == name or module.startswith(f"{name}.")), None)


def test_no_module_imports_from_a_layer_above():
    for path in [*ROOT.glob("xlcalc/*/**/*.py"), *ROOT.glob("udfs/**/*.py")]:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            imported = (
                [node.module]
                if isinstance(node, ast.ImportFrom)
                else [a.name for a in node.names]
                if isinstance(node, ast.Import)
                else []
            )
            for target in (name for name in imported if layer(name) is not None):
                assert layer(target) <= layer(module) or (module, LAYERS[layer(target)]) in UPWARD, (
                    f"{module} imports {target}"
                )


def test_cell_functions_load_no_heavy_library():
    code = "import sys, xlcalc.functions; print({'scipy', 'pandas', 'openpyxl', 'lxml', 'formualizer'} & set(sys.modules))"
    assert (
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.strip()
        == "set()"
    )
