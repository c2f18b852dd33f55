"""Writing the files that carry macros: an .xlsm, and the add-in. What the macros call is in `udfs`."""

CATEGORY = "補強土"
FAILED = "#XLCALC:"  # starts a result that is really a cause; the wrapper turns it into #VALUE!

SETTINGS = (".xlcalc", "xlcalc.conf")  # in the user's home folder, apart from their own xlwings settings
INTERPRETER = "INTERPRETER_WIN"
# -I keeps Excel's current folder, where a workbook's author may have put anything, off the import path.
SERVER_ARGUMENTS = "-I -c \"from udfs.excel.server import serve; serve('$(CLSID)')\""
