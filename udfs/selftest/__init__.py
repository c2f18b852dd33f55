"""The installed add-ins tried in the real programs, against the worked examples."""

import datetime
import platform
import tempfile
from collections.abc import Callable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from udfs.doctor import Finding, examine
from udfs.excel.settings import addin_path, settings_path
from udfs.machine import Machine
from udfs.selftest.examples import CHANGES, Expected, expected_results
from udfs.selftest.excel import in_excel
from udfs.selftest.libreoffice import in_libreoffice
from xlcalc.version import __version__
from xlcalc.xlsx.excel import own_excel
from xlcalc.xlsx.files import write_file

__all__ = ["CHANGES", "selftest", "write_log"]


def selftest(machine: Machine) -> Iterator[Finding]:
    trials: dict[str, Callable[[Machine, Path, Expected], Iterator[Finding]]] = {}
    if machine.has_cell_functions and machine.excel:
        trials["Excel"] = _in_own_excel
    if machine.office:
        trials["LibreOffice"] = in_libreoffice
    if not trials:
        yield Finding(
            False,
            "neither Excel for Windows nor LibreOffice was found",
            "Excel も LibreOffice も見つかりません",
        )
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        expected = expected_results(folder)
        for host, trial in trials.items():
            try:
                yield from trial(machine, folder, expected)
            except Exception as error:  # whatever stops the program is the finding
                yield Finding(
                    False,
                    f"{host}: could not be tested ({error}); run `xlcalc addin doctor`",
                    f"{host}：テストを続けられません（{error}）",
                )


def write_log(machine: Machine, findings: Sequence[Finding], path: Path | None = None) -> Path:
    """What a maintainer needs, with `doctor`'s findings if anything failed. The home folder's name is left out."""
    if not all(finding.fine for finding in findings):
        findings = [*findings, *examine(machine)]
    lines = [
        f"xlcalc {__version__} selftest, {datetime.datetime.now():%Y-%m-%d %H:%M}",
        f"{platform.platform()}, {machine.code_page}, Python {platform.python_version()}, xlwings {version('xlwings')}",
        *(f"{'ok     ' if finding.fine else 'PROBLEM'} {finding.english}" for finding in findings),
    ]
    text = "\r\n".join([*lines, ""]).replace(str(machine.home), "~")
    target = path or settings_path(machine).with_name("selftest.log")
    write_file(target, text.encode("utf-8-sig", "replace"), overwrite=path is None)
    return target


def _in_own_excel(machine: Machine, folder: Path, expected: Expected) -> Iterator[Finding]:
    with own_excel() as excel:
        yield from in_excel(excel.api, addin_path(machine), folder, expected)
