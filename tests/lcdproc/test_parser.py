import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx import Canvas
from monogfx.lcdproc import limits
from monogfx.lcdproc.menu_items import OPTIONS
from monogfx.lcdproc.metrics import Metrics
from monogfx.lcdproc.painter import paint
from monogfx.lcdproc.parser import LineReader, leading_number, shown_text, split_words
from monogfx.lcdproc.server import Server
from monogfx.widgets import Theme
from tests.lcdproc.rig import USUAL, Wired, serving


@given(st.lists(st.integers(0, 30), max_size=6))
def test_lines_are_the_same_however_the_reads_divide_them(cuts):
    data, reader, lines = b"one\ntwo 2\r\n\nthree\0four\rrest", LineReader(), []
    edges = [0, *sorted(cuts), len(data)]
    for n in range(len(edges) - 1):
        lines += reader.feed(data[edges[n] : edges[n + 1]])
    assert lines == ["one", "two 2", "three", "four"]


@pytest.mark.parametrize("read", [100, 4096, 10**6])
def test_a_line_past_the_limit_gets_one_error_and_the_next_one_works(read):
    wired = Wired()
    longest = b"noop " + b"x" * (limits.LINE_BYTES - 5)
    data = b"%s\n%sx\n%s\nnoop\n" % (longest, longest, longest * 20)
    for start in range(0, len(data), read):
        wired.feed(data[start : start + read])
    error = "huh? a line has at most 8192 bytes"
    assert wired.say() == ["noop complete", error, error, "noop complete"]


@given(
    st.lists(st.text(st.characters(max_codepoint=255)), max_size=5), st.sampled_from(['""', "{}"])
)
def test_any_word_can_be_quoted(words, quotes):
    escaped = ("".join("\\" * (c in '\\"}') + c for c in word) for word in words)
    assert split_words(" \t".join(quotes[0] + word + quotes[1] for word in escaped)) == words


@pytest.mark.parametrize(
    ("word", "number"), [("2.9", 2), ("-7x", -7), ("x", 0), ("²", 0), ("0" * 50 + "3", 3)]
)
def test_a_number_is_read_as_far_as_it_has_digits(word, number):
    assert leading_number(word) == number


@pytest.mark.parametrize(
    ("sent", "shown"),
    [
        ("café 21°C".encode(), "café 21°C"),
        ("café 21°C".encode("latin-1"), "café 21°C"),
        ("cafe\u0301 Мир".encode(), "café Мир"),
        (b"a\x1b[2J\n\x9bb", "a [2J  b"),
        (b"\xed\xa0\xa1", "í\xa0¡"),
    ],
)
def test_text_is_utf8_where_that_is_valid_and_else_latin1(sent, shown):
    assert shown_text(sent.decode("latin-1")) == shown


IDS = ["a", "b", "c", "d", '""']
NUMBERS = [
    *map(str, [0, 1, 1, 2, 2, 3, 4, 5, 10, 19, 20, 21, 99, -1, -3]),
    "9" * 30,
    "-" + "9" * 12,
]
TEXTS = ["x", '"a b  1.5 %"', '"[     ]"', "{12 00}", "W" * 60, "\xff\xfe", "\xd0\x9c", "\\n", '""']
WORDS = [*IDS, *NUMBERS, *TEXTS, "true", "false", "on", "gray", "_quit_", "_close_", "block"]
SHAPES = {
    "string": "n n t",
    "title": "t",
    "hbar": "n n n",
    "vbar": "n n n",
    "icon": "n n I",
    "num": "n n",
    "scroller": "n n n n d n t",
    "frame": "n n n n n n d n",
}
PARTS = {
    "i": IDS,
    "n": NUMBERS,
    "t": TEXTS,
    "w": WORDS,
    "d": "hvm",
    "I": ["PLAY", "block_filled", "FF"],
    "m": list(OPTIONS),
    "o": sorted({f"-{option}" for options in OPTIONS.values() for option in options}),
    "s": ["wid", "hgt", "duration", "timeout", "cursor", "cursor_x", "heartbeat", "priority"],
}
FORMS = [
    *(f"widget_add a {kind} {kind}" for kind in SHAPES),
    *(f"widget_add a {kind} {kind} -in frame" for kind in SHAPES),
    *(f"widget_set a {kind} {shape}" for kind, shape in SHAPES.items() for _ in range(3)),
    *(f"widget_del a {kind}" for kind in SHAPES),
    *["screen_add i", "screen_add a", "screen_del i", "screen_set i s w", "client_set name t"],
    *["menu_add_item i i m t o w", "menu_set_item i i o w", "menu_set_item i i o n"] * 4,
    *["menu_del_item i i", "menu_goto i", "menu_goto i i", "menu_set_main i", "hello"],
    *[
        "client_add_key w w",
        "client_del_key w",
        "backlight w",
        "output w",
        "sleep w",
        "test_func w",
    ],
]


def random_line(rng):
    """Mostly a command of the right shape with odd values, and now and then a damaged one."""
    words = [rng.choice(PARTS.get(part, [part])) for part in rng.choice(FORMS).split()]
    line = bytearray(" ".join(words).encode("latin-1"))
    while rng.random() < 0.15:
        at = rng.randrange(len(line) + 1)
        line[at : at + rng.randrange(4)] = rng.choice(
            [rng.randbytes(3), b'"', b"{", b"\\", b" ", b""]
        )
    return bytes(line)


@pytest.mark.parametrize("seed", range(4))
def test_no_input_crashes_the_core_or_the_painter(seed):
    rng, server, canvas = random.Random(seed), Server(USUAL), Canvas(128, 64)
    metrics = Metrics(canvas.size, USUAL, Theme())
    clients, replies, painted = [Wired(server), Wired(server)], [], 0
    for count in range(1, 6000):
        replies += rng.choice(clients).say(random_line(rng) if count % 50 else rng.randbytes(80))
        if count % 10 == 0:
            server.menus.go(None)
            server.tick()
            if screen := server.rotation.current:
                paint(canvas, metrics, screen, rng.randrange(1000))
                painted += 1
        if count % 700 == 0:
            server.disconnect(clients.pop(0).client)
            clients.append(Wired(server))
    # The test is only worth something if many lines get past the checks.
    assert replies.count("success") > 1500
    assert painted > 300
    for wired in clients:
        server.disconnect(wired.client)
    assert (server.rotation.screens, server.menus.items, server.menus.root.children) == ([], {}, [])


@pytest.mark.parametrize("seed", range(2))
async def test_no_mix_of_commands_and_keys_crashes_the_display(seed):
    rng, events = random.Random(seed), []
    async with serving() as bench:
        peer = await bench.connect("client_set name fuzz")
        for _ in range(150):
            events += await peer.say(*(random_line(rng) for _ in range(8)))
            await bench.ui.press(
                *rng.choices(["ok", "ok", "ok", "up", "down", "right", "back", "5", "cw"], k=3)
            )
        assert bench.ui.bitmap() == bench.ui.redrawn()
    assert sum(line.startswith("menuevent") for line in events) > 50
