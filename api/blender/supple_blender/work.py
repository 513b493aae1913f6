"""What all long work has in common. It is a generator, so that Blender can draw between its steps, or close it."""

from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar


class Problem(Exception):
    """Something that the artist can mend. Its text is shown as it is."""


class Progress(NamedTuple):
    stage: str
    fraction: float
    holds_scene: bool = False  # The scene is altered for the moment, and must not be edited or saved.


Result = TypeVar("Result")
Work = Generator[Progress, None, Result]
Warn = Callable[[str], None]
