"""What an app wants of its inputs, and events as the words of a script."""

from monogfx.hal.inputs.sink import KeySink
from monogfx.keys import parse_stroke


class Wants:
    def __init__(self, bound="", typing=False):
        self.bound, self.typing = bound, typing

    def binds(self, key, stroke):
        return (key, stroke) in map(parse_stroke, self.bound.split())


def names(events):
    return " ".join(e.key if e.stroke == "press" else f"{e.stroke}:{e.key}" for e in events)


def text(events):
    return "".join(event.text for event in events)


class Connected:
    """An input that runs as it does in a session."""

    def __init__(self, source, wants=None, pushes=None):
        self.open, self.close = source.open, source.close
        self.run = lambda emit: source.run(KeySink(emit, wants, pushes=pushes))
