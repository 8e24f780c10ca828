"""Runs a command for real, with no shell."""

import codecs
import contextlib
import os
import signal
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO

import anyio
import anyio.to_thread

from monogfx.files import on_disk

_MOST_OUTPUT = 64 * 1024
# In seconds: from SIGTERM to SIGKILL, and for output still in the pipes at the exit.
_GRACE = 1.0
_LINGER = 0.25


async def run_process(
    arguments: list[str], stdin: str, *, folder: Path
) -> subprocess.CompletedProcess[str]:
    """Run a command in `folder`. Cancelling ends it, and all that it has started."""
    pipe = subprocess.PIPE
    # In a session of its own it cannot ask for a password on our terminal, or take our keys.
    process = subprocess.Popen(
        [on_disk(argument) for argument in arguments],
        bufsize=0,
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
        cwd=folder,
        start_new_session=True,
    )
    try:
        return await anyio.to_thread.run_sync(_finish, process, stdin, abandon_on_cancel=True)
    except BaseException:
        with anyio.CancelScope(shield=True):
            await anyio.to_thread.run_sync(_end, process)
        raise


def _finish(process: subprocess.Popen[bytes], stdin: str) -> subprocess.CompletedProcess[str]:
    # `communicate` would keep any amount of output, and wait for a daemon that the command starts.
    out, err = bytearray(), bytearray()
    _start(_feed, process.stdin, _encode(stdin))
    readers = _start(_drain, process.stdout, out), _start(_drain, process.stderr, err)
    status = process.wait()
    for reader in readers:
        reader.join(_LINGER)
    texts = _decode(out), _decode(err)
    return subprocess.CompletedProcess(process.args, status, *texts)


def _encode(text: str) -> bytes:
    with contextlib.suppress(UnicodeEncodeError):
        return text.encode(errors="surrogateescape")
    return text.encode(errors="replace")


def _decode(kept: bytearray) -> str:
    """Bytes that are not UTF-8 stay as surrogates. A character that the limit cut is dropped."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    return decoder.decode(bytes(kept), final=len(kept) < _MOST_OUTPUT)


def _start(work: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, name="monogfx-pipe", daemon=True)
    thread.start()
    return thread


def _feed(pipe: IO[bytes], content: bytes) -> None:
    with contextlib.suppress(OSError), pipe:
        while content:
            content = content[pipe.write(content) :]


def _drain(pipe: IO[bytes], kept: bytearray) -> None:
    with pipe:
        while chunk := pipe.read(_MOST_OUTPUT):
            kept += chunk[: _MOST_OUTPUT - len(kept)]


def _end(process: subprocess.Popen[bytes]) -> None:
    if os.name != "posix":
        return process.kill()
    for number in (signal.SIGTERM, signal.SIGKILL):
        # It may be gone, or belong to root, or be stuck in the kernel.
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            os.killpg(process.pid, number)
            process.wait(_GRACE)
    return None
