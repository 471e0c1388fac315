"""Splits text into tokens. The rewrites use them to see every mention of a name, parsed or not."""

from __future__ import annotations

import re
from dataclasses import dataclass

from slotshim.upgrade.errors import FileError

TOKEN = re.compile(
    r"""(?P<comment> /\*.*?\*/ | //(?:\\\r?\n|[^\r\n])* )
      | (?P<unclosed> /\* )
      | (?P<literal> (?:u8|[uUL])?R"(?P<fence>[^\s()\\"]{0,16})\(.*?\)(?P=fence)"
          | "(?:\\\r?\n|\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n]){1,8}' | \.?\d(?:'?[\w.])* )
      | (?P<name> [A-Za-z_$][\w$]* )
      | (?P<splice> \\\r?\n )
      | (?P<newline> \n )
      | (?P<mark> -> | \#\# | && | \|\| | \+\+ | -- | [-+*/|&^=!<>]= | [!-~] )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


@dataclass(eq=False)
class Token:
    kind: str
    text: str
    start: int
    end: int


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def tokenize(text: str) -> list[Token]:
    """Every token, comment and end of a logical line. The last token ends a line."""
    tokens = []
    for match in TOKEN.finditer(text):
        if match.lastgroup == "unclosed":
            raise FileError("cannot parse it: a comment has no end", line_at(text, match.start()))
        if match.lastgroup != "splice":
            tokens.append(Token(str(match.lastgroup), match[0], *match.span()))
    return [*tokens, Token("newline", "", len(text), len(text))]
