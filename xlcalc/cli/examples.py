"""The commands that build examples."""

from pathlib import Path
from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import console
from xlcalc.cli.options import Force

app = typer.Typer()


@app.command()
def demo(
    directory: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("xlcalc-demo"), force: Force = False
) -> None:
    """Build every worked example and print the headline results."""
    with console.progress() as progress:
        results = xlcalc.demo(directory, overwrite=force, progress=progress)
    for result in results:
        console.show(result)


@app.command()
def paper(
    directory: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("xlcalc-paper"), force: Force = False
) -> None:
    """Build the finite-element paper's nine footings and two embankments."""
    with console.progress() as progress:
        results = xlcalc.paper(directory, overwrite=force, progress=progress)
    for result in results:
        console.show(result)
