"""The command that hands a report over."""

import typer

import xlcalc
from xlcalc.cli import console
from xlcalc.cli.options import Force, Output, Strict, Workbook, finish

app = typer.Typer()


@app.command()
def export(file: Workbook, output: Output, strict: Strict = False, force: Force = False) -> None:
    """Compute a workbook afresh and hand it over: .xlsx with values only, .pdf, or .dxf of the section."""
    with console.progress() as progress:
        result = xlcalc.export(file, output, overwrite=force, progress=progress)
    console.warn(f"note: exported results are computed afresh from the inputs; {file.name} is unchanged")
    finish(result, False, strict)
