"""What a spreadsheet program loads: the cell functions, the buttons and their installers."""

import xlcalc.moved  # noqa: F401  (this package's former modules are found through it)
