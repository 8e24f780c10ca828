"""Starts programs inside the guest, a JSON line on standard input each.

Importing numpy takes ten seconds under emulation. So this imports everything once, and a
Python program runs in a fork of it. Given no input, it only leaves the bytecode behind.
"""

import contextlib
import ctypes
import importlib
import json
import os
import pkgutil
import runpy
import signal
import struct
import sys
from pathlib import Path

import monogfx

_NEEDED = ("app", "config", "demo", "display", "graphics", "hal", "widgets")
_PR_SET_KEEPCAPS, _CAPABILITY_VERSION, _READ_ANY_FILE = 8, 0x20080522, 1 << 2


def import_everything():
    names = [module.name for module in pkgutil.walk_packages(monogfx.__path__, "monogfx.")]
    names = [name for name in names if name.count(".") < 2 or name.split(".")[1] in _NEEDED]
    names += ["anyio._backends._asyncio", "difflib", "evdev", "gpiod", "periphery", "platformdirs"]
    for name in names:
        if not name.endswith("__main__"):
            with contextlib.suppress(ImportError, monogfx.MonogfxError):
                importlib.import_module(name)


def serve():
    """Returns only in a new process, with the request that it is to carry out."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    for line in sys.stdin:
        request = json.loads(line)
        if os.fork():
            continue
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        stem = Path(request["stem"])
        if child := os.fork():
            stem.with_suffix(".pid").write_text(f"{child}\n")
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            stem.with_suffix(".status").write_text(f"{status}\n")
            os._exit(0)
        os.chdir(stem.parent)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        for descriptor, suffix in ((1, ".out"), (2, ".err")):
            os.dup2(os.open(stem.with_suffix(suffix), os.O_WRONLY | os.O_CREAT), descriptor)
        return request
    sys.exit()


def become(user):
    """Be an ordinary user, but one who can still read a Python or checkout that is private."""
    libc = ctypes.CDLL(None)
    assert libc.prctl(_PR_SET_KEEPCAPS, 1, 0, 0, 0) == 0
    os.setgroups([])
    os.setgid(user)
    os.setuid(user)
    header = struct.pack("Ii", _CAPABILITY_VERSION, 0)
    assert libc.capset(header, struct.pack("6I", _READ_ANY_FILE, _READ_ANY_FILE, 0, 0, 0, 0)) == 0


if __name__ == "__main__":
    import_everything()
    request = serve()
    if "shell" in request:
        os.execv("/bin/sh", ["sh", "-c", request["shell"]])
    sys.argv = [request["module"], *request["arguments"]]
    if user := request["user"]:
        become(user)
    runpy.run_module(request["module"], run_name="__main__", alter_sys=True)
