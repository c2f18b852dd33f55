"""The buttons. One declaration gives each its ribbon entry, its button on the sheet, its VBA and its macro."""

from udfs.buttons import actions
from udfs.buttons.registry import BUTTONS, Button, Host, press

__all__ = ["BUTTONS", "Button", "Host", "actions", "press"]
