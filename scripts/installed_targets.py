"""Prints the ninja targets that `meson install` needs from a build folder."""
import json
import os
import sys
from pathlib import Path

folder = Path(sys.argv[1]).resolve()
for target in json.loads((folder / "meson-info/intro-targets.json").read_text()):
    if target["installed"]:
        for name in target["filename"]:
            print(os.path.relpath(os.path.realpath(name), folder))
