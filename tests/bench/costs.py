"""Inputs whose cost could outgrow their size: each is measured at one size, and at ten times that."""
import base64
import random
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import histories
from comparison import IN_STEP
from measure import Measurement, Stopwatch
from report import Report
from scratch import Scratch
from subject import Subject, lines_as

ZEROS = b"  0x00, 0x00,\n"
LICENCE = b"".join(histories.Source(0).lines(20))


@dataclass(frozen=True)
class Case:
    title: str
    shape: histories.Shape
    typed: Callable[[int], bytes]  # What the file INPUT holds.
    commands: list[list[str]]
    larger: int
    unit: str
    beside_code: bool = False  # The shape fills the branch gh-pages, and main has some short files.


def table_of_zeros(source: histories.Source, rows: int) -> Iterator[histories.Changes]:
    table = [ZEROS] * rows
    for number in range(1, 21):
        table[source.chance.randrange(rows)] = b"  0x%02x, 0x00,\n" % number
        yield {b"table.c": b"".join(table)}


def long_line(source: histories.Source, size: int) -> Iterator[histories.Changes]:
    yield {b"line": base64.b64encode(source.chance.randbytes(size * 3 // 4))}


def generated_page(source: histories.Source, versions: int) -> Iterator[histories.Changes]:
    """One line of 700 KB, in which each version changes 200 scattered numbers."""
    entries = [b'{"features":"%s","line":1}' % source.digest() for _ in range(10_000)]
    for version in range(versions):
        for number in source.chance.sample(range(len(entries)), 200):
            entries[number] = b'%s"line":%d}' % (entries[number].partition(b'"line"')[0], version)
        yield {b"api.json": b",".join(entries).replace(b"features", b"named_once", 1)}


def pages_of_releases(source: histories.Source, versions: int) -> Iterator[histories.Changes]:
    """Such a page for each release, where every fifth version starts a new one."""
    for version, page in enumerate(generated_page(source, versions)):
        yield {b"v1.%d/%s" % (version // 5, path): text for path, text in page.items()}


def short_files(source: histories.Source, _: int) -> Iterator[histories.Changes]:
    yield {path: b"".join(lines) for path, lines in source.tree(100, 100).items()}


def header(number: int, year: int) -> bytes:
    return b"/* file%d.c, copyright 1998 to %d\n%s*/\n" % (number, year, LICENCE)


def licensed_files(source: histories.Source, _: int) -> Iterator[histories.Changes]:
    tree = source.tree(200, 50)
    for edit in range(50):
        yield {path: header(number, 2000 + edit // 5) + source.edit(lines)
               for number, (path, lines) in enumerate(tree.items())}


def zeros_as_snippet(rows: int) -> bytes:
    return ZEROS * max(2, rows // 20) + b"  0x01\n"


def random_snippets(count: int) -> bytes:
    chance = random.Random(2)
    return b"\n".join(b"%032x" % chance.getrandbits(128) for _ in range(count))


CASES = {
    "zeros": Case("A table of zeros, and a twentieth of it as the snippet", table_of_zeros, zeros_as_snippet,
                  [["grep", "-c", "--fuzzy=1", "--snippet-file", "INPUT"],
                   ["grep", "-c", "--ignore-space", "--snippet-file", "INPUT"]], 50_000, "rows"),
    "line": Case("A match at every byte of one line", long_line, lambda _: b"",
                 [["grep", *form, "-E", ".", "--", "line"]
                  for form in (["-q"], ["-l"], ["-c"], ["--limit=10"], ["--spans", "--limit=10"])],
                 10_000_000, "bytes"),
    "page": Case("A generated file of one line, which every version edits all over", generated_page,
                 lambda _: b"", [["grep", *form, "named_once"] for form in (["--spans"], ["--story"])],
                 500, "versions"),
    "branch": Case("A branch of generated pages beside the code", pages_of_releases, lambda _: b"",
                   [["grep", *form] for form in (["--spans", "line"], ["--spans", "line", "main"],
                                                 ["--story", "--limit=20", "line"])],
                   500, "versions", beside_code=True),
    "snippets": Case("Many fuzzy snippets", short_files, random_snippets,
                     [["grep", "--fuzzy=1", "-f", "INPUT"]], 50_000, "snippets"),
    "licences": Case("A text of licence headers, which 10,000 versions have", licensed_files,
                     lambda count: b"".join(header(number, 2000 + number % 12) for number in range(count)),
                     [["trace", "INPUT"]], 100, "headers"),
}


def measure_case(case: Case, subject: Subject, count: int, seed: int) -> list[Measurement]:
    if case.beside_code:
        histories.generate(subject.scratch, short_files, 1, seed)
    histories.generate(subject.scratch, case.shape, count, seed,
                       branch=b"gh-pages" if case.beside_code else b"main")
    (subject.scratch.folder / "INPUT").write_bytes(case.typed(count))
    subject.ensure_index()
    return [subject.search(f"`{' '.join(command)}`", *command, answer=lines_as("lines"))
            for command in case.commands]


def grow(case: Case, report: Report, stopwatch: Stopwatch, stoa: Path, scale: float, seed: int) -> None:
    smaller = max(2, round(case.larger * scale / 10))
    points = []
    for count in (smaller, 10 * smaller):
        with tempfile.TemporaryDirectory(prefix="stoa-bench-") as home:
            subject = Subject(Scratch(Path(home), stoa), stopwatch, report, f", {count:,} {case.unit}")
            points.append(measure_case(case, subject, count, seed))
    for command, small, large in zip(case.commands, *points):
        report.target(f"`{' '.join(command)}` on ten times as much", large.seconds / small.seconds,
                      "at most", 10 * IN_STEP)
