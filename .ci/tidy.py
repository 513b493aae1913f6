"""Runs clang-tidy on the sources given, and on one that includes each header given. Start it as ./dev lint.

Nearly all of clang-tidy's time goes on the library headers, so two things keep it from reading them often:

- A source that passes leaves a mark in the user's cache folder, and is not checked again. The mark is named by a hash
  of the source, the project's headers that it reaches, its flags, the checks and the tool's version.
- Sources with the same flags are joined into one text and checked together. Joining can make findings of its own, so
  only a finding in a source that was checked alone counts.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

TIDY = "clang-tidy-22"
ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build-lint"
MARKS = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "supple/lint"
BATCH_SIZE = 12
# Any directive of this kind makes the check for duplicate includes start afresh.
SEPARATOR = "#undef SUPPLE_NEXT_SOURCE\n"


@dataclass(frozen=True)
class Source:
    path: str
    text: str
    flags: tuple[str, ...]
    mark: Path
    own_names: frozenset[str]


@cache
def text_of(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def reached_from(path: str, found: list[str] | None = None) -> list[str]:
    """A file and every header of the project that it includes, directly or not."""
    found = [] if found is None else found
    if path not in found and (ROOT / path).is_file():
        found.append(path)
        for header in re.findall(r'^#include "(.*?)"', text_of(path), re.MULTILINE):
            listed = BUILD / "layers/material" / header  # CMake writes the list of laws.
            reached_from(header if (ROOT / header).is_file() else os.path.relpath(listed, ROOT), found)
    return found


def own_names(text: str) -> frozenset[str]:
    """What a formatted source declares for itself alone, and another might too."""
    private = "".join(re.findall(r"^namespace \{$(.*?)^\}  // namespace$", text, re.MULTILINE | re.DOTALL))
    declared = re.findall(r"^(?!TEST|template|namespace)[\w\[].*?(\w+)(?:\(|;| =| ?\{| : | final)",
                          private, re.MULTILINE)
    return frozenset(declared + re.findall(r"^int (main)\(", text, re.MULTILINE))


def describe(path: str, command: str, version: str) -> Source:
    digests = [f"{hashlib.sha256(text_of(name).encode()).hexdigest()}  {name}\n"
               for name in [".clang-tidy", *reached_from(path)]]
    identity = f"{version} {command.replace(str(ROOT), '')}\n" + "".join(digests)
    words = shlex.split(command)
    flags = tuple(word for word in words[1:words.index("-o")] if not word.startswith(f"-I{BUILD}"))
    mark = MARKS / hashlib.sha256(identity.encode()).hexdigest()[:40]
    return Source(path, text_of(path), flags, mark, own_names(text_of(path)))


def can_join(a: Source, b: Source) -> bool:
    # A macro would reach into the sources that follow.
    return a.flags == b.flags and not a.own_names & b.own_names and "\n#define " not in a.text + b.text


def batches_of(sources: list[Source], size: int) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        fitting = (batch for batch in batches if len(batch) < size and all(can_join(source, other) for other in batch))
        if batch := next(fitting, None):
            batch.append(source)
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def run_tidy(*arguments: str) -> tuple[bool, str]:
    done = subprocess.run([TIDY, "--quiet", f"--config-file={ROOT}/.clang-tidy", *arguments], cwd=ROOT, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
    return done.returncode == 0, done.stdout


def suspects_in(batch: list[Source]) -> list[Source]:
    """The sources that have findings when all are checked together; all of them, if the findings lie elsewhere."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".cpp", dir=BUILD) as joined:
        joined.write("".join(source.text + SEPARATOR for source in batch))
        joined.flush()
        clean, output = run_tidy(joined.name, "--", *batch[0].flags, f"-I{ROOT}", "-ferror-limit=0")
    if clean:
        return []
    owners = [source for source in batch for _ in range(source.text.count("\n") + 1)]
    lines = re.findall(rf"^{re.escape(joined.name)}:(\d+):\d+: error:", output, re.MULTILINE)
    accused = {owners[min(int(line), len(owners)) - 1] for line in lines}
    return [source for source in batch if source in accused] or batch


def check(batch: list[Source]) -> bool:
    if len(batch) == 1:
        clean, output = run_tidy("-p", str(BUILD), batch[0].path)
        if not clean:
            output = re.sub(r"^\S*/build-lint/layers/\w+/|^.* generated\.\n", "", output, flags=re.MULTILINE)
            print(output, end="", flush=True)
            return False
    elif suspects := suspects_in(batch):
        others = [source for source in batch if source not in suspects]
        parts = [[suspect] for suspect in suspects] + ([others] if others else [])
        return all([check(part) for part in parts])
    for source in batch:
        source.mark.touch()
    return True


def source_for(header: str, sources: list[str]) -> str | None:
    """A header is checked as part of a source that includes it: its own, or else the nearest."""
    own = header.removesuffix(".hpp") + ".cpp"
    nearest_first = sorted(sources, key=lambda source: (source != own, Path(source).parent != Path(header).parent))
    return next((source for source in nearest_first if header in reached_from(source)), None)


def main(files: list[str]) -> int:
    entries = json.loads((BUILD / "compile_commands.json").read_text(encoding="utf-8"))
    commands = {os.path.relpath(entry["file"], ROOT): entry["command"] for entry in entries}
    paths = {file for file in files if file.endswith(".cpp")}
    covered = {header for path in paths for header in reached_from(path)}
    paths |= {source for file in files if file not in covered and (source := source_for(file, sorted(commands)))}
    strays = sorted(paths - commands.keys())
    for path in strays:
        print(f"{path}: no target builds this file")

    about = subprocess.check_output([TIDY, "--version"], encoding="utf-8")
    version = next(line for line in about.splitlines() if "version" in line)
    sources = [describe(path, commands[path], version) for path in sorted(paths & commands.keys())]
    waiting = [source for source in sources if not source.mark.exists()]
    jobs = int(os.environ.get("JOBS", "1"))
    MARKS.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(jobs) as pool:
        results = list(pool.map(check, batches_of(waiting, min(BATCH_SIZE, len(waiting) // jobs + 1))))
    return 0 if all(results) and not strays else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
