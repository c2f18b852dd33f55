"""The commands that make or recompute one report."""

from pathlib import Path
from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import console
from xlcalc.cli.options import Case, Force, Json, Output, Strict, Workbook, finish

app = typer.Typer()


@app.command()
def new(kind: str, file: Workbook, force: Force = False) -> None:
    """Make a template that holds the worked example: .xlsx, or .xlsm with buttons."""
    print(xlcalc.new(kind, file, overwrite=force))


@app.command()
def build(
    case: Case, output: Output, json: Json = False, strict: Strict = False, force: Force = False
) -> None:
    """Fill a template from a case file, compute it and store the results."""
    with console.progress() as progress:
        result = xlcalc.build(case, output, overwrite=force, progress=progress)
    finish(result, json, strict)


@app.command()
def design(
    case: Case, output: Output, json: Json = False, strict: Strict = False, force: Force = False
) -> None:
    """Find the cheapest layout that passes, and build its report."""
    finish(xlcalc.design(case, output, overwrite=force), json, strict)


@app.command()
def recalc(
    file: Workbook,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write here instead of in place.")
    ] = None,
    json: Json = False,
    strict: Strict = False,
    force: Force = False,
) -> None:
    """Recompute a workbook that uses GEO_* functions, with no spreadsheet program."""
    with console.progress() as progress:
        result = xlcalc.recalc(file, output, overwrite=force, progress=progress)
    finish(result, json, strict)


@app.command()
def upgrade(
    file: Workbook,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write here instead of beside FILE.")
    ] = None,
    json: Json = False,
    strict: Strict = False,
    force: Force = False,
) -> None:
    """Move a stored report to the present format, with your inputs and sheets. The original is kept."""
    with console.progress() as progress:
        result = xlcalc.upgrade(file, output, overwrite=force, progress=progress)
    finish(result, json, strict)
