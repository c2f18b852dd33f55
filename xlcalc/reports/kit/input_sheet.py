"""The 入力 sheet, laid out from the form: tinted cells, validation, and each error beside its input."""

from collections.abc import Mapping, Sequence

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from xlcalc.inputs.fields import Field, Group, Table
from xlcalc.reports.kit.book import Book, Column, input_format
from xlcalc.reports.kit.expr import Expr, Term, call, if_, phrase, xl
from xlcalc.reports.kit.figure import Figure
from xlcalc.reports.kit.page import set_up_a4
from xlcalc.reports.kit.styles import (
    GREY,
    HEADER,
    INPUT,
    NAVY,
    RED,
    SANS,
    Style,
    colour_verdicts,
    put,
    text_width,
)

LAST_COLUMN = 12

_TEXT = Style(SANS, 9.5)
_LABEL = _TEXT.but(border="box", shrink=True)
_HINT = Style(SANS, 8.5, color=GREY)
_VALUE_COLUMN = 6
_FROZEN_ROWS = 4


def write_inputs(
    book: Book, figure: Figure | None, headlines: Sequence[tuple[str, Expr]], message: Term = "",
    beside: Mapping[str, Sequence[tuple[str, Column]]] | None = None, scope: Term = "",
) -> None:  # fmt: skip
    """`headlines` and `message` stay in view at the top, with the drawing beside the first inputs.

    `beside` gives, by the name of one of a table's inputs, headed results with a cell per clean row.
    `scope` says what the first headline leaves out.
    """
    sheet = book.input_sheet
    _banner(book, headlines, message)
    row = _FROZEN_ROWS + 2
    for section in book.form.sections:
        put(sheet, row, 1, section.title, Style(SANS, 10.5, True, NAVY))
        if section.note:
            row += 1
            put(sheet, row, 1, section.note, _HINT)
        row = (
            _table(book, section, row + 1) if isinstance(section, Table) else _group(book, section, row + 1)
        ) + 1
    for column in range(1, 2 * LAST_COLUMN):  # beyond the inputs too, since each button takes a column
        sheet.column_dimensions[get_column_letter(column)].width = 5 if column == 1 else 11.5
    if figure is not None:
        figure.place(sheet, _FROZEN_ROWS + 2, LAST_COLUMN + 1)
    sheet.freeze_panes = f"A{_FROZEN_ROWS + 1}"
    sheet.sheet_view.zoomScale = 90
    sheet.print_area = f"A1:{get_column_letter(LAST_COLUMN)}{row}"
    set_up_a4(sheet)


def _banner(book: Book, headlines: Sequence[tuple[str, Expr]], message: Term) -> None:
    sheet = book.input_sheet
    sheet.row_dimensions[1].height, sheet.row_dimensions[3].height = 27, 22.5
    put(sheet, 1, 1, f"{book.form.title}　入力", Style(SANS, 14, True, NAVY))
    for number, (label, x) in enumerate(headlines):
        column = 1 if number == 0 else 2 * number + 2
        span = 2 if number else 3
        put(sheet, 2, column, label, HEADER.but(size=9), span)
        shown = _LABEL.but(align="center", size=12, bold=True, format=getattr(x, "format", "General"))
        put(sheet, 3, column, x, shown, span)
    colour_verdicts(sheet, f"A3:{get_column_letter(LAST_COLUMN)}3")
    no_add_in = "GEO_ 関数を計算できません。アドインが入っているか確認してください。"
    put(sheet, 4, 1, call("IFERROR", if_(book.ok, message, book.status), no_add_in), _TEXT.but(color=RED))


def _group(book: Book, group: Group, row: int) -> int:
    sheet = book.input_sheet
    for field in group.fields:
        put(sheet, row, 1, field.label, _LABEL, _VALUE_COLUMN - 2)
        put(sheet, row, _VALUE_COLUMN - 1, field.symbol, _LABEL.but(align="center"))
        span = {"text": 4, "choice": 2}.get(field.type, 1)
        book.name(field.name, put(sheet, row, _VALUE_COLUMN, None, _input_style(field), span))
        if span == 1:
            put(sheet, row, _VALUE_COLUMN + 1, field.unit, _LABEL.but(align="center"))
        _validate(book, field, row, row, _VALUE_COLUMN)
        cause = book.causes(field.name)
        _message(
            book, row, row, _VALUE_COLUMN + max(span, 2), if_(cause.is_blank, field.note, phrase("← ", cause))
        )
        row += 1
    return row


def _table(book: Book, table: Table, row: int) -> int:
    sheet, first, last = book.input_sheet, row + 1, row + table.capacity
    sheet.row_dimensions[row].height = 13 + 12 * max(
        -(-text_width(field.label) // 12) for field in table.fields
    )
    put(sheet, row, 1, "No", HEADER)
    for r in range(first, last + 1):
        put(sheet, r, 1, xl(f"ROW()-ROW($A${row})"), _LABEL.but(align="center"))
    for column, field in enumerate(table.fields, start=2):
        put(
            sheet,
            row,
            column,
            f"{field.label}\n{field.symbol}{field.unit and f' ({field.unit})'}".strip(),
            HEADER,
        )
        cells = [put(sheet, r, column, None, _input_style(field)) for r in range(first, last + 1)]
        book.name(field.name, f"{cells[0]}:{cells[-1].split('!')[1]}")
        _validate(book, field, first, last, column)
    for r in range(first, last + 1):
        causes = [call("INDEX", book.causes(field.name), Expr(f"$A{r}")) for field in table.fields]
        text = phrase(
            *(
                if_(c.is_blank, "", phrase(f"← {f.label}：", c, " "))
                for f, c in zip(table.fields, causes, strict=True)
            )
        )
        _message(book, r, last if r == first else None, len(table.fields) + 2, text)
    return last + 1


def _message(book: Book, row: int, last: int | None, column: int, text: Expr) -> None:
    put(book.input_sheet, row, column, call("IFERROR", text, ""), _HINT)
    if last is not None:
        letter = get_column_letter(column)
        rule = FormulaRule([f'LEFT({letter}{row},1)="←"'], font=Font(color=RED, bold=True))
        book.input_sheet.conditional_formatting.add(f"{letter}{row}:{letter}{last}", rule)


def _input_style(field: Field) -> Style:
    if field.type == "text":
        return INPUT.but(align="left", format="@")  # so that a typed =… stays text
    if field.numeric:
        return INPUT.but(format=input_format(field))
    return INPUT.but(align="center")


def _validate(book: Book, field: Field, first: int, last: int, column: int) -> None:
    """A warning, not a stop: 8.0m and 1:0.3 are welcome, and GEO_INPUTS has the last word."""
    if field.type == "choice":
        rule = DataValidation("list", f'"{",".join(field.choices.values())}"')
    elif field.picks:
        rule = DataValidation("list", field.picks)
    elif field.numeric:
        rule = DataValidation(
            "whole" if field.type == "integer" else "decimal", f"{field.low:.10g}", f"{field.high:.10g}"
        )
        rule.operator = "between"
    else:
        return
    rule.allow_blank, rule.showErrorMessage, rule.showInputMessage, rule.errorStyle = (
        True,
        True,
        True,
        "warning",
    )
    rule.imeMode = "off" if field.numeric else None
    rule.promptTitle = rule.errorTitle = field.label[:32]
    rule.prompt = rule.error = f"{field.allowed} {field.unit}".strip()
    letter = get_column_letter(column)
    rule.add(f"{letter}{first}:{letter}{last}")
    book.input_sheet.add_data_validation(rule)
