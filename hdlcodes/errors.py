"""The two ways in which a job fails, and the one way in which it warns."""

import importlib
from types import ModuleType

__all__ = ["InputError", "InputWarning", "MismatchError"]


class InputError(ValueError):
    """The request cannot be met. The message names the cause and, where there is one, the fix."""


class MismatchError(Exception):
    """A circuit disagrees with its reference model. The message gives an input that shows it."""


class InputWarning(UserWarning):
    """The input is valid, but may not be what was meant."""


def import_extra(module: str, *, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or refuse with the line that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs the '{extra}' extra. "
            f'In the hdlcodes checkout, run: pip install ".[{extra}]"'
        ) from None
