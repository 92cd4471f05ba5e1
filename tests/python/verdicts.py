"""Prints what `ast.parse` says of Python's library, as one JSON object a line.

Each file that it takes is followed by copies in which one line is indented otherwise.
An argument N keeps every Nth file.
"""

import ast
import json
import os
import random
import sys
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path

COPIES = 3


def accepts(text: str) -> bool:
    try:
        ast.parse(text)
    except (SyntaxError, ValueError):
        return False
    return True


def copies(text: str, chance: random.Random) -> Iterator[tuple[int, str]]:
    """The number of a line, and `text` with other blanks before that line."""
    lines = text.split("\n")
    for at in chance.sample(range(len(lines)), min(COPIES, len(lines))):
        rest = lines[at].lstrip(" \t")
        old = lines[at].removesuffix(rest)
        new = chance.choice([old + " ", old + "    ", old + "\t", old[1:], old[4:], ""])
        yield at + 1, "\n".join([*lines[:at], new + rest, *lines[at + 1 :]])


def main() -> None:
    if sys.version_info[:2] != (3, 11):
        sys.exit("the grammar is that of Python 3.11, and this is another version")
    warnings.simplefilter("ignore")
    chance = random.Random(1)
    stride = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    library = Path(os.__file__).parent
    paths = sorted(it for it in library.rglob("*.py") if "site-packages" not in it.parts)
    for path in paths[::stride]:
        try:
            with tokenize.open(path) as file:
                text = file.read()
        except (SyntaxError, ValueError):
            continue
        if not accepts(text):
            continue
        for line, copy in [(None, text), *copies(text, chance)]:
            verdict = {"path": str(path), "line": line, "input": copy, "accept": accepts(copy)}
            print(json.dumps(verdict))


if __name__ == "__main__":
    main()
