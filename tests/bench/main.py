"""Measures git-stoa beside other ways to search history, and prints Markdown tables."""
import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import comparison
import costs
import growth
import histories
import joined
import many
import oracles
import spread
from measure import SLOW_SECONDS, Failure, Stopwatch
from report import Report, code
from scratch import Scratch
from subject import Subject

GENERATED_COMMITS = 3_000


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./dev bench", description=__doc__, allow_abbrev=False,
        epilog=f"Groups: {', '.join(comparison.GROUPS)}. With --growth: {', '.join(growth.SERIES)}. "
               f"With --costs: {', '.join(costs.CASES)}. "
               "Work is done on a copy in TMPDIR, where codesearch needs room for every version of a file.")
    add = parser.add_argument
    add("repositories", nargs="*", type=Path, metavar="REPOSITORY", help="without one, one is generated")
    add("--growth", action="store_true", help="measure generated histories of several shapes, at two sizes")
    add("--costs", action="store_true", help="measure inputs that repeat themselves, at two sizes")
    add("--join", action="store_true", help="measure the repositories as one very large history")
    add("--many", action="store_true", help=f"measure a search of {many.REPOSITORIES} generated repositories")
    add("--oracle", action="append", type=Path, metavar="CLONE",
        help="score stories against the published answers in this clone; indexes the repositories in place")
    add("--only", metavar="GROUP,...", help="measure only these groups")
    add("--skip", metavar="GROUP,...", help="leave these groups out")
    add("--repeats", type=positive, default=21, metavar="N", help="most runs of a quick command (21)")
    add("--slow-repeats", type=positive, default=1, metavar="N",
        help=f"runs of a command that takes over {SLOW_SECONDS:g} s (1)")
    add("--snippets", type=positive, default=spread.SNIPPETS, metavar="N",
        help=f"how many are sampled for a spread of times ({spread.SNIPPETS})")
    add("--seed", type=int, default=1, metavar="N", help="picks the snippets and the generated text (1)")
    add("--scale", type=float, default=1, metavar="X", help="multiplies the size of generated histories (1)")
    add("--stoa", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_intermixed_args()
    known = [*growth.SERIES] if options.growth else [*costs.CASES] if options.costs else [*comparison.GROUPS]
    only = options.only.split(",") if options.only else known
    skip = options.skip.split(",") if options.skip else []
    if unknown := [name for name in only + skip if name not in known]:
        parser.error(f"no group is called {unknown[0]}; there are {', '.join(known)}")
    if options.growth + options.costs + options.many + bool(options.repositories) > 1:
        parser.error("--growth, --costs and --many each generate their own repositories")
    if options.join and (not options.repositories or options.only or options.skip):
        parser.error("--join needs repositories, and has no groups")
    if options.oracle and (not options.repositories or options.join or options.only or options.skip):
        parser.error("--oracle needs repositories, and has no groups")
    options.groups = [name for name in known if name in only and name not in skip]
    options.stoa = options.stoa.resolve()
    options.stopwatch = Stopwatch(options.repeats, options.slow_repeats)
    return options


def preamble(stoa: Path) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    versions = [subprocess.check_output([tool, "--version"], text=True).splitlines()[0]
                for tool in (str(stoa), "git", "rg")]
    return (f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else platform.machine()}, "
            f"{memory:.0f} GiB; {', '.join(versions)}.\n"
            "Times are of whole processes with a warm cache, writing to /dev/null. A first run gives the\n"
            f"answer and memory, and is timed only if it takes over {SLOW_SECONDS:g} s and prints little.\n"
            "Memory is sampled from RssAnon of all of a command's processes, so it leaves out mapped files,\n"
            "and is rough for the quickest commands. The targets for `log`, `--spans`, `-i`, `-w` and `-E`\n"
            "are set for histories as long as curl/curl's; those for an update, `--ignore-space`, `--fuzzy`\n"
            "and `trace`, as git/git's.\n")


def compare_on(source: Path | None, options: argparse.Namespace, report: Report) -> None:
    with tempfile.TemporaryDirectory(prefix="stoa-bench-") as home:
        scratch = Scratch(Path(home), options.stoa)
        if source:
            scratch.copy(source)
        else:
            commits = max(2, round(GENERATED_COMMITS * options.scale))
            histories.generate(scratch, histories.project, commits, options.seed)
            scratch.git("repack", "-adfq")
        comparison.compare(Subject(scratch, options.stopwatch, report), options.snippets, options.seed,
                           options.groups)


def sections(options: argparse.Namespace) -> list[tuple[str, Callable[[Report], None]]]:
    if options.growth:
        return [(series.title, partial(growth.grow, series, stopwatch=options.stopwatch, stoa=options.stoa,
                                       scale=options.scale, seed=options.seed))
                for name, series in growth.SERIES.items() if name in options.groups]
    if options.costs:
        return [(case.title, partial(costs.grow, case, stopwatch=options.stopwatch, stoa=options.stoa,
                                     scale=options.scale, seed=options.seed))
                for name, case in costs.CASES.items() if name in options.groups]
    if options.many:
        return [("Many repositories", partial(many.measure, stopwatch=options.stopwatch, stoa=options.stoa,
                                              scale=options.scale, seed=options.seed))]
    if options.oracle:
        return [("Published answers",
                 partial(oracles.measure, options.oracle, options.repositories, stoa=options.stoa))]
    if options.join:
        return [("A joined history",
                 partial(joined.measure, options.repositories, stopwatch=options.stopwatch,
                         stoa=options.stoa, count=options.snippets, seed=options.seed))]
    if not options.repositories:
        return [("A generated history", partial(compare_on, None, options))]
    return [(code(path.resolve().name), partial(compare_on, path, options)) for path in options.repositories]


def main() -> int:
    """A missed target is a result. Only a command that fails makes the exit status 1."""
    options = parse_arguments()
    print(preamble(options.stoa), flush=True)
    failed = False
    for title, fill in sections(options):
        print(title, file=sys.stderr)
        report = Report(title)
        try:
            fill(report)
        except Failure as failure:
            report.failure("The rest", failure)
        report.print()
        failed |= report.failed
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
