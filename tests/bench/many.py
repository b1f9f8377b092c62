"""One search of many small repositories, against a shell's loop over them."""
import shutil
import tempfile
from pathlib import Path

import histories
from measure import Stopwatch, run_once
from report import Report
from scratch import Scratch
from subject import Subject, lines_as

REPOSITORIES = 200
COMMITS = 200
LOOP = 'for repository in ../all/*; do git-stoa -C "$repository" grep -l "$1"; done'


def measure(report: Report, stopwatch: Stopwatch, stoa: Path, scale: float, seed: int) -> None:
    """The loop starts the executable itself, which is quicker than `git stoa`."""
    count = max(2, round(REPOSITORIES * scale))
    report.note(f"{count} copies of a generated history of {COMMITS} commits, each with an index.")
    with tempfile.TemporaryDirectory(prefix="stoa-bench-") as home:
        scratch = Scratch(Path(home), stoa)
        histories.generate(scratch, histories.project, COMMITS, seed)
        for number in range(count):
            shutil.copytree(scratch.folder, scratch.home / "all" / f"{number:03}")
        subject = Subject(scratch, stopwatch, report)
        indexing = scratch.command(["git-stoa", "index", "-q", "--repos-under", "../all"], must_succeed=True)
        run_once(indexing, watched=False)
        for what, snippet in (("rare", histories.PLANTED), ("absent", "in_no_repository")):
            ours = subject.search(f"`git-stoa grep -l --repos-under` {what}", "grep", "-l", snippet,
                                  "--repos-under", "../all", answer=lines_as("files"))
            loop = stopwatch.measure(scratch.command(["sh", "-c", LOOP, "sh", snippet]))
            subject.record(f"A loop in `sh`, {what}", loop, f"{loop.watched.lines:,} files")
            report.target(f"One command, against the loop: {what}", ours.seconds / loop.seconds, "at most",
                          1 / 3)
