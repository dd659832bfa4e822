"""Progress reports, kept out of the algorithms' signatures. They never affect a result."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

# Takes an activity, and the share of it that is done.
Listener = Callable[[str, float], None]

_listener: ContextVar[Listener] = ContextVar("listener", default=lambda activity, share: None)


def listener() -> Listener:
    return _listener.get()


def report(activity: str, done: int, total: int) -> None:
    _listener.get()(activity, done / total)


@contextmanager
def listening(new: Listener) -> Iterator[None]:
    token = _listener.set(new)
    try:
        yield
    finally:
        _listener.reset(token)


def part(done: int, total: int) -> AbstractContextManager[None]:
    """Count the reports from inside as one of `total` equal parts."""
    outer = _listener.get()
    return listening(lambda activity, share: outer(activity, (done + share) / total))


# Takes a remark for the user. Unlike the listener it is shared by all threads.
notice_listeners: list[Callable[[str], None]] = []
_NOTICE_LOCK = threading.Lock()


def notice(text: str) -> None:
    with _NOTICE_LOCK:
        for show in notice_listeners:
            show(text)
