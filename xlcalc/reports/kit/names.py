"""The defined names by which a workbook describes itself to `xlcalc.book` and the buttons."""

KIND = "xlcalc_kind"
FORMAT = "xlcalc_format"
STAGED = "xlcalc_staged"  # rows of (in_* name, the value as typed)
PRINT_ROWS = "xlcalc_rows_"  # one per printed sheet: rows of (shown 1 or 0, break mark)
STORED = "xlcalc_stored_"  # one per block of constants that an analysis wrote
PREVIOUS_LAYOUT = "xlcalc_previous_layout"  # what automatic design replaced, as JSON

FIRST_BUTTON_COLUMN = 6  # in the input sheet's first row
MESSAGE_CELL = "A4"  # on the input sheet, always in view

KEEP_WITH_PREVIOUS, MAY_BREAK, MUST_BREAK = 0, 1, 2
PAGE_HEIGHT = 722.0  # points of rows that fit an A4 page below the running title
