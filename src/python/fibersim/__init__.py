"""Runs FiberSim's commands, and opens its files. All science is in the executable."""

from ._commands import *  # noqa: F401, F403
from ._commands import __all__ as _command_names
from ._datasets import open
from ._fibers import read_fibers, write_fibers
from ._outcomes import FiberSimError, FiberSimWarning, InputError, NotConvergedError, Result

__all__ = [
    "FiberSimError", "FiberSimWarning", "InputError", "NotConvergedError", "Result", "open", "read_fibers", "write_fibers",
]
__all__ += _command_names
