"""What a command gives back, or raises."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any


class FiberSimWarning(UserWarning):
    """A reason to doubt a result. Its `code` stays the same in all releases."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Result:
    """What came of a stage: the files that it wrote, its printed values by their names in snake case, and its warnings."""

    outputs: list[Path]
    results: dict[str, Any]
    warnings: list[FiberSimWarning]


class FiberSimError(Exception):
    """A command failed."""


class InputError(FiberSimError, ValueError):
    """Input that the user can mend. `setting` is the keyword at fault, if it is one."""

    def __init__(self, message: str, setting: str | None = None) -> None:
        super().__init__(message)
        self.setting = setting


class NotConvergedError(FiberSimError):
    """A stage gave up. The outputs of its `result` hold the state so far."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result
