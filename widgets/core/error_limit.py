"""Keeps an error that happens again and again from flooding the log."""

import functools
from dataclasses import dataclass, field

QUIET_SECONDS = 300.0
# Many widgets may share one function, and a function may be made anew for every call.
_SOURCES_PER_KIND = 8
_KINDS = 256


@dataclass
class _Period:
    start: float
    sources: list[object] = field(default_factory=list)
    left_out: int = 0


class RepeatLimit:
    """Lets each kind of trouble from each source through once in `QUIET_SECONDS`."""

    def __init__(self) -> None:
        self._periods: dict[object, _Period] = {}

    def admit(self, source: object, kind: object, now: float) -> int | None:
        """None for a repeat. Otherwise the number of repeats that were left out before it."""
        key = _code_of(source), kind
        period, left_out = self._periods.get(key), 0
        if period is None or now - period.start >= QUIET_SECONDS:
            left_out = self._periods.pop(key).left_out if period else 0
            if len(self._periods) >= _KINDS:
                del self._periods[next(iter(self._periods))]
            period = self._periods[key] = _Period(now)
        # A bound method is a new object each time, but an equal one.
        seen = any(old is source or (callable(old) and old == source) for old in period.sources)
        if seen or len(period.sources) >= _SOURCES_PER_KIND:
            period.left_out += 1
            return None
        period.sources.append(source)
        return left_out


def kind_of(error: BaseException) -> object:
    """An error's type and the line that raised it. Its text may differ every time."""
    last = error.__traceback__
    while last is not None and last.tb_next is not None:
        last = last.tb_next
    return type(error), last and (last.tb_frame.f_code, last.tb_lineno)


def plain_function(source: object) -> object:
    """The function inside any number of `functools.partial`."""
    while isinstance(source, functools.partial):
        source = source.func
    return source


def _code_of(source: object) -> object:
    function = plain_function(source)
    return getattr(function, "__code__", None) or getattr(function, "__qualname__", type(function))
