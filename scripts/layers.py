"""layers.py FILE...: prints each include that goes against the order of the layers."""
import re
import sys
from pathlib import Path, PurePosixPath

# The folders of each part, lowest first. A folder may include itself and those before it.
PARTS = {
    "include": ["include/stoa"],
    "base": ["base"],
    "dialects": ["dialects"],
    "engine": ["engine", "engine/align", "engine/match", "engine/tree", "engine/segment", "engine/search",
               "engine/load"],
    "gitbridge": ["gitbridge", "gitbridge/text", "gitbridge/repo", "gitbridge/history", "gitbridge/store",
                  "gitbridge/update", "gitbridge/index", "gitbridge/scope", "gitbridge/search",
                  "gitbridge/rows", "gitbridge/changes", "gitbridge/pickaxe", "gitbridge/files",
                  "gitbridge/query", "gitbridge/diff", "gitbridge/outline", "gitbridge/lineage",
                  "gitbridge/overview", "gitbridge/story", "gitbridge/blame", "gitbridge/trace"],
    "cli": ["cli/terminal", "cli/options", "cli/manual", "cli/output", "cli/views", "cli/log", "cli/many",
            "cli/blame", "cli/commands", "cli", "cli/web"],
}
# The other parts that each may include. None has the engine: its way in is <stoa/...>, which all may include.
BELOW: dict[str, list[str]] = {
    "include": [], "base": [], "dialects": ["base"], "engine": ["base", "dialects"],
    "gitbridge": ["base", "dialects"], "cli": ["base", "dialects", "gitbridge"]}


def faults_of(name: str, text: str) -> list[str]:
    path = PurePosixPath(name)
    part, folder = path.parts[0], str(path.parent)
    if folder not in PARTS[part]:
        return [f"{name}: give {folder} its place among the layers in scripts/layers.py"]
    allowed = PARTS[part][:PARTS[part].index(folder) + 1]
    allowed += [lower for other in BELOW[part] for lower in PARTS[other]]
    return [f"{name}: {folder} may not include {included}"
            for included in re.findall(r'^#include "([^"]+)"', text, re.MULTILINE)
            if str(PurePosixPath(included).parent) not in allowed]


if __name__ == "__main__":
    faults = [fault for name in sys.argv[1:] for fault in faults_of(name, Path(name).read_text("utf-8"))]
    for fault in faults:
        print(fault)
    sys.exit(bool(faults))
