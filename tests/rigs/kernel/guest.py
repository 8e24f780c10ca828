"""A Linux guest under QEMU, with no network, whose board is wired to a `Bench` on this side.

One serial port feeds launcher.py; another carries the board's journal and commands. The
guest reads this machine's Python and the checkout, and writes only to `folder`.
"""

import contextlib
import itertools
import json
import os
import socket
import subprocess
import sys
import threading
import time
from typing import NamedTuple

from tests.rigs.kernel import image
from tests.rigs.kernel.wiring import Bench

# Only a hang ever takes this long; emulation on a busy machine is slow.
PATIENCE = 120


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


class Job:
    """A command that is running in the guest."""

    def __init__(self, guest, stem):
        self._guest, self._stem = guest, stem

    def _text(self, suffix):
        with contextlib.suppress(FileNotFoundError):
            return self._stem.with_suffix(suffix).read_text()
        return ""

    @property
    def running(self):
        return not self._text(".status").endswith("\n")

    @property
    def pid(self):
        self._guest.until(lambda: self._text(".pid").endswith("\n"), "a process id")
        return int(self._text(".pid"))

    def until(self, condition, what):
        """Wait for something that this job is to bring about."""
        self._guest.until(lambda: condition() or not self.running, what)
        assert self.running, f"ended while waiting for {what}: {self.wait()}"

    def wait(self):
        self._guest.until(lambda: not self.running, f"the end of job {self._stem.name}")
        self._guest.sync()
        return Result(int(self._text(".status")), self._text(".out"), self._text(".err"))

    def stop(self, signal="TERM"):
        if self.running:
            self._guest.shell(f"kill -{signal} {self.pid}")
        return self.wait()


class Guest:
    """Boots on entering, and is thrown away on leaving."""

    def __init__(self, scratch):
        self.folder = scratch / "exchange"
        self.bench = Bench()
        self.lock = threading.RLock()  # held while the bench takes in the journal
        self._scratch = scratch
        self._numbers = itertools.count(1)
        self._jobs = []
        self._marked = 0
        self._failure = None
        # Compiling is slow in the guest, so this side does it first, into a cache for both.
        self._bytecode = scratch / "bytecode"

    def __enter__(self):
        self.folder.mkdir()
        self._bytecode.mkdir()
        self.on_host("tests.rigs.kernel.launcher")
        shares = [(path, "ro,cache=loose") for path in (*image.host_folders(), self._bytecode)]
        shares.append((self.folder, "rw"))
        mounts = [(f"share{n}", path, options) for n, (path, options) in enumerate(shares)]
        command = [image.QEMU, "-accel", "tcg", "-cpu", "Nehalem", "-m", "768", "-nic", "none"]
        command += ["-nodefaults", "-display", "none", "-no-reboot", "-serial", "stdio"]
        command += ["-kernel", image.KERNEL / "vmlinuz"]
        command += ["-initrd", image.build_ramdisk(self._scratch, mounts, self._environment())]
        command += ["-append", "console=ttyS0 quiet panic=-1 mitigations=off no_timer_check"]
        for tag, path, options in mounts:
            source = str(path.resolve()).replace(",", ",,")
            share = f"local,path={source},mount_tag={tag},security_model=none,multidevs=remap"
            command += ["-virtfs", share + ("" if options == "rw" else ",readonly=on")]
        command += ["-device", "virtio-serial"]
        (self._launcher, launcher), (self._board, board) = socket.socketpair(), socket.socketpair()
        for name, end in (("launcher", launcher), ("board", board)):
            command += ["-chardev", f"socket,id={name},fd={end.fileno()}"]
            command += ["-device", f"virtserialport,chardev={name},name={name}"]
        with launcher, board, open(self._scratch / "console", "wb") as console:
            self._qemu = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                pass_fds=[launcher.fileno(), board.fileno()],
            )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        try:
            self.sync()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self._qemu.kill()
        self._qemu.wait()
        self._listener.join()
        self._launcher.close()
        self._board.close()

    def _listen(self):
        with contextlib.suppress(ConnectionError), self._board.makefile("r") as journal:
            for line in journal:
                try:
                    with self.lock:
                        answer = self.bench.hear(line)
                except Exception as error:
                    self._failure, answer = error, 0
                if line.endswith(" sample\n"):
                    self.tell(f"answer {answer:x}")
                elif " mark " in line:
                    self._marked = int(line.split()[-1], 16)

    def tell(self, *commands):
        """Send commands to the board."""
        self._board.sendall("".join(f"{command}\n" for command in commands).encode())

    def sync(self):
        """Wait until the board has obeyed, and the bench has heard, everything so far."""
        number = next(self._numbers)
        self.tell(f"mark {number:x}")
        self.until(lambda: self._marked >= number, "the board")

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while True:
            with self.lock:
                if failure := self._failure:
                    self._failure = None
                    raise failure
                if condition():
                    return
            if self._qemu.poll() is not None or time.monotonic() > deadline:
                console = (self._scratch / "console").read_text(errors="replace")
                raise AssertionError(f"gave up waiting for {what}; the console says:\n{console}")
            time.sleep(0.02)

    def start(self, module, *arguments, user=0):
        """Start what `python -m module` would, in `folder`, without Python's slow start."""
        return self._launch(module=module, arguments=list(map(str, arguments)), user=user)

    def shell(self, command):
        """Run a shell command in `folder`, to its end."""
        return self._launch(shell=command).wait()

    def _launch(self, **request):
        stem = self.folder / f"job{next(self._numbers)}"
        self._launcher.sendall(json.dumps({"stem": str(stem), **request}).encode() + b"\n")
        self._jobs.append(Job(self, stem))
        return self._jobs[-1]

    def on_host(self, module, *arguments):
        """Run a module outside the guest, in the same folder."""
        environment = {**os.environ, **self._environment()}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        command = [sys.executable, "-m", module, *map(str, arguments)]
        result = subprocess.run(
            command,
            cwd=self.folder,
            env=environment,
            input=b"",
            capture_output=True,
            timeout=PATIENCE,
        )
        assert result.returncode == 0, result.stderr.decode()

    def _environment(self):
        return {"PYTHONPYCACHEPREFIX": str(self._bytecode), "PYTHONPATH": str(image.ROOT)}

    def start_afresh(self):
        """End what is still running, and clear the board and the bench."""
        for job in list(self._jobs):
            if job.running:
                job.stop("KILL")
        self._jobs.clear()
        with self.lock:
            self.bench.clear()
        self.tell("drive 0 0", "ask 0", "bias 1", "mend", "touch 0")
        self.sync()
        self.bench.clear()
