"""Makes a forgotten `await` an error. A bare coroutine is true, so `if confirm()` would say yes."""

import functools
import types
from collections.abc import Callable, Coroutine, Generator
from typing import Any, TypeVar, cast

from monogfx.errors import MonogfxError

F = TypeVar("F", bound=Callable[..., Coroutine[Any, Any, Any]])


class _Question(Coroutine[Any, Any, Any]):
    """A coroutine that has no truth value."""

    def __init__(self, coroutine: Coroutine[Any, Any, Any], name: str) -> None:
        self._coroutine = coroutine
        self._name = name

    def __eq__(self, other: object) -> bool:
        # `choose(...) != "Keep"` would be true as well.
        return bool(self) if isinstance(other, str | int | float) else NotImplemented

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        raise MonogfxError(
            f"app.{self._name}() has no answer until it is awaited; "
            f"make the function async, and write `await app.{self._name}(...)`"
        )

    def __await__(self) -> Generator[Any, None, Any]:
        return self._coroutine.__await__()

    def send(self, value: Any) -> Any:
        return self._coroutine.send(value)

    def throw(self, *error: Any) -> Any:
        return self._coroutine.throw(*error)

    def close(self) -> None:
        self._coroutine.close()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._coroutine, name)

    # `inspect.iscoroutine` goes by this.
    __class__ = cast(Any, property(lambda self: types.CoroutineType))


class _Method:
    """An async method that gives a `_Question`. To `inspect`, it is the method that it wraps."""

    def __init__(self, method: Any) -> None:
        self._method = method
        functools.update_wrapper(self, method)
        self.__code__ = method.__code__
        self.__defaults__ = method.__defaults__
        self.__kwdefaults__ = method.__kwdefaults__

    def __get__(self, instance: object, owner: type | None = None) -> object:
        return self if instance is None else types.MethodType(self, instance)

    def __call__(self, *arguments: object, **keywords: object) -> _Question:
        return _Question(self._method(*arguments, **keywords), self._method.__name__)


def must_await(method: F) -> F:
    """Have the result of an async method raise `MonogfxError` if it is tested and not awaited."""
    return cast(F, _Method(method))
