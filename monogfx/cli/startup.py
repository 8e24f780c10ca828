"""Makes the imports of a command cheaper. On a Raspberry Pi Zero they take seconds."""

import contextlib
import gc
import itertools
import os
from collections.abc import Iterator, Sequence

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"
# OpenBLAS reads all of these, so any of them is the user's choice.
_CHOICES = (_BLAS_THREADS, "GOTO_NUM_THREADS", "OMP_NUM_THREADS")


@contextlib.contextmanager
def quick_imports(arguments: Sequence[str]) -> Iterator[None]:
    """Import a command in this block. Use it only in a process that is the `monogfx` command.

    numpy's OpenBLAS starts a thread for each core as it loads, and each one spins for a while.
    We never use it, so it gets no threads unless the user's own Python code is to run. The
    environment is put back, so that child processes see no change.
    """
    no_threads = not _runs_python_file(arguments) and os.environ.keys().isdisjoint(_CHOICES)
    if no_threads:
        os.environ[_BLAS_THREADS] = "1"
    # Modules live until the end. Looking for garbage among them, now or at exit, finds none.
    gc.disable()
    try:
        if no_threads:
            import numpy  # noqa: F401
        yield
    finally:
        gc.freeze()
        gc.enable()
        if no_threads:
            del os.environ[_BLAS_THREADS]


def _runs_python_file(arguments: Sequence[str]) -> bool:
    has_menu_file = any(
        word.lower().endswith(".toml") and word[0] != "-" and before not in ("--config", "--panel")
        for before, word in itertools.pairwise(arguments)
    )
    return "run" in arguments[:1] and not has_menu_file
