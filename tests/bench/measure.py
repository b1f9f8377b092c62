"""Times whole processes, and watches their memory and output."""
import fcntl
import os
import resource
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

SLOW_SECONDS = 2.0  # A command that takes longer is repeated less.
SECONDS_FOR_REPEATS = 3.0  # A quick one is repeated until this is spent, but at least three times.
CHUNK = 1 << 20
LIGHT_OUTPUT = 16 << 20  # Reading more than this from a pipe would show in a slow command's time.


class Failure(Exception):
    """A command failed. The message holds its own words."""


@dataclass(frozen=True)
class Command:
    """A pipeline, run without a shell. Exit status 1 means "nothing found" unless `must_succeed`."""
    stages: Sequence[Sequence[str]]
    folder: Path
    environment: dict[str, str]
    must_succeed: bool = False
    enough_lines: int = 0  # If not 0, the clock stops and the command is ended after so many lines.


@dataclass
class Run:
    seconds: float = 0
    busy_seconds: float = 0  # Of all cores.
    peak_bytes: int = 0
    lines: int = 0
    output_bytes: int = 0
    tail: bytes = b""
    status: int = 0

    @property
    def last_line(self) -> bytes:
        return self.tail.rstrip(b"\n").rpartition(b"\n")[2]


@dataclass(frozen=True)
class Measurement:
    seconds: float  # The median.
    runs: int
    watched: Run  # The first run, the only one whose memory and output were looked at.


def anonymous_bytes(pid: int) -> int:
    """The resident memory of a process and its descendants, less the files that they map."""
    try:
        status = Path(f"/proc/{pid}/status").read_bytes()
        total = int(status.partition(b"RssAnon:")[2].split(maxsplit=1)[0]) * 1024
        for task in os.listdir(f"/proc/{pid}/task"):
            for child in Path(f"/proc/{pid}/task/{task}/children").read_bytes().split():
                total += anonymous_bytes(int(child))
        return total
    except (OSError, IndexError):  # It has just ended.
        return 0


def watch_memory(pids: list[int], run: Run, done: threading.Event) -> None:
    pause = 0.0005
    while not done.wait(pause):
        run.peak_bytes = max(run.peak_bytes, sum(map(anonymous_bytes, pids)))
        pause = min(pause * 1.1, 0.025)


def read_output(pipe: IO[bytes], run: Run, enough_lines: int) -> bool:
    """Counts what comes, and returns whether it read to the end."""
    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, CHUNK)
    while chunk := os.read(pipe.fileno(), CHUNK):
        run.lines += chunk.count(b"\n")
        run.output_bytes += len(chunk)
        run.tail = (run.tail + chunk[-4096:])[-4096:]
        if 0 < enough_lines <= run.lines:
            return False
    return True


def start(command: Command, output: int, errors: IO[bytes]) -> "list[subprocess.Popen[bytes]]":
    processes: list[subprocess.Popen[bytes]] = []
    for number, stage in enumerate(command.stages, 1):
        source = processes[-1].stdout if processes else None
        processes.append(subprocess.Popen(
            stage, cwd=command.folder, env=command.environment, stdin=source or subprocess.DEVNULL,
            stdout=output if number == len(command.stages) else subprocess.PIPE, stderr=errors))
        if source:
            source.close()
    return processes


def busy_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(command: Command, watched: bool) -> Run:
    run, done, complete = Run(), threading.Event(), True
    output = subprocess.PIPE if watched or command.enough_lines else subprocess.DEVNULL
    with tempfile.TemporaryFile() as errors:
        began, busy_before = time.perf_counter(), busy_seconds_of_children()
        processes = start(command, output, errors)
        if watched:
            pids = [process.pid for process in processes]
            threading.Thread(target=watch_memory, args=(pids, run, done), daemon=True).start()
        if pipe := processes[-1].stdout:
            with pipe:
                complete = read_output(pipe, run, command.enough_lines)
        statuses = [process.wait() for process in processes] if complete else [0]
        run.seconds = time.perf_counter() - began
        run.busy_seconds = busy_seconds_of_children() - busy_before
        done.set()
        for process in processes:
            process.kill()
            process.wait()
        run.status = statuses[-1]
        if not set(statuses) <= {0, int(not command.must_succeed)}:
            errors.seek(0)
            words = " ".join(errors.read(300).decode(errors="replace").split())
            raise Failure(f"exit status {', '.join(map(str, statuses))}: {words}")
    return run


@dataclass(frozen=True)
class Stopwatch:
    repeats: int
    slow_repeats: int

    def measure(self, command: Command, prepare: Callable[[], object] = lambda: None) -> Measurement:
        """The first run warms the caches and is watched. It is timed only if it is too slow to notice."""
        prepare()
        first = run_once(command, watched=True)
        slow = first.seconds > SLOW_SECONDS
        times = [first.seconds] if slow and first.output_bytes < LIGHT_OUTPUT else []
        while len(times) < (self.slow_repeats if slow else self.repeats):
            prepare()
            times.append(run_once(command, watched=False).seconds)
            if not slow and len(times) >= 3 and sum(times) > SECONDS_FOR_REPEATS:
                break
        return Measurement(statistics.median(times), len(times), first)
