"""What a build folder compiles. Its sources are compiled in groups, each a file that includes them.

compiled.py FOLDER SOURCE...: prints the groups that hold those sources.
"""
import json
import re
import shlex
import sys
from pathlib import Path
from typing import NamedTuple


class Compiled(NamedTuple):
    group: Path
    arguments: list[str]


def sources_of(folder: Path) -> dict[Path, Compiled]:
    """Only the project's own, and not those that the build writes."""
    sources = {}
    for entry in json.loads((folder / "compile_commands.json").read_text()):
        group = (folder / entry["file"]).resolve()
        is_group = re.search(r"-unity\d+\.cpp$", group.name)
        for name in re.findall(r"#include ?<(.*)>", group.read_text()) if is_group else [str(group)]:
            source = (folder / name).resolve()
            if folder.resolve() not in source.parents:
                sources[source] = Compiled(group, shlex.split(entry["command"]))
    return sources


if __name__ == "__main__":
    known = sources_of(Path(sys.argv[1]))
    if unknown := [name for name in sys.argv[2:] if Path(name).resolve() not in known]:
        sys.exit(f"no meson.build lists {', '.join(unknown)}")
    print("\n".join(sorted({str(known[Path(name).resolve()].group) for name in sys.argv[2:]})))
