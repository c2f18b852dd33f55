"""The 入力 sheet, laid out from the form: tinted cells, validation, and each error beside its input."""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from xlcalc.inputs.fields import Field, Group, Table
from xlcalc.reports.kit import input_banner as banner
from xlcalc.reports.kit import names
from xlcalc.reports.kit.book import Book, input_format
from xlcalc.reports.kit.expr import Expr, Term, Value, all_of, any_of, call, if_, phrase, xl
from xlcalc.reports.kit.figure import Drawing
from xlcalc.reports.kit.guard import CLOSING, heading, section_name, value_span
from xlcalc.reports.kit.page import set_up_a4
from xlcalc.reports.kit.staging import absolute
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
from xlcalc.reports.kit.verdicts import BAD_INPUT

Results = Sequence[tuple[str, Sequence[Value]]]

LAST_COLUMN = 12
EXAMPLE, CHANGED = "計算例の値", "既定値 "
_ADOPTED, _OVERRULED = "採用値 ", "入力値が優先"

_LABEL = Style(SANS, 10, border="box", shrink=True)
_CENTRED = _LABEL.but(align="center")
_HINT = Style(SANS, 9, color=GREY)
_MARK = Style(SANS, 9, color=banner.AMBER, align="center", shrink=True)
_LONGEST_SHORT_TABLE = 20  # rows
_EVERY_JOB, _MAIN_TABLE, _SELDOM, _OTHER_LONG_TABLE = range(4)


def write_inputs(
    book: Book, figure: Drawing | None, headlines: Sequence[tuple[str, Expr]], message: Term = "",
    beside: Mapping[str, Results] | None = None, scope: Term = "",
) -> None:  # fmt: skip
    """`headlines`, `message` and the drawing stay in view at the top.

    `beside` gives, by the name of one of a table's inputs, headed results with a cell per clean row.
    `scope` says what the first headline leaves out.
    """
    sheet, row = book.input_sheet, banner.BANNER_ROWS + 1
    sections = sorted(book.form.sections, key=_rank)
    marks: list[str] = []
    printed = row
    for section in sections:
        sheet.row_dimensions[row].height = 21
        put(sheet, row, 1, section.title, Style(SANS, 11, True, NAVY))
        if section.note:
            put(sheet, row + 1, 1, section.note, _HINT)
        if isinstance(section, Table):
            results = [result for field in section.fields for result in (beside or {}).get(field.name, ())]
            row = _table(book, section, row, results, marks)
        else:
            row = _group(book, section, row, marks)
        if _rank(section) != _OTHER_LONG_TABLE:  # mostly blank pages, and the report prints what they hold
            printed = row - 1
    for column in range(1, 2 * LAST_COLUMN):
        sheet.column_dimensions[get_column_letter(column)].width = 5 if column == 1 else 11.5
    banner.write_banner(book, headlines, message, scope)
    banner.write_links(book, sections[0].fields[0].name, _links(sections))
    banner.write_tally(book, *(_tally(book, marks, start) for start in (EXAMPLE, CHANGED)))
    if figure is not None:
        banner.place_drawing(book, figure)
    sheet.sheet_view.zoomScale = 85
    sheet.print_area = f"A1:{get_column_letter(LAST_COLUMN if figure is None else LAST_COLUMN + 6)}{printed}"
    set_up_a4(sheet)


def _rank(section: Group | Table) -> int:
    """What changes on every job comes first, and no long table stands before anything that is often wanted."""
    if isinstance(section, Table) and section.capacity > _LONGEST_SHORT_TABLE:
        return _MAIN_TABLE if section.min_rows or section.gaps == "keep" else _OTHER_LONG_TABLE
    return _SELDOM if section.seldom else _EVERY_JOB


