"""The other ways to search history, each in the fastest form that we know."""
import dataclasses
import re
import shutil
import time

from measure import Failure, Measurement, run_once
from report import duration, size
from subject import Subject

GREP_SECONDS = 6.0  # What a sample of `git grep` may take.
GREP_WHOLE_SECONDS = 15.0  # If every commit takes less, there is no sample.
GREP_MOST_COMMITS = 20_000  # They must fit on a command line.
GREP_STRETCHES = 10


def rev_parse(subject: Subject) -> Measurement:
    command = subject.scratch.command(["git", "rev-parse", "HEAD"], must_succeed=True)
    return subject.record("`git rev-parse HEAD`", subject.stopwatch.measure(command), "1 line")


def pickaxe(subject: Subject, rare: str) -> Measurement:
    command = subject.scratch.command(["git", "log", "--all", "--format=%H", f"-S{rare}"], must_succeed=True)
    result = subject.stopwatch.measure(command)
    return subject.record("`git log --all -S` rare", result, f"{result.watched.lines:,} commits")


def stretches(commits: list[str], count: int) -> list[str]:
    """About `count` commits from all ages. They come in stretches, so git's caches help as in a full run."""
    length = max(1, count // GREP_STRETCHES)
    step = max(length, len(commits) // GREP_STRETCHES)
    return [commit for start in range((step - length) // 2, len(commits), step)
            for commit in commits[start:start + length]]


def git_grep(subject: Subject, rare: str, commits: list[str], noun: str) -> Measurement:
    grep = ["git", "grep", "-I", "-n", "-F", "-e", rare]
    trial = stretches(commits, 2 * GREP_STRETCHES)
    each = run_once(subject.scratch.command(grep + trial), watched=False).seconds / len(trial)
    whole = each * len(commits) < GREP_WHOLE_SECONDS and len(commits) <= GREP_MOST_COMMITS
    sample = commits if whole else stretches(commits, min(int(GREP_SECONDS / each), GREP_MOST_COMMITS))
    result = subject.stopwatch.measure(subject.scratch.command(grep + sample))
    if whole:
        return subject.record(f"`git grep` rare, every {noun}", result, f"{result.watched.lines:,} lines")
    scale = len(commits) / len(sample)
    return subject.record(f"`git grep` rare, **scaled up** from {len(sample):,} {noun}s",
                          dataclasses.replace(result, seconds=result.seconds * scale),
                          f"about {result.watched.lines * scale:,.0f} lines")


def ripgrep(subject: Subject, what: str, *arguments: str) -> Measurement:
    """Reads the objects in the order of the pack, and only counts. Commits and trees are among them."""
    result = subject.stopwatch.measure(subject.scratch.command(
        ["git", "cat-file", "--batch-all-objects", "--unordered", "--batch"],
        ["rg", "--text", "--no-unicode", "--count", *arguments]))
    return subject.record(f"`git cat-file --batch-all-objects | rg` {what}", result,
                          f"{int(result.watched.tail or 0):,} lines of objects")


def write_blobs(subject: Subject) -> int:
    """Gives each distinct text blob a file, and returns their number."""
    count = 0
    for name, kind, content in subject.scratch.objects("--batch-all-objects", "--unordered"):
        if kind == "blob" and b"\0" not in content[:8000]:
            folder = subject.scratch.home / "blobs" / name[:2]
            folder.mkdir(parents=True, exist_ok=True)
            (folder / name[2:]).write_bytes(content)
            count += 1
    return count


def codesearch(subject: Subject, rare: str) -> Measurement:
    """Indexes every distinct blob and searches them. Writing them out is not charged to codesearch."""
    scratch = subject.scratch
    try:
        began = time.perf_counter()
        blobs = write_blobs(subject)
        written = duration(time.perf_counter() - began)
        built = subject.stopwatch.measure(
            scratch.command(["cindex", "-reset", str(scratch.home / "blobs")], must_succeed=True))
        subject.record(f"`cindex` of {blobs:,} blobs, after {written} to write them out", built,
                       f"{size((scratch.home / 'csearch').stat().st_size)} of index")
        result = subject.stopwatch.measure(scratch.command(["csearch", "-n", re.escape(rare)]))
        return subject.record("`csearch` rare", result, f"{result.watched.lines:,} lines, no commits")
    except OSError as error:
        raise Failure(f"{error}; TMPDIR needs room for every version of every file") from error
    finally:
        shutil.rmtree(scratch.home / "blobs", ignore_errors=True)
