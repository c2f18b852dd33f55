"""Printing a values-only workbook to PDF, with Excel where there is one and LibreOffice otherwise."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from xlcalc.errors import XlcalcError
from xlcalc.reports.kit.styles import SANS, SERIF
from xlcalc.xlsx.excel import print_to_pdf
from xlcalc.xlsx.office import libreoffice, run_headless
from xlcalc.xlsx.package import Package

_AT_ONCE = 10  # workbooks, which LibreOffice prints well within the time that it is given
_SPARE_FONTS = {SERIF: ("IPAMincho", "Noto Serif CJK JP"), SANS: ("IPAGothic", "Noto Sans CJK JP")}


def to_pdf(workbook: bytes) -> bytes:
    return to_pdfs([workbook])[0]


def to_pdfs(workbooks: Sequence[bytes]) -> list[bytes]:
    """The program is started once for them all."""
    if not workbooks:
        return []
    causes = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        sources = [Path(folder, f"report{number}.xlsx") for number in range(len(workbooks))]
        for source, workbook in zip(sources, workbooks, strict=True):
            source.write_bytes(workbook)
        for printer in (_with_excel, _with_libreoffice):
            try:
                printer(sources)
                return [source.with_suffix(".pdf").read_bytes() for source in sources]
            except Exception as error:  # Excel's failures come as COM or AppleScript errors of many classes
                causes.append(f"{printer.__name__.removeprefix('_with_')}: {error}")
    raise XlcalcError(
        f"a PDF needs Excel or LibreOffice, and neither made one ({'; '.join(causes)}). Install one, or export to .xlsx and print that",
        "PDF の作成には Excel か LibreOffice が必要ですが、どちらでも作成できませんでした",
    )


def _with_excel(sources: Sequence[Path]) -> None:
    print_to_pdf(sources)


def _with_libreoffice(sources: Sequence[Path]) -> None:
    program = libreoffice()
    if program is None:
        raise OSError("not found")
    spares = _spare_fonts()
    for source in sources if spares else ():
        source.write_bytes(_with_fonts(source.read_bytes(), spares))
    folder = sources[0].parent
    # With the user's own profile, a LibreOffice that is already open would take the job and return at once.
    for first in range(0, len(sources), _AT_ONCE):
        files = map(str, sources[first : first + _AT_ONCE])
        run_headless(program, folder / "profile", "--convert-to", "pdf", "--outdir", str(folder), *files)


def _spare_fonts() -> dict[str, str]:
    """For each of the report's fonts that Linux lacks, one like it. LibreOffice's own choice is far wider."""
    lister = shutil.which("fc-list") if sys.platform == "linux" else None
    if lister is None:
        return {}
    listed = subprocess.run([lister, ":", "family"], capture_output=True, check=False).stdout
    installed = set(re.split("[,\n]", listed.decode(errors="replace")))
    return {
        font: spare
        for font, spares in _SPARE_FONTS.items()
        for spare in reversed(spares)
        if font not in installed and spare in installed
    }


def _with_fonts(workbook: bytes, spares: dict[str, str]) -> bytes:
    package = Package(workbook)
    for part in list(package.parts):
        if part.startswith(
            ("xl/styles", "xl/worksheets/sheet", "xl/sharedStrings", "xl/charts/chart", "xl/drawings/drawing")
        ):
            for node in package.edit(part).iter("{*}name", "{*}rFont", "{*}latin", "{*}ea"):
                for key, font in node.items():
                    if font in spares:
                        node.set(key, spares[font])
    return package.to_bytes()
