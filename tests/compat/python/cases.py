"""What the files of topics/ are written with: the register of subjects and of their arguments.

An argument is Python source, which is evaluated anew for each call, with the names of objects.py
and of the topic's own file. So every interpreter gets the same arguments, and a failure shows them.
"""

import itertools
import os
import random
import sys

# The most calls of one subject. A subject with fewer combinations gets them all.
BUDGET = 300 if os.environ.get("SLOTSHIM_THOROUGH") else 150

SUBJECTS = []
EXEMPT = {}


class Subject:
    def __init__(self, name, pools, names, through, unless, also):
        self.name, self.pools, self.names = name, pools, names
        self.through, self.unless, self.also = through, unless, also

    def cases(self):
        """Tuples of source, the same in every interpreter."""
        rng = random.Random(os.environ.get("SLOTSHIM_SEED", "") + self.name)
        pools = [
            [pool(rng) for _ in range(BUDGET)] if callable(pool) else list(pool)
            for pool in self.pools
        ]
        count = 1
        for pool in pools:
            count *= len(pool)
        if count <= BUDGET:
            return list(itertools.product(*pools))
        # Dealing from shuffled pools uses every argument, which independent draws would not.
        length = max(BUDGET, *map(len, pools))
        return list(dict.fromkeys(zip(*(deal(rng, pool, length) for pool in pools))))


def deal(rng, pool, length):
    hand = []
    while len(hand) < length:
        hand += sorted(pool, key=lambda _: rng.random())
    return hand[:length]


def compare(name, *pools, through=None, unless=None, also=()):
    """Registers the `SUBJECT` of that name, with a pool for each of its arguments.

    A pool is a list of sources, or a function that makes one from a `random.Random`.
    `through(call, *arguments)` makes the call itself, and returns what is to be compared.
    `unless(*sources)` gives the reason why this interpreter is known to differ, if it is.
    `also` names further functions that the subject calls.
    """
    SUBJECTS.append(Subject(name, pools, sys._getframe(1).f_globals, through, unless, also))


def exempt(name, reason):
    """Excuses a function of the header from the comparison."""
    EXEMPT[name] = reason


def before(minor, reason):
    """The reason, if this interpreter is older than that version. For use in `unless`."""
    return reason if sys.version_info < (3, minor) else None


def when_later(reason):
    """The reason, if the library has been told that this is a CPython after 3.15."""
    return reason if "CLAIMED_VERSION" in os.environ else None
