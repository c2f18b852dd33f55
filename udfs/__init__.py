"""What a spreadsheet program loads: the cell functions, the buttons and their installers."""

CATEGORY = "補強土"
FAILED = "#XLCALC:"  # starts a result that is really a cause; the wrapper turns it into #VALUE!
