"""`xlcalc addin`. It reaches up to udfs, and only when it is run."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from xlcalc.cli import console
from xlcalc.cli.options import Force, Output

if TYPE_CHECKING:
    from udfs.doctor import Finding
    from udfs.machine import Machine

app = typer.Typer(help="The add-ins for Excel and LibreOffice.", no_args_is_help=True, rich_markup_mode=None)

Profile = Annotated[
    Path | None, typer.Option("--profile", help="A LibreOffice profile other than the usual one.")
]


@app.command()
def build(
    directory: Annotated[Path, typer.Argument(metavar="DIR")],
    force: Force = False,
) -> None:
    """Write xlcalc.xlam and xlcalc.oxt."""
    from udfs.install import build

    print(*build(directory, _machine(None), force), sep="\n")


@app.command()
def bundle(
    output: Output,
    python: Annotated[
        Path, typer.Option("--python", help="python.org's Windows embeddable package (64-bit).")
    ],
    force: Force = False,
) -> None:
    """Make one zip that installs on a Windows PC with no Python, network or administrator."""
    from udfs.bundle.archive import bundle

    print(bundle(output, python, force))


@app.command()
def install(profile: Profile = None) -> None:
    """Install the add-ins for this user, with this Python. Safe to repeat."""
    from udfs.install import install

    for line in install(_machine(profile)):
        print(line)


@app.command()
def remove(profile: Profile = None) -> None:
    """Remove the add-ins."""
    from udfs.install import remove

    for line in remove(_machine(profile)):
        print(line)


@app.command()
def doctor(profile: Profile = None) -> None:
    """Say what is wrong with the installation and how to mend it. Exits with 1 if anything is."""
    from udfs.doctor import examine

    _finish(_shown(examine(_machine(profile))))


@app.command()
def selftest(
    profile: Profile = None,
    log: Annotated[Path | None, typer.Option("--log", help="Write the log to this new file.")] = None,
) -> None:
    """Try the installed add-ins on the worked examples, press the buttons, and write a log. Exits with 1 on a fault."""
    from udfs.selftest import selftest, write_log
    from xlcalc.xlsx.files import check_writable

    if log:
        check_writable(log, overwrite=False)
    machine = _machine(profile)
    findings = _shown(selftest(machine))
    path = write_log(machine, findings, log)
    console.warn(
        console.either(f"log: {path}", f"記録：{path}（問題があれば、このファイルを送ってください）")
    )
    _finish(findings)


def _machine(profile: Path | None) -> "Machine":
    from udfs.machine import Machine

    return Machine.this(profile)


def _shown(findings: "Iterable[Finding]") -> "list[Finding]":
    shown = []
    for finding in findings:
        mark = console.either("ok     ", "正常　") if finding.fine else console.either("PROBLEM", "要対応")
        print(mark, console.either(finding.english, finding.japanese), flush=True)
        shown.append(finding)
    return shown


def _finish(findings: "list[Finding]") -> None:
    if not all(finding.fine for finding in findings):
        raise typer.Exit(1)
