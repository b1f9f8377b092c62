"""git-stoa against its peers and its targets on one repository, in groups of rows."""
import tempfile
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path

import peers
import snippets
import spread
from measure import Failure, Measurement, run_once
from report import code, duration, number, size, times
from scratch import Scratch
from subject import Subject, found_or_not, json_matches, lines_as

HEX = "[0-9a-f]{40}"
ROWS_FOR_MEMORY = 30_000_000
PARTIAL_FILTER = "blob:limit=20k"
IN_STEP = 1.5  # Ten times the input may take this much more than ten times as long.


class Comparison:
    """`git log -S` is slow, so it is measured once, when the first group asks."""

    def __init__(self, subject: Subject, sampled: int, seed: int) -> None:
        self.subject, self.report, self.count, self.seed = subject, subject.report, sampled, seed
        commits = int(subject.scratch.git("rev-list", "--all", "--count"))
        self.pack_bytes = subject.scratch.pack_bytes()
        self.words = words = snippets.pick(subject.scratch.text_files(), commits, seed)
        self.expression = words.rare[:-2] + r"\w+"
        self.report.note(
            f"{commits:,} commits in {size(self.pack_bytes)} of packs. Snippets of seed {seed}:\n"
            f"absent {code(words.absent)}, rare {code(words.rare)}, common {code(words.common)},\n"
            f"40 bytes {code(words.misremembered)},\n"
            f"five lines from {code(words.five_lines.splitlines()[0].strip())}.")

    @cached_property
    def pickaxe(self) -> Measurement:
        return peers.pickaxe(self.subject, self.words.rare)

    @cached_property
    def sampled(self) -> list[str]:
        return spread.sample(self.subject.scratch, self.count, self.seed)

    def plain(self, beside: str = "") -> Measurement:
        """It is quick, so it is measured anew beside each thing that it is compared with."""
        return self.subject.search(f"`git-stoa grep` rare{beside}", "grep", self.words.rare)

    def faster(self, what: str, ours: Measurement, peer: Measurement, bound: float) -> None:
        self.report.target(what, peer.seconds / ours.seconds, "at least", bound,
                           lambda ratio: f"{times(ratio)} faster")

    def within(self, what: str, ours: Measurement, peer: Measurement, bound: float) -> None:
        self.report.target(what, ours.seconds / peer.seconds, "at most", bound)

    def index(self) -> None:
        peer, first = self.pickaxe, self.subject.first_index()
        self.within("First index, against `git log -S`", first, peer, 0.75)
        self.report.target("Its peak memory", first.watched.peak_bytes, "under", 1e9, size)
        self.report.target("Index size, against the pack", self.subject.index_bytes() / self.pack_bytes,
                           "at most", 0.75)

    def start(self) -> None:
        subject, words = self.subject, self.words
        floor = peers.rev_parse(subject)
        quiet = subject.search("`git-stoa grep -q` rare", "grep", "-q", words.rare, answer=found_or_not)
        absent = subject.search("`git-stoa grep` absent", "grep", words.absent)
        by_git = subject.stopwatch.measure(subject.scratch.command(["git", "stoa", "grep", words.absent]))
        subject.record("`git stoa grep` absent, started by git", by_git, f"{by_git.watched.lines} rows")
        self.within("`grep -q`, against `git rev-parse`", quiet, floor, 3)
        self.within("An absent snippet, against `git rev-parse`", absent, floor, 3)

    def spread(self) -> None:
        for arguments in (spread.SCREEN, spread.STORIES, spread.LOG, spread.LOG_SCREEN,
                          *spread.filtered(self.subject.scratch)):
            spread.measure(self.subject, arguments, self.sampled)

    def partial(self) -> None:
        whole = self.subject.scratch
        whole.git("config", "uploadpack.allowFilter", "true")
        with tempfile.TemporaryDirectory(dir=whole.home) as home:
            scratch = Scratch(Path(home), whole.stoa)
            scratch.git("clone", "--quiet", "--mirror", f"--filter={PARTIAL_FILTER}",
                        whole.folder.as_uri(), ".")
            subject = Subject(scratch, self.subject.stopwatch, self.report, ", in a partial clone")
            subject.first_index()
            spread.measure(subject, spread.SCREEN, self.sampled)

    def search(self) -> None:
        commits = self.subject.scratch.git("rev-list", "--all").decode().split()
        ours, peer = self.plain(), peers.git_grep(self.subject, self.words.rare, commits, "commit")
        self.faster("A rare name, against `git grep`", ours, peer, 200)
        peers.ripgrep(self.subject, "rare", "-F", "-e", self.words.rare)
        self.subject.search("`git-stoa grep` five lines", "grep", "-e", self.words.five_lines)

    def output(self) -> None:
        subject, common = self.subject, self.words.common
        text = subject.search("`git-stoa grep` common", "grep", common)
        records = subject.search("`git-stoa grep --json` common", "grep", "--json", common,
                                 answer=lambda run: f"{json_matches(run):,} rows")
        for form, rate, bound in (("text", text.watched.lines / text.seconds, 3e6),
                                  ("JSON", json_matches(records.watched) / records.seconds, 1.5e6)):
            self.report.target(f"Rows a second, as {form}", rate, "at least", bound,
                               lambda rows: f"{number(rows / 1e6)} million")
        first = subject.search("`git-stoa grep e`, to its first row", "grep", "e", enough_lines=1,
                               answer=lambda run: f"{min(run.lines, 1)} row")
        many = subject.search(f"`git-stoa grep e`, to {ROWS_FOR_MEMORY:,} rows at most", "grep", "e",
                              enough_lines=ROWS_FOR_MEMORY)
        self.report.target("First row of one letter", first.seconds, "under", 0.3, duration)
        self.report.target("Peak memory as its rows follow", many.watched.peak_bytes, "under", 500e6, size)

    def log(self) -> None:
        rare = self.words.rare
        log = self.subject.search("`git-stoa log` rare", "log", "--format=%H", rare,
                                  answer=lines_as("commits"))
        spans = self.subject.spans("`git-stoa grep --spans` rare", rare)
        self.faster("`log`, against `git log -S`", log, self.pickaxe, 100)
        self.faster("`--spans`, against `git log -S`", spans, self.pickaxe, 200)

    def faster_at_median(self, what: str, pairs: list[tuple[list[str], list[str]]], bound: float) -> None:
        """Each pair has our arguments and git's."""
        subject, ratios = self.subject, []
        for own_words, git_words in pairs:
            ours = subject.stopwatch.measure(subject.scratch.command(["git-stoa", *own_words]))
            peer = run_once(subject.scratch.command(["git", *git_words]), watched=False)
            ratios.append((peer.seconds / ours.seconds, ours.seconds, peer.seconds))
        ratio, own, peers_own = sorted(ratios)[len(ratios) // 2]
        self.report.target(f"{what}: the median of {len(ratios)}, {duration(own)} and {duration(peers_own)}",
                           ratio, "at least", bound, lambda ratio: f"{times(ratio)} faster")

    def blame(self) -> None:
        pairs = [(["blame", "-p", "HEAD", "--", path], ["blame", "-p", "-w", "-M", "-C", "HEAD", "--", path])
                 for path, _ in self.words.lines]
        self.faster_at_median("`blame`, against `git blame -w -M -C`", pairs, 25)

    def stories(self) -> None:
        subject, scratch = self.subject, self.subject.scratch
        lines = [(["story", f"{path}:{line}", "HEAD"], ["log", "-s", f"-L{line},{line}:{path}"])
                 for path, line in self.words.lines]
        self.faster_at_median("`story` of a line, against `git log -L`", lines, 20)
        if functions := [(["story", f"{path}:{name}", "HEAD"], ["log", "-s", f"-L: {name}(:{path}"])
                         for path, name in self.words.functions]:
            self.faster_at_median("`story` of a function, against `git log -L`", functions, 20)
        if tags := scratch.git("tag").decode().split():
            refs = subject.search("`git-stoa grep --refs --tags` rare", "grep", "--refs", "--tags",
                                  self.words.rare, answer=lines_as("tags"))
            grep = peers.git_grep(subject, self.words.rare, [f"refs/tags/{tag}" for tag in tags], "tag")
            self.faster("`--refs`, against `git grep` over all tags", refs, grep, 100)

    def flags(self) -> None:
        plain = self.plain(", before `-i` and `-w`")
        for flag in ("-i", "-w"):
            result = self.subject.search(f"`git-stoa grep {flag}` rare", "grep", flag, self.words.rare)
            self.within(f"`{flag}`, against the plain search", result, plain, 3)

    def regex(self) -> None:
        for what, expression, bound in (("a literal part", self.expression, 50), ("none", HEX, 3)):
            ours = self.subject.spans(f"`git-stoa grep --spans -E` {code(expression)}", "-E", expression)
            peer = peers.ripgrep(self.subject, code(expression), "-e", expression)
            self.faster(f"`-E` with {what}, against `rg`", ours, peer, bound)

    def pickaxes(self) -> None:
        for what, expression, bound in (("a literal part", self.words.rare[:-2] + "[a-z]+", 100),
                                        ("none", HEX, 10)):
            words = ["log", "--format=%H", f"-G{expression}"]
            ours = self.subject.search(f"`git-stoa log -G` {code(expression)}", *words,
                                       answer=lines_as("commits"))
            peer = self.subject.stopwatch.measure(
                self.subject.scratch.command(["git", *words, "--all", "--full-history", "--no-textconv"]))
            self.subject.record(f"`git log --all -G` {code(expression)}", peer,
                                f"{peer.watched.lines:,} commits")
            if (ours.watched.lines, ours.watched.tail) != (peer.watched.lines, peer.watched.tail):
                raise Failure(f"log -G{expression} differs from git's")
            self.faster(f"`log -G` with {what}, against git", ours, peer, bound)

    def lines(self) -> None:
        rare = self.words.rare
        one_line = self.subject.spans("`git-stoa grep --spans -E` rare", "-E", rare)
        for expression in (rare + r".*\n.*", r"\w+\s+" + rare, rare + r"[^;]*;", f"(?s){rare}.*?\\}}"):
            ours = self.subject.spans(f"`git-stoa grep --spans -UE` {code(expression)}", "-UE", expression)
            self.within(f"`-U` {code(expression)}, against one line", ours, one_line, 5)

    def similar(self) -> None:
        subject, words = self.subject, self.words
        reflowed = " ".join(words.five_lines.split())
        spaced = subject.search("`git-stoa grep --ignore-space` five lines, joined",
                                "grep", "--ignore-space", "-e", reflowed)
        fuzzy = subject.search("`git-stoa grep --fuzzy 2` 40 bytes",
                               "grep", "--fuzzy", "2", "-e", words.misremembered)
        short, long = self.trace(1), self.trace(10)
        self.faster("`--ignore-space`, against `git log -S`", spaced, self.pickaxe, 50)
        self.faster("`--fuzzy 2`, against `git log -S`", fuzzy, self.pickaxe, 50)
        self.faster("`trace` of 10 KB, against `git log -S`", short, self.pickaxe, 10)
        self.within("`trace` of 100 KB, against 10 KB", long, short, 10 * IN_STEP)

    def trace(self, texts: int) -> Measurement:
        pasted = self.subject.scratch.home / "pasted"
        pasted.write_bytes(b"".join(self.words.pasted[:texts]))
        return self.subject.search(f"`git-stoa trace --json` {10 * texts} KB", "trace", "--json", str(pasted),
                                   answer=lines_as("records"))

    def codesearch(self) -> None:
        peer = peers.codesearch(self.subject, self.words.rare)
        ours = self.plain(", after `csearch`")
        self.faster("A rare name, against codesearch", ours, peer, 10)

    def update(self) -> None:
        peer, ours = self.pickaxe, self.subject.update(self.words.edited_path)
        self.faster("An update, against `git log -S`", ours, peer, 100)


# The update changes the repository, and codesearch leaves the disk busy, so they come last.
GROUPS: dict[str, Callable[[Comparison], None]] = {group.__name__: group for group in (
    Comparison.index, Comparison.start, Comparison.spread, Comparison.search, Comparison.output,
    Comparison.log, Comparison.stories, Comparison.blame, Comparison.flags, Comparison.regex,
    Comparison.pickaxes, Comparison.lines, Comparison.similar, Comparison.partial, Comparison.update,
    Comparison.codesearch)}


def compare(subject: Subject, sampled: int, seed: int, groups: Sequence[str]) -> None:
    comparison = Comparison(subject, sampled, seed)
    if "index" not in groups:
        subject.ensure_index()
    for name in groups:
        try:
            GROUPS[name](comparison)
        except Failure as failure:
            subject.report.failure(name, failure)
