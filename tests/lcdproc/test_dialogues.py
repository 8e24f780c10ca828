"""Dialogues that were recorded from LCDd get the same replies and events from us."""

import pytest

from monogfx.lcdproc.grid import Grid
from monogfx.lcdproc.model import Cells
from tests.lcdproc.rig import USUAL, serving
from tests.shared import shared

FOLDER = shared("lcdproc")
KEYS = {"Enter": "ok", "Escape": "back"}
EVENTS = ("listen ", "ignore ", "key ", "menuevent ")
# The recordings left this long after each line and key.
PAUSE = 0.35

# Editors are ours, so it takes other keys to enter the same value. For each event that opens one:
# the recorded keys up to its closing, and ours.
EDITS = {
    "menuevent enter nu": {"Up Enter": "up ok ok"},
    "menuevent enter al": {
        "Right Up Enter": "left left ok right right right right ok left left left ok"
    },
    "menuevent enter ip": {"Escape": "back", "Enter": "ok ok ok ok"},
}


def recording(name):
    text = (FOLDER / name).read_text(encoding="utf-8")
    return [line for line in text.split("\n") if line and not line.startswith("#")]


def without_wording(lines):
    free = ("Text mode driver", "monogfx on a ")
    return [
        "huh?" if line.startswith("huh? ") else "INFO" if line.startswith(free) else line
        for line in lines
    ]


class Replay:
    """Plays the clients' side of a recording, and keeps what both servers said to each client."""

    def __init__(self, bench):
        self.bench = bench
        self.peers, self.expected, self.heard = {}, {}, {}
        self._edit, self._keys = None, []
        self._select("1")

    def _select(self, name):
        self.name = name
        if name not in self.peers:
            self.peers[name], self.expected[name], self.heard[name] = self.bench.open(), [], []

    def collect(self):
        for name, peer in self.peers.items():
            self.heard[name] += peer.heard()

    async def play(self, line, pause=PAUSE):
        mark, rest = line[0], line[2:]
        if mark == ">":
            self.heard[self.name] += await self.peers[self.name].say(rest, wait=pause)
        elif mark == "<":
            self.expected[self.name].append(rest)
            self._edit = EDITS.get(rest, self._edit)
        elif mark == "@":
            self._select(rest.split()[1])
        elif mark == "~":
            await self.bench.ui.wait(float(rest.split()[1]))
        elif mark == "!":
            await self._press(rest.split()[1])

    async def _press(self, key):
        keys = KEYS.get(key, key.lower())
        if self._edit:
            self._keys.append(key)
            if (keys := self._edit.get(" ".join(self._keys))) is None:
                return
            self._edit, self._keys = None, []
        await self.bench.ui.press(keys)
        await self.bench.ui.wait(PAUSE)

    def check(self):
        self.collect()
        for name in self.peers:
            assert without_wording(self.heard[name]) == without_wording(self.expected[name])


def text_cells(server):
    """The characters on show, with None for a cell that holds a graphic."""
    if (screen := server.rotation.current) is None:
        return [[" "] * USUAL.columns] * USUAL.rows
    grid = Grid(screen, server.cells, server.rotation.age)
    return [
        [character or (None if owner else " ") for character, owner in zip(*row, strict=True)]
        for row in zip(grid.characters, grid.owners, strict=True)
    ]


# Left out: LCDd's faults with frames and UTF-8, and its own look of menus.
OTHER_PICTURES = ("08", "13", "14")
MARQUEE_GAP = [(x, 1) for x in range(5)]


def check_picture(server, rows):
    """Text is in the same cells, and so are graphics. LCDd may make those one cell longer."""
    ours = text_cells(server)
    graphics = {(x, y) for y, row in enumerate(ours) for x, cell in enumerate(row) if cell is None}
    for y, row in enumerate(rows):
        for x, theirs in enumerate(row):
            near = {(x, y), (x - 1, y), (x, y + 1)} & graphics
            assert ours[y][x] == theirs or (near and ours[y][x] in (None, " ")), (x, y, rows)
    # The text driver's big digits and titles have blank cells. Its bars and icons have none.
    if not any(w.kind in ("num", "title") for s in server.rotation.screens for w in s.widgets):
        assert sorted((x, y) for x, y in graphics if rows[y][x] == " ") in ([], MARQUEE_GAP)


@pytest.mark.parametrize("name", sorted(path.name for path in FOLDER.glob("scripted-*.txt")))
async def test_a_scripted_dialogue_gets_the_same_lines_at_each_step(name):
    async with serving() as bench:
        replay, rows = Replay(bench), []
        for line in recording(name):
            if line[0] in ">!":
                replay.check()
            if line[0] == "|":
                rows.append(line[1:-1])
            await replay.play(line)
            if len(rows) == USUAL.rows:
                # LCDd draws a bar at the refused x of -1.
                if name.split("-")[1] not in OTHER_PICTURES and "-irst" not in rows[0]:
                    check_picture(bench.server, rows)
                rows = []
        replay.check()
        assert replay.peers["1"].closed == ("greeting" in name)


def apart(lines):
    """Replies and events. How they interleave depends on a real client's timing."""
    lines = without_wording(lines)
    events = [line for line in lines if line.startswith(EVENTS)]
    return [line for line in lines if not line.startswith(EVENTS)], events


@pytest.mark.parametrize("client", ["lcdexec", "mpdlcd", "pylcddc"])
async def test_a_real_clients_dialogue_gets_the_same_replies_and_events(client):
    async with serving() as bench:
        replay = Replay(bench)
        for line in recording(f"client-{client}.txt"):
            # lcdexec sends an empty line every three seconds.
            await replay.play(line, pause=3.1 if line == "> " else 0.05)
        replay.collect()
        assert apart(replay.heard["1"]) == apart(replay.expected["1"])


@pytest.mark.parametrize("cells", [Cells(20, 4), Cells(21, 8)], ids=str)
async def test_lcdprocs_dialogue_gets_the_same_replies_and_order_of_screens(cells):
    lines = recording("client-lcdproc-{}x{}.txt".format(*cells))
    # The recording may end before the last replies.
    while lines[-1][0] == ">":
        lines.pop()
    sent = [line[2:] for line in lines if line[0] == ">"]
    replies, events = apart([line[2:] for line in lines if line[0] == "<"])
    async with serving(cells) as bench:
        peer, heard = bench.open(), []
        for start in range(0, len(sent), 200):
            heard += await peer.say(*sent[start : start + 200])
        # Which screen is first depends on how many there are at the first tick.
        await bench.ui.wait(4 * (15 + len(events) // 2))
        our_replies, our_events = apart(heard + peer.heard())
    assert our_replies == replies
    # Where LCDd puts a screen that is added during the rotation depends on timing.
    start = lines.index(f"< {events[0]}")
    late = [line.split()[2] for line in lines[start:] if line.startswith("> screen_add")]
    events, our_events = (
        [event for event in some if event.split()[1] not in late] for some in (events, our_events)
    )
    first = our_events.index(events[0])
    assert our_events[first : first + len(events)] == events
