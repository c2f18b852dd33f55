"""What the buttons do. `xlcalc.vba.buttons` declares them."""

from udfs.buttons import actions, upgrade, wall
from udfs.buttons.registry import Host, press, press_named
from xlcalc.vba.buttons import BUTTONS, Button

__all__ = ["BUTTONS", "Button", "Host", "actions", "press", "press_named", "upgrade", "wall"]
