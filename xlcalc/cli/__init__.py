"""The commands. Exit status: 0 computed, 1 not OK under --strict, 2 bad input."""

import sys
from typing import Annotated

import typer

import xlcalc
from xlcalc.cli import addin, console, examples, export, japanese, reports, road

app = typer.Typer(
    help="Live Excel calculation reports for reinforced soil.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for commands in (examples, reports, export, road):
    app.add_typer(commands.app)
app.add_typer(addin.app, name="addin")


@app.callback(invoke_without_command=True)
def options(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    if version:
        print(f"xlcalc {xlcalc.__version__}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    # Left to find them, Typer would on Windows take No[1].xlsx for a pattern, and open No1.xlsx.
    arguments = sys.argv[1:] if arguments is None else arguments
    console.prepare()
    try:
        if console.speaks_japanese():
            japanese.run(typer.main.get_command(app), arguments)
        else:
            app(arguments, prog_name="xlcalc")
    except xlcalc.XlcalcError as error:
        console.complain(str(error), error.japanese)
        sys.exit(2)
