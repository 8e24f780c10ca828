"""Function keys, digits, holds and a second knob, from monogfx.toml to the program's callbacks."""

import time

from tests.hal.linux.test_evdev_input import e, plug, strokes  # noqa: F401
from tests.session.front_panel import running
from tests.viewers.web.rig import until

DEVICE = 'device = "spidev:0.0?a0=24"\n'


def test_gpio_buttons_and_a_second_knob_run_a_product(board, tmp_path):
    keys = ["f1", "f2", "f3", "f12"]
    names = ["ok", "down", "left", "right", *keys, *"0247"]
    lines = dict(zip(names, range(12, 24), strict=True))
    config = '[[inputs]]\nkind = "gpio"\ndebounce = 0.001\n'
    config += "".join(f"{name} = {line}\n" for name, line in lines.items())
    config += '[[inputs]]\nkind = "encoder"\na = 5\nb = 6\nsecond = true'

    def press(words):
        for word in words.split():
            if word in ("cw2", "ccw2"):
                first, second = (5, 6) if word == "cw2" else (6, 5)
                for line, level in [(first, 0), (second, 0), (first, 1), (second, 1)]:
                    board.edge(line, level)
                continue
            line = lines[word.removeprefix("hold:")]
            board.edge(line, 0)
            time.sleep(0.01)
            until(lambda word=word: ":" not in word or panel.done)
            board.edge(line, 1)
            time.sleep(0.01)

    with running(tmp_path, DEVICE + config) as panel:
        panel.visit(press, keys=keys)


def test_a_keyboard_and_a_dial_on_evdev_run_a_product(plug, tmp_path):  # noqa: F811
    keyboard, dial = plug("event0", "Keyboard"), plug("event1", "Dial", [e.REL_DIAL])
    keyboard.more = {e.EV_KEY: list(range(1, 120))}
    config = """inputs = [
        { kind = "evdev", name = "Keyboard" },
        { kind = "evdev", name = "Dial", second = true },
    ]"""
    names = {"ok": "ENTER", ".": "DOT", "-": "MINUS", "[": "LEFTBRACE", "]": "RIGHTBRACE"}
    names |= {"Z": "+LEFTSHIFT Z -LEFTSHIFT", "!": "+LEFTSHIFT 1 -LEFTSHIFT"}

    def press(words):
        for word in words.split():
            kind, _, name = word.rpartition(":")
            if name in ("cw2", "ccw2"):
                dial.send((e.EV_REL, e.REL_DIAL, 1 if name == "cw2" else -1))
            elif kind == "hold":
                keyboard.send(*strokes(f"+{name.upper()}"))
                until(lambda: panel.done)
                keyboard.send(*strokes(f"-{name.upper()}"))
            else:
                keys = [names.get(key, key.upper()) for key in (name if kind else [name])]
                keyboard.send(*strokes(" ".join(keys)))
            until(lambda: not (keyboard.waiting or dial.waiting))

    with running(tmp_path, DEVICE + config) as panel:
        panel.visit(press, keyboard=True)
