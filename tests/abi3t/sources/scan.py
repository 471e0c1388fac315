"""Prints the public macros and inline functions that depend on the layout of an object's header.

The argument is the output of `cc -E -dD`. It has the inline functions with their macros expanded,
and every `#define` and `#undef` in order.
"""

import re
import sys
from pathlib import Path

LAYOUT = re.compile(r"\bob_(refcnt|type|size|base|tid|ref_\w+|flags)(_full|_split)?\b|\btp_\w+")
FUNCTION = re.compile(r"\binline\b[^;{}]*?(\w+)\s*\(([^(){};]|\([^()]*\))*\)\s*\{")
# These expand to names that no limited API declares, so they cannot be compiled in any mode.
UNUSABLE = re.compile(r"PySequence_Fast_|PyWeakref_GET_OBJECT|Py_TRASHCAN_")


def words(text):
    return set(re.findall(r"\w+", text))


def read_macros(lines):
    macros = {}
    for line in lines:
        directive = re.match(r"#(define|undef) (\w+)(.*)", line)
        if directive and directive[1] == "define":
            macros[directive[2]] = re.sub(r'"[^"]*"', "", directive[3])
        elif directive:
            macros.pop(directive[2], None)
    return macros


def read_functions(code):
    functions = {}
    code = re.sub(r"__attribute__\s*\(\(([^()]|\([^()]*\))*\)\)", "", code)
    for match in FUNCTION.finditer(code):
        end, depth = match.end(), 1
        while depth:
            depth += {"{": 1, "}": -1}.get(code[end], 0)
            end += 1
        functions[match[1]] = re.sub(r'"[^"]*"', "", code[match.end() : end])
    return functions


def spread(bodies, is_tainted):
    """The names whose bodies read a field, or use a name that `is_tainted(name, user, so_far)`."""
    tainted = {name for name, body in bodies.items() if LAYOUT.search(body)}
    uses = {name: words(body) for name, body in bodies.items()}
    while True:
        more = {
            user
            for user in bodies.keys() - tainted
            if any(is_tainted(name, user, tainted) for name in uses[user])
        }
        if not more:
            return tainted
        tainted |= more


def main(path):
    lines = Path(path).read_text().splitlines()
    macros = read_macros(lines)
    functions = read_functions("\n".join(line for line in lines if not line.startswith("#")))
    bad_functions = spread(functions, lambda name, _, so_far: name in so_far)

    def in_a_macro(name, user, so_far):
        """A macro hides the function of its name, except in its own body."""
        return name in (so_far if name in macros and name != user else bad_functions)

    bad = spread(macros, in_a_macro) | (bad_functions - macros.keys())
    print(
        *sorted(name for name in bad if name.startswith("Py") and not UNUSABLE.match(name)),
        sep="\n",
        end="",
    )


if __name__ == "__main__":
    main(sys.argv[1])
