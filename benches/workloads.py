"""Times a typical use of a published extension in two builds, and prints the ratio.

Usage: workloads.py PROJECT BASELINE_FOLDER FOLDER

Each folder holds an installed build. `python -m tests.downstream.table` makes them, and runs this.
"""

from __future__ import annotations

import importlib
import random
import sys
from typing import Any, Callable

from timing import Loop, fastest

SECONDS = 1.0
# A workload returns a checksum of its results, which both builds must agree on.
Work = Callable[[], int]


def words(count: int) -> list[str]:
    rng = random.Random(0)
    return ["".join(rng.choices("etaoinshrdlu", k=rng.randint(2, 9))) for _ in range(count)]


def bitarray(module: Any) -> Work:
    """A sieve, a Bloom filter, set operations, and a Huffman code in both directions."""
    text = " ".join(words(400))
    frequencies = {letter: text.count(letter) for letter in sorted(set(text))}
    code = importlib.import_module("bitarray.util").huffman_code(frequencies)
    places = random.Random(0).sample(range(20_000), 2_000)

    def work() -> int:
        primes = ~module.bitarray(20_000)
        primes[:2] = 0
        for number in range(2, 142):
            if primes[number]:
                primes[number * number :: number] = 0
        seen = module.bitarray(20_000)
        for place in places:
            seen[place] = 1
        hits = sum(seen[place - 1] for place in places)
        coded = module.bitarray()
        coded.encode(code, text)
        decoded = "".join(coded.decode(code))
        return int(hits + (primes & seen).count() + sum(primes.search(1)) + len(decoded))

    return work


def immutables(module: Any) -> Work:
    """Builds a map key by key, reads it, iterates over it, and deletes keys in a batch."""
    keys = sorted(set(words(1_000)))

    def work() -> int:
        mapping = module.Map()
        for index, key in enumerate(keys):
            mapping = mapping.set(key, index)
        total = sum(mapping[key] for key in keys) + sum(value for _, value in mapping.items())
        with mapping.mutate() as batch:
            for key in keys[::2]:
                del batch[key]
            smaller = batch.finish()
        return int(total + sum(key in smaller for key in keys))

    return work


def regex(module: Any) -> Work:
    """Parses the lines of a log into groups, and searches, replaces and splits in the whole."""
    lines = [
        f"2024-05-{index % 28 + 1:02} 10.0.{index % 7}.{index} GET /{word}/{index} 200 {index * 37}"
        for index, word in enumerate(words(200))
    ]
    text = "\n".join(lines)
    entry = module.compile(r"(?P<day>[\d-]+) (?P<host>[\d.]+) (\w+) (?P<path>\S+) (\d+) (\d+)")
    word, number, space = map(module.compile, (r"\b[a-z]+\b", r"\d+", r"\s+"))

    def work() -> int:
        total = 0
        for line in lines:
            match = entry.match(line)
            total += len(match.group("path")) + len(match.groups()) + match.end("host")
        total += len(word.findall(text)) + sum(it.start() for it in word.finditer(text))
        return total + len(number.sub("#", text)) + len(space.split(text))

    return work


def json(module: Any) -> Work:
    """Encodes and decodes a list of records, as a web service would send."""
    names = words(600)
    records = [
        {
            "id": index * 7919,
            "name": names[index],
            "city": "Z\u00fcrich" if index % 5 == 0 else "Leeds",
            "score": index / 8,
            "active": index % 2 == 0,
            "parent": None,
            "tags": names[index * 3 : index * 3 + 3],
            "place": {"x": index, "y": -index},
        }
        for index in range(200)
    ]

    def work() -> int:
        text = module.dumps(records)
        return len(text) + len(module.loads(text))

    return work


WORKLOADS = {
    "bitarray": bitarray,
    "immutables": immutables,
    "regex": regex,
    "simplejson": json,
    "ujson": json,
}


def load(name: str, folder: str) -> tuple[Callable[[int], int], int]:
    """Imports a build beside any other. Returns a loop over its work, and the checksum."""
    for loaded in [it for it in sys.modules if it.split(".")[0] == name]:
        del sys.modules[loaded]
    sys.path.insert(0, folder)
    work = WORKLOADS[name](importlib.import_module(name))
    checksum = work()
    sys.path.remove(folder)
    modules = {key: it for key, it in sys.modules.items() if key.split(".")[0] == name}
    files = [str(it.__file__) for it in modules.values()]
    if not all(it.startswith(folder) for it in files) or not any(
        it.endswith(".so") for it in files
    ):
        sys.exit(f"{name} did not come from a binary in {folder}: {files}")

    def repeat(count: int) -> int:
        # C code that imports a module of its package must find the one from its own build.
        sys.modules.update(modules)
        return [work() for _ in range(count)][-1]

    return repeat, checksum


def main(name: str, *folders: str) -> None:
    (first, checksum), (second, _) = (load(name, folder) for folder in folders)
    baseline, loop = Loop(first, gives=checksum), Loop(second, gives=checksum)
    best = fastest([baseline, loop], SECONDS)
    print(best[loop] / best[baseline])


if __name__ == "__main__":
    main(*sys.argv[1:])
