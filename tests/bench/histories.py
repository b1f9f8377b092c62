"""Generated histories, as streams for `git fast-import`. The same size and seed give the same commits."""
import random
import subprocess
from collections.abc import Callable, Iterator, Mapping
from typing import IO

from measure import Failure
from scratch import Scratch

Changes = Mapping[bytes, bytes | None]  # New contents by path. None deletes.
Shape = Callable[["Source", int], Iterator[Changes]]

# In every history this name lives through the same number of commits, so its answer does not grow.
PLANTED = "planted_in_few_commits"
PLANTED_COMMITS = 10
NOTES = b"NOTES"  # A small file of HEAD, for an ordinary commit to edit.
MERGE_EVERY = 20

WORDS = b"""add alloc block buffer cache check close commit copy count cursor entry error field file find flag
flush free hash head index item key length line link list load lock map merge mode name next node offset open
pack page parse path queue range read record reset root scan size slot sort state store stream table
token tree value view walk write""".split()
MAIN = b"int main(void) {\n\treturn 0;\n}\n"
STATEMENTS = (b"\tif (!%s(%s, %s))\n", b"\t%s = %s(%s);\n", b"\t\t%s->%s += %s;\n", b"\treturn %s(%s, %s);\n")


class Source:
    """Lines that look like code: a few names are everywhere, and most are rare."""

    def __init__(self, seed: int) -> None:
        self.chance = random.Random(seed)
        self.names = [b"_".join(self.chance.sample(WORDS, 2 + (rank > 200))) for rank in range(30_000)]

    def name(self) -> bytes:
        return self.names[int(len(self.names) ** self.chance.random()) - 1]

    def line(self) -> bytes:
        return self.chance.choice(STATEMENTS) % (self.name(), self.name(), self.name())

    def lines(self, count: int) -> list[bytes]:
        return [self.line() for _ in range(count)]

    def digest(self) -> bytes:
        return b"%040x" % self.chance.getrandbits(160)

    def edit(self, lines: list[bytes], count: int = 1) -> bytes:
        """Takes lines out and puts new ones in elsewhere, so the file keeps its length."""
        for _ in range(count):
            del lines[self.chance.randrange(len(lines))]
            lines.insert(self.chance.randrange(len(lines)), self.line())
        return b"".join(lines)

    def tree(self, files: int, length: int) -> dict[bytes, list[bytes]]:
        return {b"part%d/unit%d/file%d.c" % (k // 144, k // 12 % 12, k): self.lines(length)
                for k in range(files)}


def edited_tree(source: Source, commits: int, files: int, length: int, lines: int) -> Iterator[Changes]:
    tree = source.tree(files, length)
    paths = list(tree)
    yield {path: b"".join(text) for path, text in tree.items()}
    for _ in range(commits - 1):
        path = source.chance.choice(paths)
        yield {path: source.edit(tree[path], lines)}


def project(source: Source, commits: int) -> Iterator[Changes]:
    """A small project, with a list of digests for expressions to find, and a function to follow."""
    digests = b"".join(source.digest() + b"\n" for _ in range(50))
    for number, changes in enumerate(edited_tree(source, commits, files=60, length=400, lines=4)):
        yield changes if number else {**changes, b"SUMS": digests, b"main.c": MAIN}


def many_commits(source: Source, commits: int) -> Iterator[Changes]:
    return edited_tree(source, commits, files=1728, length=30, lines=1)


def one_file(source: Source, versions: int) -> Iterator[Changes]:
    return edited_tree(source, versions, files=1, length=600, lines=2)


def twins(source: Source, commits: int) -> Iterator[Changes]:
    """They differ in their first line, or they would be one blob."""
    lines = source.lines(1500)
    for _ in range(commits):
        text = source.edit(lines)
        yield {b"left.c": b"// left\n" + text, b"right.c": b"// right\n" + text}


def minified(source: Source, versions: int) -> Iterator[Changes]:
    lines = source.lines(70_000)
    for _ in range(versions):
        yield {b"bundle.min.js": source.edit(lines, 5).translate(None, b" \t\n")}


def upheaval(source: Source, files: int) -> Iterator[Changes]:
    """One commit indents every file anew, and another renames and edits them all."""
    tree = source.tree(files, 100)
    yield {path: b"".join(lines) for path, lines in tree.items()}
    tree = {path: [line.replace(b"\t", b"    ") for line in lines] for path, lines in tree.items()}
    yield {path: b"".join(lines) for path, lines in tree.items()}
    moved = {b"moved/" + path + b"pp": source.edit(lines) for path, lines in tree.items()}
    yield {**dict.fromkeys(tree), **moved}


def lock_file(source: Source, commits: int) -> Iterator[Changes]:
    """Each commit gives one entry in twenty a new version and digest."""
    def entry(number: int) -> bytes:
        return b'"%s": {\n  "version": "1.%d",\n  "integrity": "%s"\n},\n' % (
            source.names[number], source.chance.randrange(100), source.digest())

    entries = [entry(number) for number in range(2000)]
    for _ in range(commits):
        for number in source.chance.sample(range(len(entries)), len(entries) // 20):
            entries[number] = entry(number)
        yield {b"packages.lock": b"".join(entries)}


class Stream:
    """Writes commits to one branch. Marks count them from 1."""

    def __init__(self, pipe: IO[bytes], branch: bytes) -> None:
        self.pipe, self.branch, self.tip = pipe, branch, 0

    def commit(self, changes: Changes, *parents: int) -> None:
        parents = parents or ((self.tip,) if self.tip else ())
        self.tip += 1
        parts = [b"commit refs/heads/%s\nmark :%d\ncommitter Benchmark <benchmark@example.org> %d +0000\n"
                 b"data 7\nChange\n" % (self.branch, self.tip, 1_500_000_000 + 60 * self.tip)]
        if parents != (self.tip - 1,):
            parts += [b"%s :%d\n" % pair for pair in zip((b"from", b"merge"), parents)]
        for path, text in changes.items():
            parts.append(b"D %s\n" % path if text is None else
                         b"M 100644 inline %s\ndata %d\n%s\n" % (path, len(text), text))
        self.pipe.write(b"".join(parts))

    def merge(self, ours: Changes, theirs: Changes) -> None:
        base = self.tip
        self.commit(ours)
        self.commit(theirs, base)
        self.commit(theirs, base + 1, base + 2)

    def plant(self) -> None:
        for number in range(PLANTED_COMMITS):
            self.commit({NOTES: b"note %d\n%s();\n" % (number, PLANTED.encode())})
        self.commit({NOTES: b"notes\nwithout the name\n"})

    def write(self, history: Iterator[Changes], plant_at: int, with_refs: bool) -> None:
        for changes in history:
            if self.tip % MERGE_EVERY == MERGE_EVERY - 1 and (theirs := next(history, None)):
                self.merge(changes, theirs)
            else:
                self.commit(changes)
            if with_refs:
                self.pipe.write(b"reset refs/%s/r%d\nfrom :%d\n" % (
                    b"tags" if self.tip % 2 else b"remotes/origin", self.tip, self.tip))
            if 0 <= plant_at <= self.tip:
                self.plant()
                plant_at = -1
        if plant_at >= 0:
            self.plant()


def generate(scratch: Scratch, shape: Shape, count: int, seed: int, with_refs: bool = False,
             branch: bytes = b"main") -> None:
    """A merge is added now and then, and the planted name half way."""
    scratch.git("init", "--quiet", "--bare", "--initial-branch=main")
    # Otherwise glibc gives zlib's buffers back to the kernel after each object, at six times the cost.
    environment = {**scratch.environment, "MALLOC_TRIM_THRESHOLD_": "100000000"}
    with subprocess.Popen(["git", "fast-import", "--quiet"], cwd=scratch.folder, env=environment,
                          stdin=subprocess.PIPE, bufsize=1 << 20) as git:
        assert git.stdin
        Stream(git.stdin, branch).write(shape(Source(seed), count), count // 2, with_refs)
    if git.returncode != 0:
        raise Failure("git fast-import failed")
