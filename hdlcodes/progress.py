"""Long steps announce themselves here; the command line listens, and library use stays silent."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Display = Callable[[str], AbstractContextManager[object]]

_display: ContextVar[Display] = ContextVar("display", default=nullcontext)


def step(description: str) -> AbstractContextManager[object]:
    """Mark a block of work that may take long, such as ``step("simulating the encoder")``."""
    return _display.get()(description)


@contextmanager
def shown_by(display: Display) -> Iterator[None]:
    """Send every step inside this context to `display`."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)
