"""How time grows with the history: each shape is measured at one size, and at ten times that."""
import tempfile
from dataclasses import dataclass
from pathlib import Path

import histories
import peers
from comparison import IN_STEP
from measure import Measurement, Stopwatch
from report import Report, size
from scratch import Scratch
from subject import Subject

SAME_ANSWER = 2  # How much longer the same answer may take in ten times the history.


@dataclass(frozen=True)
class Series:
    title: str
    shape: histories.Shape
    larger: int
    unit: str
    with_refs: bool = False


SERIES = {
    "commits": Series("Many commits", histories.many_commits, 1_000_000, "edits"),
    "versions": Series("One file in many versions", histories.one_file, 20_000, "versions"),
    "twins": Series("Twin files edited in step", histories.twins, 2_000, "edits"),
    "minified": Series("A minified file of 3 MB on one line", histories.minified, 100, "versions"),
    "upheaval": Series("Everything reformatted, then renamed", histories.upheaval, 10_000, "files"),
    "refs": Series("A loose ref for each commit", histories.many_commits, 10_000, "edits", with_refs=True),
    "lock": Series("A lock file rewritten in every commit", histories.lock_file, 2_000, "versions"),
}


@dataclass(frozen=True)
class Point:
    index: Measurement
    absent: Measurement
    rare: Measurement


def measure_point(subject: Subject) -> Point:
    peers.pickaxe(subject, histories.PLANTED)
    point = Point(subject.first_index(),
                  subject.search("`git-stoa grep` absent", "grep", "buffer_that_never_was"),
                  subject.search("`git-stoa grep` rare", "grep", histories.PLANTED))
    subject.update(histories.NOTES)
    return point


def grow(series: Series, report: Report, stopwatch: Stopwatch, stoa: Path, scale: float, seed: int) -> None:
    smaller = max(2, round(series.larger * scale / 10))
    points = []
    for count in (smaller, 10 * smaller):
        with tempfile.TemporaryDirectory(prefix="stoa-bench-") as home:
            scratch = Scratch(Path(home), stoa)
            histories.generate(scratch, series.shape, count, seed, series.with_refs)
            commits = int(scratch.git("rev-list", "--all", "--count"))
            report.note(f"{count:,} {series.unit}: {commits:,} commits, in {size(scratch.pack_bytes())} "
                        "as `git fast-import` packs them.")
            points.append(measure_point(Subject(scratch, stopwatch, report, f", {count:,} {series.unit}")))
    small, large = points
    report.target("First index of ten times as much", large.index.seconds / small.index.seconds,
                  "at most", 10 * IN_STEP)
    report.target("Its peak memory", large.index.watched.peak_bytes, "under", 1e9, size)
    for what, before, after in (("An absent snippet", small.absent, large.absent),
                                ("The same answer for a rare name", small.rare, large.rare)):
        report.target(f"{what} there", after.seconds / before.seconds, "at most", SAME_ANSWER)
