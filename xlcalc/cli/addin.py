"""`xlcalc addin`. It reaches up to udfs, and only when it is run."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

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
    force: Annotated[bool, typer.Option("--force", "-f", help="Overwrite files that exist.")] = False,
) -> None:
    """Write xlcalc.xlam and xlcalc.oxt."""
    from udfs.install import build

    print(*build(directory, _machine(None), force), sep="\n")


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

    _report(examine(_machine(profile)))


@app.command()
def selftest(profile: Profile = None) -> None:
    """Check the installed add-ins against the worked examples. Exits with 1 if any result differs."""
    from udfs.selftest import selftest

    _report(selftest(_machine(profile)))


def _machine(profile: Path | None) -> "Machine":
    from udfs.machine import Machine

    return Machine.this(profile)


def _report(findings: "Iterable[Finding]") -> None:
    fine = True
    for finding in findings:
        print(f"{'ok     ' if finding.fine else 'PROBLEM'} {finding.english}")
        fine &= finding.fine
    if not fine:
        raise typer.Exit(1)
