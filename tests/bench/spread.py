"""The spread of times over many snippets, sampled from the history's own changes."""
import random
import re
import statistics
import subprocess
from collections import Counter
from collections.abc import Sequence

from measure import Failure, run_once
from report import code, duration, times
from scratch import Scratch
from subject import Subject

SNIPPETS = 100
SCREEN = ("grep", "--spans", "--limit=20")
STORIES = ("grep", "--story", "--limit=20")
LOG = ("log", "--oneline")
LOG_SCREEN = (*LOG, "-n20")
CHANGED_LINE = re.compile(rb"^[-+]\s*([!-*,.-~][ -~]{18,150}[!-~])\s*$", re.MULTILINE)
LONG_NAME = re.compile(rb"[A-Za-z_][A-Za-z0-9_]{7,40}")
LINE_SHARE = 0.25  # The rest are names.


def sample(scratch: Scratch, count: int, seed: int) -> list[str]:
    """Each comes from a line that a random commit adds or removes, so common text is picked often."""
    chance = random.Random(seed)
    commits = scratch.git("rev-list", "--all", "--no-merges").decode().split()
    picked: set[bytes] = set()
    for commit in chance.choices(commits, k=30 * count):
        # A commit whose files the repository lacks gives nothing.
        patch = subprocess.run(["git", "diff-tree", "--root", "-p", "-U0", commit], cwd=scratch.folder,
                               env=scratch.environment, capture_output=True).stdout
        if lines := CHANGED_LINE.findall(patch[:1_000_000]):
            line = chance.choice(lines)
            names = LONG_NAME.findall(line)
            if chance.random() < LINE_SHARE:
                picked.add(line)
            elif names:
                picked.add(chance.choice(names))
        if len(picked) == count:
            break
    if not picked:
        raise Failure("no commit changes a line of ordinary length")
    return sorted(snippet.decode() for snippet in picked)


def filtered(scratch: Scratch) -> list[tuple[str, ...]]:
    """A screen of stories from the newer half of the commits, and one from those of the busiest author."""
    lines = scratch.git("log", "--all", "--format=%ct %ae").decode(errors="replace").splitlines()
    middle = statistics.median_low(int(line.split(" ")[0] or 0) for line in lines)
    ((author, _),) = Counter(line.partition(" ")[2] for line in lines).most_common(1)
    return [(*STORIES, f"--since=@{middle}"), (*STORIES, f"--author=<{author}>")]


def measure(subject: Subject, arguments: Sequence[str], snippets: Sequence[str]) -> None:
    """The better of two runs counts, and a run of `git rev-parse` follows each."""
    scratch = subject.scratch
    seconds, floors = [], []
    for snippet in snippets:
        search = scratch.command(["git-stoa", *arguments, "-e", snippet])
        seconds.append(min(run_once(search, watched=False).seconds for _ in range(2)))
        floors.append(run_once(scratch.command(["git", "rev-parse", "HEAD"]), watched=False).seconds)
    seconds.sort()
    floor = statistics.median(floors)
    points = [seconds[(len(seconds) - 1) * percent // 100] for percent in (50, 90, 100)]
    subject.report.spreads.append([code(" ".join(arguments)) + subject.suffix, str(len(seconds)),
                                   *(f"{duration(point)}, {times(point / floor)}" for point in points)])
