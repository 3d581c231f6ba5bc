"""Turns a call into a command line, and what the executable prints into values, warnings and exceptions."""

from __future__ import annotations

import json
import logging
import os
import re
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from ._outcomes import FiberSimError, FiberSimWarning, InputError, NotConvergedError, Result

File = Union[str, "os.PathLike[str]"]
Files = Union[File, Sequence[File]]
Fields = Union[str, Sequence[Union[float, str]], NDArray[Any]]
"""Several values that make one setting, such as a box: as a sequence, or as text with commas."""

_DONE, _DIFFERENT, _BAD_INPUT, _NOT_CONVERGED = range(4)
_log = logging.getLogger("fibersim")


class Call:
    """One run of the executable.

    `options` has the keywords' values. Of the `repeated` ones, each may be several texts or paths; of the
    `repeated_fields`, several sequences.
    """

    def __init__(self, command: str, inputs: Files, output: File | None, options: Mapping[str, object],
                 repeated: Sequence[str] = (), repeated_fields: Sequence[str] = ()) -> None:
        self._keywords = set(options)
        self._command = command
        self._options = [] if output is None else [f"--output={os.fspath(output)}"]
        for keyword, value in options.items():
            if value is not None:
                is_several = _is_sequence(value) and (
                    keyword in repeated or (keyword in repeated_fields and all(map(_is_whole_value, _items(value)))))
                for text in map(_text, _items(value) if is_several else [value]):
                    self._options.append(f"--{keyword.replace('_', '-')}={text}")
        self._inputs = [_text(path) for path in (_items(inputs) if _is_sequence(inputs) else [inputs])]

    def result(self) -> Result:
        code, printed = self._run("--json")
        answer = json.loads(printed)
        result = Result([Path(path) for path in answer["outputs"]], answer["results"], self._warn(answer))
        if code == _NOT_CONVERGED:
            advice = [str(warning) for warning in result.warnings if warning.code == "not-converged"]
            raise NotConvergedError(advice[0] if advice else "a stage did not converge", result)
        return result

    def json(self) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(self._run("--json")[1])
        self._warn(answer)
        return answer

    def text(self) -> str:
        return self._run()[1]

    def _run(self, *extra: str) -> tuple[int, str]:
        words = [_executable(), self._command, "--log-json", *extra, *self._options, "--", *self._inputs]
        with tempfile.TemporaryFile() as output:
            with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE) as process:
                try:
                    errors = list(self._pass_on_log(process.stderr or [], with_warnings=not extra))
                except BaseException:
                    # A notebook interrupts only Python. The command tidies up, and writes its checkpoint.
                    process.send_signal(signal.SIGTERM)
                    process.communicate()
                    raise
            output.seek(0)
            printed = output.read().decode()
        message = self._spell("\n".join(errors)) or f"fibersim ended with exit code {process.returncode}"
        if process.returncode == _BAD_INPUT:
            setting = re.match(r"(\w+)[: ]", message)
            raise InputError(message, setting[1] if setting and setting[1] in self._keywords else None)
        if process.returncode not in (_DONE, _DIFFERENT, _NOT_CONVERGED):
            raise FiberSimError(message)
        return process.returncode, printed

    def _pass_on_log(self, lines: Iterable[bytes], with_warnings: bool) -> Iterator[str]:
        """Hands notes and progress to the logger as they come, and yields the errors."""
        for line in lines:
            text = line.decode(errors="replace").rstrip()
            try:
                event = json.loads(text)
                level, text = event["Level"], event["RenderedMessage"]
            except (ValueError, KeyError, TypeError):
                level = "Error"  # The runtime's own words, such as that it is not installed.
            if level in ("Error", "Fatal"):
                yield text
            elif level != "Warning":
                _log.info("%s", self._spell(text))
            elif with_warnings:
                warnings.warn(FiberSimWarning(self._spell(text)), stacklevel=5)

    def _warn(self, answer: Mapping[str, Any]) -> list[FiberSimWarning]:
        found = [FiberSimWarning(self._spell(entry["message"]), entry["code"]) for entry in answer.get("warnings", [])]
        for warning in found:
            if warning.code != "not-converged":
                warnings.warn(warning, stacklevel=4)
        return found

    def _spell(self, message: str) -> str:
        """Names the settings by their keywords."""
        def keyword_of(flag: re.Match[str]) -> str:
            keyword = flag[1].replace("-", "_")
            return keyword if keyword in self._keywords else flag[0]

        return re.sub(r"(?<![\w/-])--([a-z][a-z-]*)", keyword_of, message)


def _executable() -> str:
    named = os.environ.get("FIBERSIM")
    tool = os.path.expanduser("~/.dotnet/tools/fibersim")
    found = shutil.which(named) if named else shutil.which("fibersim") or shutil.which(tool)
    if found is None:
        raise FiberSimError(f"{named or 'fibersim'} was not found; install FiberSim, or name its executable in FIBERSIM")
    return found


def _is_sequence(value: object) -> bool:
    return np.ndim(value) > 0 if isinstance(value, np.ndarray) else isinstance(value, Sequence) and not isinstance(value, str)


def _items(value: Any) -> list[object]:
    return list(value)


def _is_whole_value(item: object) -> bool:
    """Whether this is a setting of its own, such as one layer, and not one of its fields."""
    return _is_sequence(item) or (isinstance(item, str) and "," in item)


def _text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    return ",".join(map(_text, _items(value))) if _is_sequence(value) else str(value)
