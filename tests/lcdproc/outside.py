"""Real processes: `monogfx serve` on a free loopback port, and other people's clients."""

import contextlib
import re
import shutil
import subprocess
import sys

from tests.shared import missing


def program(name, package):
    """The path of a program from a Debian package."""
    return shutil.which(name) or missing(f"{name} is missing; it is in Debian's {package}")


@contextlib.contextmanager
def started(*command, **options):
    """A process that is ended with the block."""
    with subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


@contextlib.contextmanager
def serve_command(*options, cwd):
    """The running command, and its port."""
    command = sys.executable, "-m", "monogfx", "serve", "--listen", "127.0.0.1:0", *options
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with started(*command, cwd=cwd, text=True, **pipes) as process:
        line = process.stdout.readline()
        match = re.fullmatch(r"listening on 127.0.0.1:(\d+)\n", line)
        assert match, line
        yield process, int(match[1])
