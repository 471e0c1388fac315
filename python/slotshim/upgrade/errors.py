"""The two ways in which the command declines."""

from __future__ import annotations


class FileError(Exception):
    """A whole file cannot be read, parsed or written."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


class Refusal(Exception):
    """One class or module needs a person, because of the code at the token `index`."""

    def __init__(self, index: int, why: str, fix: str) -> None:
        super().__init__(f"{why}; {fix}")
        self.index = index
