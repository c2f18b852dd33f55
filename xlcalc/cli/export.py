"""The command that hands a report over."""

from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import console
from xlcalc.cli.options import Force, Output, Strict, Workbook, finish

app = typer.Typer()

Formulas = Annotated[
    bool,
    typer.Option(
        "--formulas", help="The checker's copy: an .xlsx with live arithmetic that needs no add-in."
    ),
]


@app.command()
def export(
    file: Workbook, output: Output, formulas: Formulas = False, strict: Strict = False, force: Force = False
) -> None:
    """Compute a workbook afresh and hand it over: .xlsx with values only, .pdf, or .dxf of the section."""
    with console.progress() as progress:
        result = xlcalc.export(file, output, formulas=formulas, overwrite=force, progress=progress)
    console.note(
        f"exported results are computed afresh from the inputs; {file.name} is unchanged",
        f"入力から計算し直して出力しました。{file.name} は変更していません",
    )
    finish(result, False, strict)
