"""Imports run downward only, and never in a loop. Imports inside functions count too."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

from tests.helpers import ROOT

LAYERS = [
    "xlcalc.version",
    "xlcalc.errors",
    "xlcalc.moved",
    "xlcalc.methods",
    "xlcalc.inputs",
    "xlcalc.results",
    "xlcalc.figures",
    "xlcalc.functions",
    "xlcalc.reports",
    "xlcalc.xlsx",
    "xlcalc.engine",
    "xlcalc.vba",
    "xlcalc.book",
    "xlcalc",
    "xlcalc.cli",
    "xlcalc.__main__",
    "udfs",
]
COMMAND_LINE = ("xlcalc.cli.addin", "udfs")  # the `addin` command runs the installers

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("xlcalc", "udfs")
    for path in (ROOT / package).rglob("*.py")
}


def layer(module):
    """A module in no listed layer is an error."""
    return LAYERS.index("udfs" if module.startswith("udfs") else ".".join(module.split(".")[:2]))


def imports(module):
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else node.module for name in inner}
    return found & MODULES.keys()


def test_no_module_imports_from_a_layer_above():
    upward = {
        (module, LAYERS[layer(target)])
        for module in MODULES
        for target in imports(module)
        if layer(target) > layer(module)
    }
    assert upward == {COMMAND_LINE}


def test_no_imports_form_a_loop():
    order = TopologicalSorter({module: imports(module) for module in MODULES}).static_order()
    assert set(order) == MODULES.keys()


def test_xlwings_is_imported_only_where_it_is_kept_from_ending_other_excels():
    importing = re.compile(r"^\s*(import|from) xlwings\b", re.MULTILINE)
    found = {name for name, path in MODULES.items() if importing.search(path.read_text(encoding="utf-8"))}
    assert found == {"xlcalc.xlsx.excel"}


def test_cell_functions_load_no_heavy_library():
    code = "import sys, xlcalc.functions; print({'scipy', 'pandas', 'openpyxl', 'lxml', 'formualizer'} & set(sys.modules))"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.strip() == "set()"
