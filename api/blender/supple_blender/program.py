"""Finds and runs the program supple. No shell is involved, so names and paths stay text."""

import os
import re
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import bpy

from .work import Problem, Progress, Warn, Work

GLANCE = 0.01  # s: the longest that Blender is kept waiting.
WINDOW_START = 2  # s: a window that cannot open has said so by then.


def find() -> str:
    preferred = bpy.context.preferences.addons[__package__].preferences.program
    if preferred:
        name, origin = bpy.path.abspath(preferred), "that the add-on's preferences name"
    elif os.environ.get("SUPPLE"):
        name, origin = os.environ["SUPPLE"], "that the environment's SUPPLE names"
    else:
        name, origin = "supple", "on the path"
    if found := shutil.which(os.path.expanduser(name)):
        return str(os.path.abspath(found))
    raise Problem(f'Supple was not found: there is no program "{name}" {origin}. '
                  "Install it, or choose it under Preferences > Add-ons > Supple")


class Process:
    """Its messages go to a file, which unlike a pipe never makes it wait."""

    def __init__(self, words: list[str], log: Path, reword: Callable[[str], str]) -> None:
        self.log, self.reword = log, reword
        with log.open("wb") as errors:
            self.child = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=errors,
                                          start_new_session=True)

    def has_ended(self) -> bool:
        try:
            self.child.wait(GLANCE)
        except subprocess.TimeoutExpired:
            return False
        return True

    def progress(self) -> Progress:
        with self.log.open("rb") as file:
            file.seek(max(0, self.log.stat().st_size - 1000))
            found = re.findall(r"^supple: progress: (.*) (\d+)%$", file.read().decode(errors="replace"), re.MULTILINE)
        return Progress(found[-1][0], int(found[-1][1]) / 100) if found else Progress("Starting Supple", 0)

    def conclude(self, warn: Warn) -> None:
        """Passes its warnings on, and raises its complaint if it failed."""
        text = self.log.read_text(encoding="utf-8", errors="replace")
        stray, *messages = re.split(r"^supple: ", text, flags=re.MULTILINE)
        complaints = []
        for message in messages:
            if message.startswith("warning: "):
                warn(self.reword(message.removeprefix("warning: ").splitlines()[0]))
            elif not message.startswith("progress: "):
                complaints.append(self.reword(message).strip())
        if code := self.child.returncode:
            ending = f"was ended by signal {-code}" if code < 0 else f"ended with status {code}"
            raise Problem("Supple: " + complaints[-1] if complaints else f"Supple {ending}. {stray[-500:]}".strip())


def run(words: list[str], log: Path, reword: Callable[[str], str], warn: Warn) -> Work[None]:
    """Closing the work ends the program."""
    process = Process([*words, "--progress"], log, reword)
    try:
        while not process.has_ended():
            yield process.progress()
    finally:
        process.child.kill()
        process.child.wait()
    process.conclude(warn)


def start_window(words: list[str], log: Path, reword: Callable[[str], str], warn: Warn) -> Work[None]:
    """The program goes on by itself, also after Blender has quit."""
    process = Process(words, log, reword)
    start = time.monotonic()
    while (waited := time.monotonic() - start) < WINDOW_START:
        if process.has_ended():
            process.conclude(warn)
            return
        yield Progress("Opening Supple", waited / WINDOW_START)
