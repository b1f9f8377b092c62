"""The commands of git-stoa that are measured. Each adds a row to the report."""
import itertools
import json
import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass

from measure import Command, Failure, Measurement, Run, Stopwatch, run_once
from report import Report, size
from scratch import Scratch, bytes_under

Answer = Callable[[Run], str]


def lines_as(unit: str) -> Answer:
    return lambda run: f"{run.lines:,} {unit}"


def found_or_not(run: Run) -> str:
    return "found" if run.status == 0 else "not found"


def json_matches(run: Run) -> int:
    return int(json.loads(run.last_line)["matches"])


def serial_share(run: Run) -> str:
    """The share of the work during which other cores would be idle, by Amdahl's law."""
    cores = len(os.sched_getaffinity(0))
    if cores == 1 or not run.busy_seconds:
        return ""
    return f", {min(1.0, (cores * run.seconds / run.busy_seconds - 1) / (cores - 1)):.0%} serial"


@dataclass(frozen=True)
class Subject:
    scratch: Scratch
    stopwatch: Stopwatch
    report: Report
    suffix: str = ""  # Tells rows apart when a report covers several repositories.

    def index_bytes(self) -> int:
        return bytes_under(self.scratch.folder / "stoa")

    def record(self, what: str, result: Measurement, answer: str) -> Measurement:
        self.report.measured(what + self.suffix, result, answer)
        return result

    def indexing(self) -> Command:
        return self.scratch.command(["git-stoa", "index", "-q"], must_succeed=True)

    def ensure_index(self) -> None:
        run_once(self.indexing(), watched=False)

    def first_index(self) -> Measurement:
        result = self.stopwatch.measure(
            self.indexing(), prepare=lambda: shutil.rmtree(self.scratch.folder / "stoa", ignore_errors=True))
        return self.record("`git-stoa index`, the first", result,
                           f"{size(self.index_bytes())} of index{serial_share(result.watched)}")

    def search(self, what: str, *arguments: str, answer: Answer = lines_as("rows"),
               enough_lines: int = 0) -> Measurement:
        command = self.scratch.command(["git-stoa", *arguments], enough_lines=enough_lines)
        result = self.stopwatch.measure(command)
        return self.record(what, result, answer(result.watched))

    def spans(self, what: str, *arguments: str) -> Measurement:
        """Times the view that people read. Its spans are counted in JSON, by a run that is not timed."""
        counted = run_once(self.scratch.command(
            ["git-stoa", "grep", "--spans", "--json", *arguments], ["grep", "-c", '^{"type":"span"']
        ), watched=True)
        spans = f"{int(counted.tail):,} spans"
        return self.search(what, "grep", "--spans", *arguments, answer=lambda _: spans)

    def update(self, path: bytes) -> Measurement:
        """Each run follows a new commit. The last one's line must then be in the index."""
        numbers = itertools.count()
        added = ""

        def commit() -> None:
            nonlocal added
            added = f"added_by_the_benchmark({next(numbers)});"
            self.scratch.commit_line(path, f"\t{added}\n".encode())

        result = self.stopwatch.measure(self.indexing(), commit)
        rows = run_once(self.scratch.command(["git-stoa", "grep", "--no-update", added]), watched=True).lines
        if rows != 1:
            raise Failure(f"after an update, the new line has {rows} rows")
        return self.record("`git-stoa index` after one commit", result, "1 row for the new line")