def _links(sections: Sequence[Group | Table]) -> list[tuple[str, str]]:
    """To the sections that declare a link and to the first of the coefficients; to all, if they fit."""
    seldom = [section for section in sections if section.seldom]
    listed = [section for section in sections[1:] if section not in seldom[1:]]
    if len(listed) >= names.BANNER_COLUMNS:
        listed = [section for section in listed if section.link or section.seldom]
    return [(s.link or ("係数・基準" if s.seldom else s.title), s.fields[0].name) for s in listed]


def _tally(book: Book, marks: Sequence[str], start: str) -> Expr:
    counts = "+".join(f'IF(LEFT({mark},{len(start)})="{start}",1,0)' for mark in marks)
    return book.work(xl(counts or "0"), digits="General", always=True)


def _frame(
    book: Book, prefix: str, section: Group | Table, rows: tuple[int, int], columns: tuple[int, int]
) -> None:
    first, last = (f"{get_column_letter(column)}{row}" for row, column in zip(rows, columns, strict=True))
    book.name(section_name(prefix, section), f"'{book.input_sheet.title}'!{first}:{last}")


def _group(book: Book, group: Group, top: int, marks: list[str]) -> int:
    """Returns the row of the next title."""
    sheet, row = book.input_sheet, top + 1 + bool(group.note)
    for field in group.fields:
        put(sheet, row, 1, field.label, _LABEL, names.SYMBOL_COLUMN - 1)
        put(sheet, row, names.SYMBOL_COLUMN, field.symbol, _CENTRED)
        span = value_span(field)
        book.name(field.name, put(sheet, row, names.VALUE_COLUMN, None, _input_style(field), span))
        if span == 1:
            put(sheet, row, names.UNIT_COLUMN, field.unit, _CENTRED)
        _validate(book, field, row, row, names.VALUE_COLUMN)
        column, cause = names.VALUE_COLUMN + max(span, 2), book.staging.causes(field.name)
        if mark := _choice_mark(book, field) or _field_mark(book, field, group.seldom):
            _put_mark(book, row, column, mark, marks)
        _message(book, row, row, column + 1, if_(cause.is_blank, field.note, phrase("← ", cause)))
        row += 1
    sheet.row_dimensions[row].height = 6
    _frame(book, names.FRAME, group, (top, row + 1), (1, names.UNIT_COLUMN))
    return row + 1


def _field_mark(book: Book, field: Field, seldom: bool) -> Expr | None:
    """A coefficient that has left its default, a job's own figure that is still the example's, or a blank's value."""
    example, used = book.example.get(field.name), Expr("use_" + field.name.removeprefix("in_"))
    if field.default is not None and not field.presentation and (seldom or field.numeric):
        shown = field.choices.get(field.default) or f"{field.default:g}"
        return if_(all_of(used.is_given, xl("{}<>{}", used, field.default)), CHANGED + shown)
    typed = book.staging.typed_cells(field.name)[0]
    adopted: Term = ""
    if field.numeric and not field.presentation and (field.optional or field.unless):
        adopted = if_(all_of(Expr(typed).is_blank, call("ISNUMBER", used)), xl("{}&{}", _ADOPTED, used))
    if example is not None and example != field.default:
        return if_(_holds(typed, field, example), EXAMPLE, adopted)
    return adopted if isinstance(adopted, Expr) else None


def _choice_mark(book: Book, field: Field) -> Expr | None:
    """A standard value that was chosen does nothing while a typed one still stands in its place."""
    replaced = [other.name for other in book.form.fields.values() if other.unless == field.name]
    if not replaced:
        return None
    chosen, *typed = (Expr(book.staging.typed_cells(name)[0]).is_given for name in (field.name, *replaced))
    return if_(all_of(chosen, any_of(*typed)), _OVERRULED)


