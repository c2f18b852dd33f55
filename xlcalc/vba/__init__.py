"""Writing the files that carry macros: an .xlsm, and the add-in. What the macros call is in `udfs`."""

CATEGORY = "補強土"
FAILED = "#XLCALC:"  # starts a result that is really a cause; the wrapper turns it into #VALUE!
