"""Where a failure that nobody foresaw is written down, for the user to send back."""

import tempfile
import traceback
from contextlib import suppress
from pathlib import Path


def log_failure() -> Path:
    """Call it while handling the exception."""
    log = Path(tempfile.gettempdir(), "xlcalc-error.log")
    with suppress(OSError):
        log.write_text(traceback.format_exc(), encoding="utf-8")
    return log
