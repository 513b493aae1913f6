"""Where the programs are, and how to run one."""
import os
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent.parent / "build"
SUPPLE = os.environ.get("SUPPLE", BUILD / "supple")
SCRIPTS = BUILD / "engines"  # The JavaScript files, beside the packages that they import.


def run(*words: object) -> str:
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False, timeout=600)
    if done.returncode != 0:
        raise AssertionError(f"{words[0]} failed: {done.stdout[-1000:]}{done.stderr[-2000:]}")
    return done.stdout
