"""macos.py FOLDER: compiles each source of a build folder for macOS on ARM, with $ZIG. Nothing is run.

The product's sources are compiled one by one, which also shows any that leans on what another in its group
includes. The tests stay in their groups, to save time.
"""
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from compiled import sources_of

ROOT = Path(__file__).resolve().parent.parent
# The libraries' headers are Debian's. Those of its C library must stay out of sight.
HEADERS = ("boost divsufsort.h doctest edlib.h git2 git2.h httplib.h nlohmann pcre2.h re2 utf8proc.h "
           "xxhash.h libdeflate.h zdict.h zstd.h zstd_errors.h").split()


def main(folder: Path, zig: str) -> int:
    sources = sources_of(folder)
    unit_of = {source: compiled.group if ROOT / "tests" in source.parents else source
               for source, compiled in sources.items()}
    arguments = {unit_of[source]: compiled.arguments for source, compiled in sources.items()}
    with tempfile.TemporaryDirectory() as scratch:
        for name in HEADERS:
            found = [Path("/usr/include", name), *Path("/usr/include").glob(f"*-linux-*/{name}")]
            Path(scratch, name).symlink_to(next(path for path in found if path.exists()))
        environment = {**os.environ, "ZIG_GLOBAL_CACHE_DIR": scratch, "ZIG_LOCAL_CACHE_DIR": scratch}

        def compiles(source: Path) -> bool:
            defined = [word for word in arguments[source] if word.startswith(("-DSTOA", "-DBOOST"))]
            command = [zig, "c++", "-target", "aarch64-macos", "-std=c++20", "-O0", "-g0",
                       "-fno-sanitize=undefined", "-Wall", "-Wextra", "-Werror",
                       "-Wno-missing-field-initializers", f"-I{ROOT}", f"-I{ROOT}/include",
                       f"-isystem{scratch}", *defined, "-c", str(source), "-o", f"{scratch}/{hash(source)}.o"]
            done = subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")
            print(done.stderr, end="", flush=True)
            return done.returncode == 0

        with ThreadPoolExecutor(int(os.environ.get("JOBS") or os.cpu_count() or 1)) as pool:
            has_compiled = dict(zip(arguments, pool.map(compiles, arguments)))
    passed = sum(has_compiled[unit] for unit in unit_of.values())
    print(f"Compiled {passed} of {len(sources)} sources for aarch64-macos.")
    return 0 if sources and passed == len(sources) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), os.environ.get("ZIG", "zig")))
