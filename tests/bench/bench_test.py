"""bench_test.py GIT-STOA TREE-SIZES: the benchmark runs, and its tools agree on their answers.

No time is judged.
"""
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import costs
import growth
import histories
from scratch import Scratch

STOA = Path(sys.argv[1]).resolve()
TREE_SIZES = Path(sys.argv[2]).resolve()


def bench(*arguments: str) -> list[list[str]]:
    """The cells of every row of every table."""
    output = subprocess.check_output([sys.executable, str(Path(__file__).with_name("main.py")),
                                      "--stoa", str(STOA), "--repeats", "1", "--snippets", "3", *arguments],
                                     text=True)
    return [[cell.strip() for cell in line[1:-1].split(" | ")]
            for line in output.splitlines() if line.startswith("|")]


def snapshot(folder: Path) -> dict[Path, tuple[int, int]]:
    return {path: (path.stat().st_size, path.stat().st_ctime_ns) for path in folder.rglob("*")}


class BenchmarkTest(unittest.TestCase):
    def test_compares_on_a_repository_without_touching_it(self) -> None:
        with tempfile.TemporaryDirectory() as home:
            scratch = Scratch(Path(home), STOA)
            histories.generate(scratch, histories.project, 10, seed=1)
            before = snapshot(scratch.folder)
            rows = bench(str(scratch.folder))
            self.assertEqual(snapshot(scratch.folder), before)
        answers = {row[0]: row[-1].split()[0] for row in rows}
        self.assertEqual(answers["`git-stoa log` rare"], answers["`git log --all -S` rare"])
        self.assertEqual(answers["`git-stoa grep` rare"], answers["`git grep` rare, every commit"])
        self.assertEqual(answers["`git-stoa grep` common"], answers["`git-stoa grep --json` common"])
        self.assertEqual([what for what, answer in answers.items() if answer == "0" and "absent" in what],
                         ["`git-stoa grep` absent", "`git stoa grep` absent, started by git"])
        self.assertEqual(sum(row[-1] in ("yes", "**no**") for row in rows), 31)
        self.assertEqual([row[1] for row in rows if "--limit=20`" in row[0]], ["3"] * 3)
        self.assertEqual([row[1] for row in rows if re.search("--since=|--author=", row[0])], ["3"] * 2)

    def test_joins_repositories_into_one_history(self) -> None:
        with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
            scratches = [Scratch(Path(home), STOA) for home in (one, other)]
            for seed, scratch in enumerate(scratches):
                histories.generate(scratch, histories.project, 10, seed)
            rows = bench("--join", *(str(scratch.folder) for scratch in scratches))
        self.assertEqual(sum(row[-1] in ("yes", "**no**") for row in rows), 7)

    def test_scores_stories_against_an_oracle(self) -> None:
        with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as other:
            code, oracle = Scratch(Path(home), STOA), Scratch(Path(other), STOA)
            histories.generate(code, lambda _, count: (
                {b"a.py": b"def answer():\n    return %d\n" % number} for number in range(count)), 3, seed=1)
            commits = code.git("log", "--reverse", "--format=%H", "--", "a.py").decode().split()
            # This oracle lacks the second commit, so one of the three that a story names counts as wrong.
            row = {"startCommitHash": commits[2], "file": "a.py", "element": "answer", "startLine": 1,
                   "commits": [{"commitHash": commits[2], "changeTags": ["BODY"]},
                               {"commitHash": commits[0], "changeTags": ["INTRODUCTION"]}]}
            files = {b"oracle/historyfinder-oracle/1.json": json.dumps(row).encode()}
            histories.generate(oracle, lambda _, count: iter([dict(files)] * count), 1, seed=1)
            rows = bench("--oracle", str(oracle.folder), str(code.folder))
        self.assertEqual(rows[-1], ["historyfinder-oracle", "1", "100.0%", "100.0%", "66.7%"])

    def test_many_repositories_answer_as_a_loop_over_them_does(self) -> None:
        answers = [row[-1] for row in bench("--many", "--scale", "0.02") if row[-1].endswith(" files")]
        self.assertEqual(answers, [f"{4 * histories.PLANTED_COMMITS} files"] * 2 + ["0 files"] * 2)

    def test_trimming_is_measured_against_the_same_history_untrimmed(self) -> None:
        with tempfile.TemporaryDirectory() as home:
            scratch = Scratch(Path(home), STOA)
            histories.generate(scratch, histories.project, 30, seed=1)
            leaves = {}
            for trimming in ("none", "grown"):
                command = [str(TREE_SIZES), str(scratch.folder), "16", trimming, "20"]
                output = subprocess.check_output(command, text=True)
                leaves[trimming] = dict(re.findall(r"(\w+): (\d+) leaves", output))
        for stage in ("updates", "merged"):
            self.assertLess(int(leaves["grown"][stage]), int(leaves["none"][stage]))

    def test_every_cost_is_measured_at_two_sizes(self) -> None:
        verdicts = [row for row in bench("--costs", "--scale", "0.01") if row[-1] in ("yes", "**no**")]
        self.assertEqual(len(verdicts), sum(len(case.commands) for case in costs.CASES.values()))

    def test_the_planted_name_has_the_same_answer_in_every_history(self) -> None:
        rows = bench("--growth", "--scale", "0.0001", "--skip", "minified")
        answers = [row[-1] for row in rows if row[0].startswith("`git-stoa grep` rare")]
        self.assertEqual(answers, [f"{histories.PLANTED_COMMITS} rows"] * 2 * (len(growth.SERIES) - 1))


if __name__ == "__main__":
    result = unittest.main(argv=sys.argv[:1], exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"{result.testsRun - failed} passed, {failed} failed")
    sys.exit(failed)
