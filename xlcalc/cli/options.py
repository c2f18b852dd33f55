"""The arguments and the ending that commands share."""

from pathlib import Path
from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import console

Case = Annotated[Path, typer.Argument(metavar="CASE", help="A TOML or JSON case file.")]
Workbook = Annotated[Path, typer.Argument(metavar="FILE", help="An .xlsx or .xlsm workbook.")]
Output = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
Force = Annotated[bool, typer.Option("--force", "-f", help="Overwrite files that exist.")]
Json = Annotated[bool, typer.Option("--json", help="Print every out_* value as one JSON object.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 unless the verdict is OK.")]


def finish(result: "xlcalc.Result", json: bool, strict: bool) -> None:
    console.show(result, json)
    if strict and not result.passed:
        raise typer.Exit(1)
