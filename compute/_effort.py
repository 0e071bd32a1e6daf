"""Who does the parts of one large integral, and how much work it may be. The caller decides; by default, we do all."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Part = TypeVar("Part")
Result = TypeVar("Result")

Runner = Callable[[Callable[[Any], Any], Sequence[Any], float], Iterable[Any]]
"""Given a function, the parts and about how many seconds they would take one core, it gives the results in order."""

_runner: ContextVar[Runner | None] = ContextVar("runner", default=None)
_most_seconds = ContextVar("most_seconds", default=300.0)


def run_parts(work: Callable[[Part], Result], parts: Sequence[Part], seconds: float) -> Iterable[Result]:
    runner = _runner.get()
    return runner(work, parts, seconds) if runner else map(work, parts)


def most_seconds() -> float:
    """Of one core, for one pass."""
    return _most_seconds.get()


@contextmanager
def parts_run_by(runner: Runner) -> Iterator[None]:
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


@contextmanager
def passes_within(seconds: float) -> Iterator[None]:
    """An integral that needs a longer pass is refused."""
    token = _most_seconds.set(seconds)
    try:
        yield
    finally:
        _most_seconds.reset(token)
