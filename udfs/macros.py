"""What the buttons' VBA runs: one xlwings macro for each declared button."""

from collections.abc import Callable

import xlwings as xw

from udfs.buttons import BUTTONS, Button, press
from udfs.excel.host import ExcelHost


def _macro(button: Button) -> Callable[[], None]:
    return lambda: press(button, ExcelHost(xw.Book.caller()))


globals().update({name: _macro(button) for name, button in BUTTONS.items()})
