"""The defined names by which a workbook describes itself to `xlcalc.book` and the buttons."""

KIND = "xlcalc_kind"
FORMAT = "xlcalc_format"
STAGED = "xlcalc_staged"  # rows of (in_* name, the value as typed)
COVER = "xlcalc_cover"  # the same, for the inputs that are only printed
PACKED = "xlcalc_packed"  # STAGED as GEO_PACK gives it
COPIED = "xlcalc_copied"  # the name of a copy of the input sheet, if there is one
HEADLINE = "xlcalc_headline"  # the verdict as the input sheet shows it
# One of each per section of the input sheet, followed by the name of its first input.
FRAME = (
    "xlcalc_frame_"  # a group from its title to the next title; a table's inputs from headings to closing row
)
NUMBERS = "xlcalc_numbers_"  # the column No beside a table's frame
AROUND = "xlcalc_around_"  # a table's columns from its title to the next title
PRINT_ROWS = "xlcalc_rows_"  # one per printed sheet: rows of (shown 1 or 0, break mark)
STORED = "xlcalc_stored_"  # one per block of constants that an analysis wrote
PREVIOUS_LAYOUT = "xlcalc_previous_layout"  # what automatic design replaced, as JSON

INPUT_SHEET = "入力"
BANNER_COLUMNS = 11  # the drawing stands right of these
SYMBOL_COLUMN, VALUE_COLUMN, UNIT_COLUMN = 5, 6, 7  # of a single input, whose label is in the first
BUTTON_CELLS = (*((5, column) for column in range(2, 12)), *((1, column) for column in range(6, 12)))
MESSAGE_CELL = "A4"  # on the input sheet, always in view

KEEP_WITH_PREVIOUS, MAY_BREAK, MUST_BREAK = 0, 1, 2
PAGE_HEIGHT = 722.0  # points of rows that fit an A4 page below the running title
