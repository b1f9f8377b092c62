"""A bare repository that the benchmark owns, and so may index and commit to."""
import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Failure


@dataclass(frozen=True)
class File:
    path: bytes
    text: bytes


def bytes_under(folder: Path, pattern: str = "*") -> int:
    return sum(path.stat().st_size for path in folder.rglob(pattern) if path.is_file())


class Scratch:
    """Everything lies under `home`. No setting of the user's reaches any tool."""

    def __init__(self, home: Path, stoa: Path) -> None:
        self.home, self.folder, self.stoa = home, home / "repository.git", stoa
        self.environment = {"PATH": f"{stoa.parent}{os.pathsep}{os.environ['PATH']}", "HOME": str(home),
                            "TMPDIR": str(home), "LC_ALL": "C.UTF-8", "CSEARCHINDEX": str(home / "csearch")}
        self.folder.mkdir()

    def copy(self, source: Path) -> None:
        """Copies rather than links, since git touches the packs in which it finds an object."""
        self.git("clone", "--quiet", "--mirror", "--no-hardlinks", "--", str(source.resolve()), ".")

    def command(self, *stages: Sequence[str], must_succeed: bool = False, enough_lines: int = 0) -> Command:
        """Looks the programs up beforehand, so that no tool pays for its place in PATH."""
        found = []
        for name, *arguments in stages:
            program = shutil.which(name, path=self.environment["PATH"])
            if program is None:
                raise Failure(f"{name} is not installed")
            found.append([program, *arguments])
        return Command(found, self.folder, self.environment, must_succeed, enough_lines)

    def git(self, *arguments: str, feed: bytes = b"") -> bytes:
        done = subprocess.run(["git", *arguments], cwd=self.folder, env=self.environment, input=feed,
                              capture_output=True)
        if done.returncode != 0:
            raise Failure(f"git {arguments[0]}: {done.stderr.decode(errors='replace').strip()}")
        return done.stdout

    def pack_bytes(self) -> int:
        return bytes_under(self.folder / "objects", "*.pack") + bytes_under(self.folder / "objects", "??/*")

    def objects(self, *options: str, names: bytes = b"") -> Iterator[tuple[str, str, bytes]]:
        """The name, type and content of each object that `git cat-file --batch` gives."""
        (self.home / "names").write_bytes(names)
        with open(self.home / "names", "rb") as feed, subprocess.Popen(
                ["git", "cat-file", "--batch", *options], cwd=self.folder, env=self.environment,
                stdin=feed, stdout=subprocess.PIPE) as git:
            assert git.stdout
            while header := git.stdout.readline().decode().split():
                if len(header) != 3:
                    yield header[0], "missing", b""
                    continue
                yield header[0], header[1], git.stdout.read(int(header[2]))
                git.stdout.read(1)

    def text_files(self) -> list[File]:
        """The regular text files of HEAD."""
        entries = [entry.split(b"\t", 1) for entry in self.git("ls-tree", "-rz", "HEAD").split(b"\0")
                   if entry.startswith(b"100")]
        blobs = self.objects(names=b"".join(about.split()[2] + b"\n" for about, _ in entries))
        return [File(path, text) for (_, _, text), (_, path) in zip(blobs, entries) if b"\0" not in text]

    def commit_line(self, path: bytes, line: bytes) -> None:
        """An ordinary commit on HEAD: one line more in the middle of a file."""
        name = os.fsdecode(path)
        lines = self.git("cat-file", "blob", f"HEAD:{name}").splitlines(keepends=True)
        lines.insert(len(lines) // 2, line)
        blob = self.git("hash-object", "-w", "--stdin", feed=b"".join(lines)).decode().strip()
        self.git("read-tree", "HEAD")
        self.git("update-index", "--cacheinfo", "100644", blob, name)
        tree = self.git("write-tree", "--missing-ok").decode().strip()
        commit = self.git("-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.org",
                          "commit-tree", "-p", "HEAD", "-m", "Add a line", tree).decode().strip()
        self.git("update-ref", "HEAD", commit)
