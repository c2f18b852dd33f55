"""What the buttons do. `xlcalc.vba.buttons` declares them."""

from udfs.buttons import actions
from udfs.buttons.registry import Host, press
from xlcalc.vba.buttons import BUTTONS, Button

__all__ = ["BUTTONS", "Button", "Host", "actions", "press"]
