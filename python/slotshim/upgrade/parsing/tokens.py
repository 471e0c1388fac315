"""Splits text into tokens. The rewrites use them to see every mention of a name, parsed or not."""

import re
import sys
from dataclasses import dataclass
from typing import Iterator

from slotshim.upgrade.errors import FileError

TOKEN = re.compile(
    r"""(?P<comment> /\*.*?\*/ | //(?:\\\r?\n|[^\r\n])* )
      | (?P<unclosed> /\* )
      | (?P<literal> (?:u8|[uUL])?R"(?P<fence>[^\s()\\"]{0,16})\(.*?\)(?P=fence)"
          | "(?:\\\r?\n|\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n]){1,8}' | \.?\d(?:'?[\w.])* )
      | (?P<name> [\w$]+ )
      | (?P<splice> \\\r?\n )
      | (?P<newline> \n )
      | (?P<mark> -> | \#\# | && | \|\| | \+\+ | -- | [-+*/|&^=!<>]= | [!-~] )""",
    re.VERBOSE | re.DOTALL,
)
DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


@dataclass(eq=False)
class Token:
    __slots__ = ("end", "kind", "start", "text")
    kind: str
    text: str
    start: int
    end: int


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def tokenize(text: str) -> Iterator[Token]:
    """Every token, comment and end of a logical line. The last token ends a line."""
    end = 0
    for match in TOKEN.finditer(text):
        # A file can have millions of tokens, so they share their strings and numbers.
        start, end = end if match.start() == end else match.start(), match.end()
        if match.lastgroup == "unclosed":
            raise FileError("cannot parse it: a comment is not closed", line_at(text, start))
        if match.lastgroup != "splice":
            yield Token(str(match.lastgroup), sys.intern(match[0]), start, end)
    yield Token("newline", "", len(text), len(text))
