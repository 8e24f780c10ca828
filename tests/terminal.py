"""Runs a command in a pseudo-terminal, and reads its screen as a terminal would show it."""

import contextlib
import fcntl
import os
import select
import struct
import subprocess
import sys
import termios
import time

import pyte

from monogfx import Bitmap

PATIENCE = 60
HALVES = {" ": "..", "▀": "#.", "▄": ".#", "█": "##"}


class Terminal:
    def __init__(self, *arguments, columns=140, rows=45, cwd=None):
        self.master, self.slave = os.openpty()
        self.modes_at_start = termios.tcgetattr(self.slave)
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.resize(columns, rows)
        self.process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            cwd=cwd,
            env={**os.environ, "TERM": "xterm-256color"},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def type(self, keys):
        os.write(self.master, keys)

    def until(self, condition):
        give_up = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < give_up, self.text
            self._read(0.02)

    def finish(self):
        self.until(lambda: self.process.poll() is not None)
        while self._read(0):
            pass
        return self.process.returncode

    def _read(self, seconds):
        if not select.select([self.master], [], [], seconds)[0]:
            return False
        more = os.read(self.master, 65536)
        self.raw += more
        self.stream.feed(more)
        return True

    @property
    def text(self):
        return "\n".join(self.screen.display)

    @property
    def restored(self):
        shown = self.raw.rfind(b"\x1b[?25h\x1b[?1049l") > self.raw.rfind(b"\x1b[?1049h")
        return shown and termios.tcgetattr(self.slave) == self.modes_at_start

    def glass(self):
        """The 128 x 64 picture, where it is drawn in half blocks inside its margin."""
        with contextlib.suppress(KeyError):
            lines = [line[2:130] for line in self.screen.display[1:33]]
            rows = ["".join(HALVES[c][half] for c in line) for line in lines for half in (0, 1)]
            return Bitmap.from_text("\n".join(rows))
        return None
