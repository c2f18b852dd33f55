"""The failures a user can cause. Each has an English text and a Japanese one for sheets and dialogs."""


class XlcalcError(ValueError):
    """Something the user can mend. The command line prints it without a traceback and exits with 2."""

    def __init__(self, english: str, japanese: str | None = None) -> None:
        super().__init__(english)
        self.japanese = japanese or english


class FileError(XlcalcError):
    """A file that cannot be read or written."""


class MethodError(XlcalcError):
    """Values for which a method has no answer."""
