import os

import pytest
from openpyxl.worksheet.merge import MergedCellRange

pytest.register_assert_rewrite("tests.helpers")

# Half of the time that openpyxl takes to load a report goes into the borders of merged cells, which no test reads.
MergedCellRange.format = lambda self: None


@pytest.fixture(scope="session")
def office():
    """LibreOffice's program. CI sets XLCALC_NO_SKIP, so that it cannot go missing unnoticed."""
    from xlcalc.xlsx.office import libreoffice

    if libreoffice() is None:
        (pytest.fail if os.environ.get("XLCALC_NO_SKIP") else pytest.skip)("LibreOffice is not installed")
    return libreoffice()
