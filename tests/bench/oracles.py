"""Scores stories against the answers that researchers have published, read from clones of their repositories.

Functions: github.com/SQMLab/history-finder (Java) and github.com/ataraxie/codeshovel (Python).
Births of declarations: github.com/jodavimehran/code-tracker.
"""
import json
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import Failure
from report import Report, table

# The changes of these kinds leave the code as it is. A story may name them, and need not.
NO_CODE = {"ANNOTATION", "DOCUMENTATION", "FILE_MOVE", "FORMAT", "MOVE",
           "Yannotationchange", "Yfilerename", "Ymovefromfile", "Ymultichange"}
DECLARATIONS = {"variable": ("variableName", "variableStartLine"),
                "attribute": ("attributeName", "attributeDeclarationLine"),
                "method": ("functionName", "functionStartLine")}


@dataclass
class Question:
    oracle: str
    commit: str
    path: str
    name: str
    line: int  # The name stands here, or after the comments and annotations that start here.
    born: str
    changed: set[str] | None = None  # Only a function has these two.
    touched: set[str] | None = None


def output(folder: Path, *command: str) -> str:
    return subprocess.run(command, cwd=folder, capture_output=True).stdout.decode(errors="replace")


def files_in(clone: Path, pattern: str) -> Iterator[Any]:
    for path in output(clone, "git", "ls-tree", "-r", "--name-only", "HEAD").splitlines():
        if re.fullmatch(pattern, path):
            yield json.loads(output(clone, "git", "show", f"HEAD:{path}"))


def function(oracle: str, place: tuple[str, str, str, int], kinds: dict[str, set[str]]) -> Question:
    born = [commit for commit in kinds if kinds[commit] & {"INTRODUCTION", "Yintroduced"}]
    return Question(oracle, *place, born[-1] if born else "",
                    {commit for commit in kinds if kinds[commit] - NO_CODE}, set(kinds))


def questions_in(clone: Path) -> Iterator[Question]:
    for folder in ("codeshovel-oracle-updated", "historyfinder-oracle"):
        for row in files_in(clone, f"oracle/{folder}/.*json"):
            yield function(folder, (row["startCommitHash"], row["file"], row["element"], row["startLine"]),
                           {change["commitHash"]: set(change["changeTags"]) for change in row["commits"]})
    for row in files_in(clone, "src/test/resources/oracles/python/.*json"):
        place = row["startCommitName"], row["filePath"], row["functionName"], row["functionStartLine"]
        kinds = {commit: set(re.findall("Y[a-z]+", text)) for commit, text in row["expectedResult"].items()}
        yield function("codeshovel, Python", place, kinds)
    for kind, (name, line) in DECLARATIONS.items():
        for row in files_in(clone, f"src/main/resources/oracle/{kind}/(training|test)/.*json"):
            born = [change["commitId"] for change in row["expectedChanges"]
                    if change["changeType"] == "introduced"]
            if len(born) == 1:
                yield Question(f"code-tracker, {kind}", row["startCommitId"], row["filePath"], row[name],
                               row[line], born[0])


def line_with_name(question: Question, repository: Path) -> int:
    lines = output(repository, "git", "show", f"{question.commit}:{question.path}").split("\n")
    for number, line in enumerate(lines[question.line - 1:], question.line):
        if re.search(rf"\b{re.escape(question.name)}\b", line) and not re.match(r"\s*(\*|/\*|//)", line):
            return number
    return question.line


def score(question: Question, repository: Path, stoa: Path) -> Counter[str]:
    """Only the events that the asked commit descends from count, as the oracles end there."""
    target = f"{question.path}:{line_with_name(question, repository)}"
    options = ["--json"] if question.changed is None else ["--json", "-W"]
    answer = output(repository, str(stoa), "story", *options, target, question.commit)
    records = map(json.loads, answer.splitlines())
    events: list[Any] = next((record["events"] for record in records if record["type"] == "story"), [])
    counts = Counter(rows=1, born=bool(events) and events[0]["commit"] == question.born)
    if question.changed is not None and question.touched is not None:
        past = set(output(repository, "git", "rev-list", question.commit).split())
        named = {event["commit"] for event in events if event["kind"] in ("added", "edited")} & past
        counts.update(changed=len(question.changed), named=len(named), right=len(named & question.touched),
                      found=len(question.changed & {event["commit"] for event in events}))
    if not counts["born"] or counts["found"] < counts["changed"] or counts["right"] < counts["named"]:
        print(f"  {question.oracle}: {repository.name} {target} {question.commit[:12]}: "
              f"born in {question.born[:12]}, said {events[0]['commit'][:12] if events else None}; "
              f"{counts['changed'] - counts['found']} missed, {counts['named'] - counts['right']} extra",
              file=sys.stderr)
    return counts


def measure(clones: Sequence[Path], repositories: Sequence[Path], report: Report, stoa: Path) -> None:
    """Each question goes to the repository that has its commit. Those are indexed in place."""
    questions = [question for clone in clones for question in questions_in(clone)]
    homes = {commit: repository for commit in {question.commit for question in questions}
             for repository in repositories
             if output(repository, "git", "cat-file", "-t", commit) == "commit\n"}
    totals: dict[str, Counter[str]] = {}
    for question in questions:
        if question.commit in homes:
            counts = score(question, homes[question.commit], stoa)
            totals.setdefault(question.oracle, Counter()).update(counts)
    if not totals:
        raise Failure("no oracle asks about a commit of these repositories")

    def share(counts: Counter[str], part: str, whole: str) -> str:
        return f"{counts[part] / counts[whole]:.1%}" if counts[whole] else "-"

    rows = [[oracle, str(counts["rows"]), share(counts, "born", "rows"), share(counts, "found", "changed"),
             share(counts, "right", "named")] for oracle, counts in totals.items()]
    report.note(table(["Oracle", "Questions", "Births", "Changes found", "Named changes right"], rows))