def _table_mark(book: Book, table: Table) -> Expr | None:
    rows = table.default or tuple(zip(*(book.example.get(f.name, []) for f in table.fields), strict=True))
    if not rows:
        return None
    columns = list(zip(*rows, strict=True))
    staged = [book.staging.typed_cells(field.name) for field in table.fields]
    sampled = range(0, len(rows), -(-len(rows) // _LONGEST_SHORT_TABLE))  # a formula holds only so many
    same = [
        _holds(cells[row], field, column[row])
        for field, cells, column in zip(table.fields, staged, columns, strict=True)
        for row in sampled
    ]
    unchanged = all_of(*same, *(Expr(cell).is_blank for cell in staged[0][len(rows) : len(rows) + 1]))
    return if_(unchanged, "", CHANGED + "から変更") if table.default else if_(unchanged, EXAMPLE)


def _holds(cell: str, field: Field, value: Any) -> Expr:
    if isinstance(value, float):
        return Expr(cell).equals(value) if value else xl(f'{cell}&""="0"')
    return xl('{}&""={}', Expr(cell), "" if value is None else field.choices.get(value, str(value)))


def _put_mark(book: Book, row: int, column: int, mark: Expr, marks: list[str]) -> None:
    marks.append(book.work(call("IFERROR", mark, ""), always=True).formula)
    put(book.input_sheet, row, column, Expr(absolute(marks[-1])), _MARK)


def _table(book: Book, table: Table, top: int, results: Results, marks: list[str]) -> int:
    """Returns the row of the next title."""
    sheet, head = book.input_sheet, top + 1 + bool(table.note)
    first, last, right = head + 1, head + table.capacity, len(table.fields) + 1
    labels = [*(field.label for field in table.fields), *(label.split("\n")[0] for label, _ in results)]
    sheet.row_dimensions[head].height = 13 + 12 * max(-(-text_width(label) // 12) for label in labels)
    put(sheet, head, 1, "No", HEADER)
    number = xl(f"ROW()-ROW($A${head})")
    for row in range(first, last + 1):
        put(sheet, row, 1, number, _CENTRED)
    for column, field in enumerate(table.fields, start=2):
        put(sheet, head, column, heading(field), HEADER)
        cells = [put(sheet, row, column, None, _input_style(field)) for row in range(first, last + 1)]
        book.name(field.name, f"{cells[0]}:{cells[-1].split('!')[1]}")
        _validate(book, field, first, last, column)
    put(sheet, last + 1, 1, CLOSING, _HINT)
    _frame(book, names.FRAME, table, (head, last + 1), (2, right))
    _frame(book, names.NUMBERS, table, (head, last + 1), (1, 1))
    _frame(book, names.AROUND, table, (top, last + 2), (2, right))
    if results:
        _results(book, table, head, number, results)
    if mark := _table_mark(book, table):
        _put_mark(book, head, right + len(results) + 1, mark, marks)
    causes = [(f.label, call("INDEX", book.staging.causes(f.name), number)) for f in table.fields]
    text = phrase(*(if_(cause.is_blank, "", phrase(f"← {label}：", cause, " ")) for label, cause in causes))
    for row in range(first, last + 1):
        _message(book, row, last if row == first else None, right + len(results) + 1, if_(book.ok, "", text))
    return last + 2


def _results(book: Book, table: Table, head: int, number: Expr, results: Results) -> None:
    """Each goes by its row's number alone, so that rows can be sorted and copied."""
    sheet, left, last = book.input_sheet, len(table.fields) + 2, head + table.capacity
    clean = number if table.gaps == "keep" else call("INDEX", book.staging.clean_rows(table), number)
    live = xl(f'{banner.VERDICT_CELL}<>"{BAD_INPUT}"')
    for column, (label, cells) in enumerate(results, start=left):
        put(sheet, head, column, label, HEADER)
        found = call("INDEX", Expr(absolute(book.work_column(cells).range.formula)), clean)
        style = _CENTRED.but(format=cells[0].format)
        for row in range(head + 1, last + 1):
            put(sheet, row, column, call("IFERROR", if_(live, found), ""), style)
    colour_verdicts(
        sheet, f"{get_column_letter(left)}{head + 1}:{get_column_letter(left + len(results) - 1)}{last}"
    )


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
