"""xlcalc.oxt, and the Basic module that gives each GEO_* function its bare name."""

import io
import json
import zipfile
from importlib.resources import files
from pathlib import Path

import udfs
from xlcalc.functions import FUNCTIONS, Function
from xlcalc.vba.basic import argument_names, filled
from xlcalc.version import __version__

EXTENSION, MODULE = "xlcalc.oxt", "xlcalc"
IDENTIFIER, SERVICE = "org.xlcalc.functions", "org.xlcalc.Bridge"

_MANIFEST = """<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
<manifest:file-entry manifest:full-path="component.py" manifest:media-type="application/vnd.sun.star.uno-component;type=Python"/>
<manifest:file-entry manifest:full-path="Addons.xcu" manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>"""
_DESCRIPTION = f"""<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/><version value="{__version__}"/>
<display-name><name lang="ja">xlcalc（補強土の GEO_ 関数）</name></display-name>
</description>"""
_CONFIGURATION = """<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="Addons"
 oor:package="org.openoffice.Office">{}</oor:component-data>"""
_MENU = f"""<node oor:name="AddonUI"><node oor:name="AddonMenu"><node oor:name="{IDENTIFIER}.why" oor:op="replace">
<prop oor:name="Title"><value>GEO_ 関数のエラーの理由</value></prop>
<prop oor:name="URL"><value>macro:///Standard.{MODULE}.XlcalcWhy</value></prop>
<prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop></node></node></node>"""


def server_command(python: Path) -> list[str]:
    """-P keeps the current folder, where a workbook's author may have put anything, off the import path."""
    start = "import sys; sys.path.append(sys.argv[1]); from udfs.libreoffice.server import serve; serve()"
    return [str(python), "-P", "-c", start, str(Path(udfs.__file__).parent.parent)]


def basic_module() -> str:
    runtime = filled(_inside("runtime.bas"), service=SERVICE, identifier=IDENTIFIER)
    return "\n".join([runtime, *map(_wrapper, FUNCTIONS.values())])


def contents(python: Path) -> dict[str, str]:
    return {
        "META-INF/manifest.xml": _MANIFEST,
        "description.xml": _DESCRIPTION,
        "Addons.xcu": _CONFIGURATION.format(_MENU),
        "component.py": _inside("component.py"),
        "pythonpath/xlcalc_pipe.py": _inside("xlcalc_pipe.py"),
        "settings.json": json.dumps({"command": server_command(python), "service": SERVICE}),
    }


def extension(python: Path) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in contents(python).items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _wrapper(function: Function) -> str:
    names = argument_names(function)
    declared, cells = (
        ", ".join(pattern.format(name) for name in names) for pattern in ("Optional {}", "XlcalcCell({})")
    )
    call = f'{function.name} = XlcalcCall("{function.name}", Array({cells}))'
    return f"' {function.help}\nFunction {function.name}({declared})\n    {call}\nEnd Function\n"


def _inside(name: str) -> str:
    return (files("udfs.libreoffice") / "inside" / name).read_text(encoding="utf-8")
