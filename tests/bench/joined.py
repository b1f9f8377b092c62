"""One very large history, made of all the refs and objects of several repositories."""
import itertools
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import peers
import snippets
import spread
from measure import Stopwatch
from report import Report, code, size
from scratch import Scratch
from subject import Subject, lines_as


def join(scratch: Scratch, sources: Sequence[Path]) -> None:
    """The refs of the n-th go under refs/KIND/n/, and HEAD is that of the first."""
    def ask(source: Path, *arguments: str) -> str:
        return subprocess.check_output(["git", "-C", str(source), *arguments], text=True).strip()

    scratch.git("init", "--quiet", "--bare", "--initial-branch=main")
    refs = {"refs/heads/main": ask(sources[0], "rev-parse", "HEAD")}
    for number, source in enumerate(sources):
        objects = ask(source, "rev-parse", "--path-format=absolute", "--git-path", "objects")
        shutil.copytree(objects, scratch.folder / "objects", dirs_exist_ok=True,
                        ignore=lambda folder, names: [
                            name for name in names if name in ("info", "multi-pack-index")
                            or (scratch.folder / "objects" / Path(folder).name / name).is_file()])
        for line in ask(source, "for-each-ref", "--format=%(objectname) %(refname:lstrip=1)").splitlines():
            target, name = line.split(" ")
            kind, _, rest = name.partition("/")
            refs[f"refs/{kind}/{number}/{rest or kind}"] = target
    (scratch.folder / "packed-refs").write_text("".join(f"{refs[name]} {name}\n" for name in sorted(refs)))
    scratch.git("pack-refs", "--all")


def measure(sources: Sequence[Path], report: Report, stopwatch: Stopwatch, stoa: Path, count: int,
            seed: int) -> None:
    with tempfile.TemporaryDirectory(prefix="stoa-bench-") as home:
        scratch = Scratch(Path(home), stoa)
        join(scratch, sources)
        subject = Subject(scratch, stopwatch, report)
        commits = int(scratch.git("rev-list", "--all", "--count"))
        words = snippets.pick(scratch.text_files(), commits, seed)
        report.note(f"{commits:,} commits in {size(scratch.pack_bytes())} of packs. "
                    f"The rare name is {code(words.rare)}.")
        report.target("Peak memory of the first index", subject.first_index().watched.peak_bytes,
                      "under", 1e9, size)
        sampled = spread.sample(scratch, count, seed)
        for arguments in (spread.SCREEN, spread.STORIES, *spread.filtered(scratch)):
            spread.measure(subject, arguments, sampled)
        floor = peers.rev_parse(subject).seconds
        branches = itertools.count()
        for what, result, bound in (
                ("An absent snippet", subject.search("`git-stoa grep` absent", "grep", words.absent), 4),
                ("Spans", subject.spans("`git-stoa grep --spans` rare", words.rare), 10),
                ("Stories", subject.search("`git-stoa grep --story` rare", "grep", "--story", words.rare,
                                           answer=lines_as("lines")), 20),
                ("`log`", subject.search("`git-stoa log` rare", *spread.LOG, words.rare,
                                         answer=lines_as("commits")), 15),
                ("An update", subject.update(words.edited_path), 30),
                ("A new branch", subject.record("`git-stoa index` after a new branch", stopwatch.measure(
                    subject.indexing(), lambda: scratch.git("branch", f"new{next(branches)}", "HEAD~")
                ), "no new commit"), 30)):
            report.target(f"{what}, against `git rev-parse`", result.seconds / floor, "at most", bound)
