"""`tail -F` for the file that $LOG names, or else a system log. Scroll back; ok returns to the end.

A line that tells of trouble lights the display, and a warning sign stays until ok is held.
"""

import os
import re
from pathlib import Path

import anyio

from monogfx import App
from monogfx.widgets import Column, Log, Screen, StatusBar

USUAL = ["/var/log/syslog", "/var/log/messages", "/var/log/system.log", "/var/log/dpkg.log"]
FILE = Path(os.environ.get("LOG") or next((f for f in USUAL if os.access(f, os.R_OK)), USUAL[0]))
TROUBLE = re.compile(r"\b(error|fail(ed|ure)?|fatal|critical|panic)\b", re.IGNORECASE)
# An ISO or syslog time stamp would fill a line of the display, so only its HH:MM is kept.
STAMP = re.compile(r"^(?:\d{4}-\d\d-\d\d[T ]|\w{3} [ \d]\d )(\d\d:\d\d)\S*", re.MULTILINE)
MOST_BYTES = 16_384


class Tail:
    """Follows a file by its name, also when it is cut short or replaced."""

    inode = place = 0

    def read(self) -> str:
        """The whole lines that are new. Of a flood, only the last."""
        with FILE.open("rb") as file:
            facts = os.fstat(file.fileno())
            if facts.st_ino != self.inode or facts.st_size < self.place:
                self.inode, self.place = facts.st_ino, 0
            start = file.seek(max(self.place, facts.st_size - MOST_BYTES))
            data = file.read(MOST_BYTES)
        first = data.find(b"\n") + 1 if start > self.place else 0
        end = data.rfind(b"\n") + 1
        self.place = start + end
        return data[first:end].decode(errors="replace")


async def follow() -> None:
    try:
        text = await anyio.to_thread.run_sync(tail.read)
    except OSError as error:
        if not status.text:
            status.text = "?"
            log.append(f"{FILE}: {error.strerror}. Set LOG to a file.")
        return
    status.text = ""
    log.write(STAMP.sub(r"\1", text))
    if TROUBLE.search(text):
        status.icons = ["warning"]
        app.wake()


def acknowledge() -> None:
    status.icons = []


tail, log, status = Tail(), Log(history=1000, font="small"), StatusBar(FILE.name)
app = App(Screen(Column([status, log], gap=1), keys={"hold:ok": acknowledge}), dim_after=60)
app.every(0.5, follow)

if __name__ == "__main__":
    app.run()
