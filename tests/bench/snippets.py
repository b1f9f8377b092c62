"""Picks what to search for from the files of HEAD, by a seed and with no help from git-stoa."""
import os
import random
import re
from collections import Counter
from dataclasses import dataclass

from measure import Failure
from scratch import File

NAME = re.compile(rb"[A-Za-z_][A-Za-z0-9_]{5,}")
COMPOUND = re.compile(rb"[A-Za-z]_[A-Za-z]|[a-z][A-Z]")
FIVE_LINES = re.compile(rb"^(?:[ \t]*[!-~][ -~]{19,99}\r?\n){5}", re.MULTILINE)
LONG_LINE = re.compile(rb"^[ \t]*([A-Za-z][ -~]{39})", re.MULTILINE)
FUNCTION = re.compile(rb"^(?:def|func|(?:static )?(?:int|void)) (\w+)\(.*[^;\n]$", re.MULTILINE)
COMMON_ROWS = 10_000_000  # Enough rows to hide the start of a process, and few enough to take seconds.
PASTED_BYTES = 10_000
FOLLOWED_LINES = 15


@dataclass(frozen=True)
class Snippets:
    absent: str
    rare: str  # A name in two to four files.
    common: str
    five_lines: str
    misremembered: str  # 40 bytes of a line, two of them changed.
    pasted: list[bytes]  # Ten texts of 10 KB.
    edited_path: bytes
    lines: list[tuple[str, int]]  # Paths and numbers.
    functions: list[tuple[str, str]]  # Paths and names, in C, Python or Go.


def rare_name(files: list[File], chance: random.Random) -> str:
    holders = Counter(name for file in files for name in set(NAME.findall(file.text)))
    names = sorted(name for name, count in holders.items()
                   if 2 <= count <= 4 and 12 <= len(name) <= 24 and COMPOUND.search(name))
    chance.shuffle(names)
    for name in names:
        if sum(name in file.text for file in files) <= 4:  # It may be part of other names too.
            return bytes.decode(name)
    raise Failure("HEAD holds no name of 12 to 24 letters in two to four files")


def common_name(files: list[File], commits: int, chance: random.Random) -> str:
    """Guesses that the average commit holds a name half as often as HEAD does."""
    counts = Counter(name for file in files for name in NAME.findall(file.text))
    wanted = 2 * COMMON_ROWS // commits
    nearest = sorted(counts, key=lambda name: (abs(counts[name] - wanted), name))[:3]
    return bytes.decode(chance.choice(nearest))


def passage(files: list[File], pattern: "re.Pattern[bytes]", chance: random.Random) -> str:
    """A match of the pattern that no more than four files hold, so not boilerplate."""
    for file in chance.sample(files, len(files)):
        if found := pattern.findall(file.text):
            text = chance.choice(found)
            if sum(text in other.text for other in files) <= 4:
                return bytes.decode(text).rstrip("\r\n")
    raise Failure("HEAD holds too few lines of ordinary length")


def pick(files: list[File], commits: int, seed: int) -> Snippets:
    chance = random.Random(seed)
    rare = rare_name(files, chance)
    line = passage(files, LONG_LINE, chance)
    large = [file for file in files if PASTED_BYTES <= len(file.text) <= 10 * PASTED_BYTES]
    if not large:
        raise Failure("HEAD holds no text file of 10 to 100 KB")
    chosen = (chance.sample(large, min(10, len(large))) * 10)[:10]
    functions = [(os.fsdecode(file.path), name.decode()) for file in files
                 if file.path.endswith((b".c", b".py", b".go")) for name in FUNCTION.findall(file.text)]
    return Snippets(
        absent=f"{rare[:6]}_{chance.getrandbits(48):012x}",
        rare=rare,
        common=common_name(files, commits, chance),
        five_lines=passage(files, FIVE_LINES, chance),
        misremembered=f"{line[:12]}~{line[13:27]}~{line[28:]}",
        pasted=[file.text[:PASTED_BYTES] for file in chosen],
        edited_path=chosen[0].path,
        lines=[(os.fsdecode(file.path), chance.randint(1, file.text.count(b"\n") or 1))
               for file in chance.choices(large, k=FOLLOWED_LINES)],
        functions=chance.sample(functions, min(FOLLOWED_LINES, len(functions))))
