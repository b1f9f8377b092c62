"""The Markdown tables of a section: what was measured, and how that stands against the targets."""
import operator
import sys
from collections.abc import Callable, Sequence

from measure import Measurement

RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "at most": operator.le, "under": operator.lt, "at least": operator.ge}


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1000)} ms"


def size(count: float) -> str:
    return f"{number(count / 1e6)} MB"


def times(ratio: float) -> str:
    return f"{number(ratio)}×"


def code(text: str) -> str:
    """Text from a repository as a code span on one line, with no control characters."""
    return "`" + ascii(text)[1:-1].replace("\\\\", "\\").replace("`", "\\x60") + "`"


def table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    cells = [[cell.replace("|", "\\|") for cell in row] for row in [heads, *rows]]
    widths = [max(len(row[k]) for row in cells) for k in range(len(heads))]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells)


class Report:
    def __init__(self, title: str) -> None:
        self.paragraphs = [f"## {title}"]
        self.measurements: list[list[str]] = []
        self.spreads: list[list[str]] = []
        self.targets: list[list[str]] = []
        self.failed = False

    def note(self, text: str) -> None:
        self.paragraphs.append(text)

    def measured(self, what: str, result: Measurement, answer: str) -> None:
        memory = size(result.watched.peak_bytes) if result.watched.peak_bytes else "-"
        self.measurements.append([what, duration(result.seconds), str(result.runs), memory, answer])
        print(f"  {what}: {duration(result.seconds)}, {answer}", file=sys.stderr)

    def target(self, what: str, value: float, relation: str, bound: float,
               unit: Callable[[float], str] = times) -> None:
        met = RELATIONS[relation](value, bound)
        self.targets.append([what, unit(value), f"{relation} {unit(bound)}", "yes" if met else "**no**"])

    def failure(self, what: str, cause: Exception) -> None:
        self.failed = True
        self.targets.append([what, f"failed: {code(str(cause))}", "", "**no**"])
        print(f"  {what} failed: {code(str(cause))}", file=sys.stderr)

    def print(self) -> None:
        parts = list(self.paragraphs)
        if self.measurements:
            parts.append(table(["Command", "Median", "Runs", "Peak memory", "Answer"], self.measurements))
        if self.spreads:
            parts.append(table(["Sampled, and against `git rev-parse`", "Snippets", "Median",
                                "90th percentile", "Worst"], self.spreads))
        if self.targets:
            parts.append(table(["What", "Measured", "Target", "Met"], self.targets))
        print("\n\n".join(parts) + "\n", flush=True)
