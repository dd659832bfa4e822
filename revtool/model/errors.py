"""The family of errors that a user can meet."""

from revtool.model.wording import worded


class RevtoolError(Exception):
    """A problem to report to the user, with the file and line where they are known."""

    def __init__(self, cause: str, line: int | None = None, source: str | None = None) -> None:
        self.cause = worded(cause)
        super().__init__(self.cause, line, source)
        self.line = line
        self.source = source

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.source, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class InputError(RevtoolError, ValueError):
    """A file or an option cannot be used as given."""


class LimitError(InputError):
    """The input is valid, but larger than a stated limit."""


class TooFewLinesError(LimitError):
    """The lines that are allowed do not do, but `enough` would."""

    def __init__(self, cause: str, enough: int) -> None:
        super().__init__(f"{cause}; give --lines {enough}")
        self.args, self.enough = (cause, enough), enough


class NoOracleError(TooFewLinesError):
    """The same for an oracle. A circuit that is made of oracles may need another number."""

    def __init__(self, lines: int, enough: int) -> None:
        super().__init__(f"no oracle was found on {lines} lines", enough)
        self.args = lines, enough


class NotBooleanError(InputError):
    """V gates leave a line in superposition where a Boolean value is needed."""


class VerificationError(RevtoolError):
    """A result failed its own check. This is a fault in revtool."""


class PluginError(InputError, VerificationError):
    """A user's own method or pass failed, or gave a wrong result. This is no fault in revtool."""


class InputWarning(RevtoolError, UserWarning):
    """A file is readable, but may not say what its author meant."""


class FullError(Exception):
    """There is no line left, or the gates have passed their bound. No user meets this one."""
