"""The way in which the command declines."""


class Refusal(Exception):
    """A wheel cannot be retagged. The message says what is wrong and how to fix it."""

    def __init__(self, problem: str, fix: str) -> None:
        super().__init__(f"{problem}; {fix}")
