"""The errors that are the user's to fix. The command line prints them without a traceback."""


class WLError(Exception):
    """Trouble whose message names the cause and, where there is one, the fix."""


class ReadError(WLError):
    """Input that is malformed, ambiguous or past a limit. Reads as ``file:line: cause``."""

    def __init__(self, source: str, line: int | None, cause: str, column: int | None = None):
        super().__init__(source, line, cause, column)
        self.source = source
        self.line = line
        self.cause = cause
        self.column = column

    def __str__(self) -> str:
        place = "".join(f":{number}" for number in (self.line, self.column) if number)
        return f"{self.source}{place}: {self.cause}"


class MemoryLimitError(WLError):
    """Work that does not fit in memory was refused, or stopped when it outgrew its limit."""

    def __init__(self, cause: str, advice: str | None = None) -> None:
        """A caller for whom the advice would not work passes on the cause alone."""
        super().__init__(cause if advice is None else f"{cause}: {advice}")
        self.cause, self.advice = cause, advice


class MissingExtraError(WLError):
    """A feature needs a package that is installed only on request."""

    def __init__(self, feature: str, package: str, extra: str) -> None:
        super().__init__(feature, package, extra)

    def __str__(self) -> str:
        feature, package, extra = self.args
        return (
            f"{feature} needs {package}, which comes with the [{extra}] extra: "
            f'run pip install {package}, or pip install ".[{extra}]" in the wl source folder'
        )
