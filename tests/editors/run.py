"""run.py vim|nvim|emacs GIT-STOA: runs a plugin's tests in the real editor, on a history made for them."""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PLUGINS = HERE.parent.parent / "cli/editors"
VIM_ARGUMENTS = ["-u", "NONE", "-i", "NONE", "-n", "-S", str(HERE / "plugin_test.vim")]
EDITORS = {
    "vim": ["vim", "-N", "--not-a-term", "-T", "dumb", *VIM_ARGUMENTS],
    "nvim": ["nvim", "--headless", *VIM_ARGUMENTS],
    "emacs": ["emacs", "-Q", "--batch", "-L", str(PLUGINS / "emacs"), "-l", str(HERE / "git-stoa-test.el"),
              "-f", "git-stoa-test-run"],
}

AWKWARD_PATH = "old dir/café: one.c".encode()
QUOTES = r"""say "it's" $(touch spoiled) `touch spoiled` | % # <cword> \n ; & !x *"""
FIRST_FILES = {
    AWKWARD_PATH: "int before;\n/* é→𝄞 */ gone_needle();\nint after;\n".encode(),
    b"quotes.sh": f"# header\n{QUOTES}\n".encode(),
    b"block.c": "int sum(int é) {\n  return é +\n         1;\n}\n".encode(),
    b"a.txt": b"twice_needle one\n",
    b"b.txt": b"\n\n  twice_needle two\n-i is a flag\n",
    b"settings.txt": b"-*- mode: python; fill-column: 17; eval: (setq git-stoa-test-spoiled t) -*-\n"
                     b"modeline_needle\nvim: set tabstop=17:\n"
                     b"Local " b"Variables:\nmode: perl\ntab-width: 17\nEnd:\n",
    b"utf16.txt": "first\r\né wide_needle\r\n".encode("utf-16"),
    b"bom.txt": "é marked_needle\r\nlast\r\n".encode("utf-8-sig"),
    b"legacy.txt": "first\n€é legacy_needle\n".encode("cp1252"),
    b"caf\xe9.txt": b"bytes_needle\n",
    b'-%|"$(touch spoiled)`touch spoiled`*\n[x].py': b"named_needle\n",
    b"late.txt": b"filler\n" * 1200 + b"a\0b nul_needle\n",
}
HISTORY = [
    ("Add the files", FIRST_FILES),
    ("Move the needle down", {AWKWARD_PATH: b"int top;\n" + FIRST_FILES[AWKWARD_PATH]}),
    ("Remove the needle", {AWKWARD_PATH: b"int top;\nint before;\nint after;\n"}),
]


def fast_import_stream() -> bytes:
    parts = []
    for day, (subject, files) in enumerate(HISTORY):
        parts.append(b"commit refs/heads/main\ncommitter Test <test@example.org> %d +0000\ndata %d\n%s\n"
                     % (1_600_000_000 + day * 86_400, len(subject), subject.encode()))
        for path, text in files.items():
            quoted = b"".join(b"\\%03o" % byte for byte in path)
            parts.append(b'M 100644 inline "%s"\ndata %d\n%s\n' % (quoted, len(text), text))
    return b"".join(parts)


def main(editor: str, stoa: str) -> int:
    with tempfile.TemporaryDirectory() as home:
        environment = {
            "PATH": f"{Path(stoa).resolve().parent}{os.pathsep}{os.environ['PATH']}", "HOME": home,
            "GIT_CONFIG_NOSYSTEM": "1", "GIT_CEILING_DIRECTORIES": os.path.dirname(home),
            "LC_ALL": "C.UTF-8", "SHELL": "/bin/sh",
            "TEST_PLUGINS": str(PLUGINS), "TEST_QUOTES": QUOTES, "TEST_REPORT": f"{home}/report"}
        for folder in (Path(home, "never indexed"), Path(home, "the repository")):
            subprocess.run(["git", "init", "-q", "-b", "main", folder], env=environment, check=True)
            subprocess.run(["git", "fast-import", "--quiet"], input=fast_import_stream(), cwd=folder,
                           env=environment, check=True)
        # Vim quits at the end of its input, so that stays open.
        with subprocess.Popen(EDITORS[editor], cwd=folder, env=environment, stdin=subprocess.PIPE,
                              stdout=subprocess.DEVNULL) as process:
            status = process.wait()
        print(Path(home, "report").read_text(errors="replace"), end="")
        if any(Path(home).rglob("spoiled")):
            sys.exit("text from the repository reached a shell")
        return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
