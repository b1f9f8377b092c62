"""Prints `N passed, N failed` for the last `meson test` in the given build folders.

The numbers are the test cases that each program reported. A program that ran in several folders counts once,
with its worst result. One that reports no totals, or fails without naming a case, counts as one case.
"""
import json
import re
import sys
from pathlib import Path
from typing import NamedTuple

REPORTED = re.compile(r"^(?:\[doctest\] test cases: +\d+ \| +)?(\d+) passed(?: \||,) +(\d+) failed", re.M)
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Totals(NamedTuple):
    failed: int
    passed: int


def totals_of(output: str, succeeded: bool) -> Totals:
    reports = REPORTED.findall(COLOUR.sub("", output))
    passed, failed = map(int, reports[-1]) if reports else (int(succeeded), 0)
    return Totals(failed=max(failed, int(not succeeded)), passed=passed)


def main(folders: list[str]) -> int:
    programs: dict[str, Totals] = {}
    for folder in folders:
        log = next(Path(folder, "meson-logs").glob("testlog*.json"), None)  # `--setup` adds to its name.
        if log is None:
            programs[folder] = Totals(failed=1, passed=0)
            continue
        for record in map(json.loads, log.read_bytes().splitlines()):
            totals = totals_of(record.get("stdout", ""), record["result"] == "OK")
            programs[record["name"]] = max(totals, programs.get(record["name"], totals))
    passed = sum(totals.passed for totals in programs.values())
    failed = sum(totals.failed for totals in programs.values())
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
