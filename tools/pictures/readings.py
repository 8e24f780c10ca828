"""The widgets that show numbers and pictures."""

import math

import numpy as np
from PIL import Image

from monogfx import widgets as w
from tools.pictures.exhibits import Exhibit, State
from tools.pictures.screens import centred

_WAVE = [round(20 + 4 * math.sin(n / 7) + math.sin(n / 2), 1) for n in range(64)]
_BROKEN = [None if 24 <= n < 32 else value for n, value in enumerate(_WAVE)]
_WEEK = [3, 7, 5, 9, 12, 4, 8]


def _ball() -> Image.Image:
    y, x = np.mgrid[-48:48, -48:48]
    shade = np.clip(255 - ((x + 16) ** 2 + (y + 16) ** 2) // 16, 0, 255)
    return Image.fromarray(np.where(x**2 + y**2 < 46**2, shade, 255).astype(np.uint8))


def _gauge(value: float | None) -> w.Widget:
    return w.Gauge(value, unit="%", label="Load")


def _stacked() -> w.Widget:
    volts = w.BigNumber(12.5, "V", decimals=2, align="right")
    return w.Column([volts, w.BigNumber(1.25, "A", decimals=3, align="right")])


READINGS = [
    Exhibit(
        "BigNumber",
        [
            State("With a unit and a label", lambda: w.BigNumber(21.5, "°C", label="Inside")),
            State("A long number", lambda: w.BigNumber(-1234567.8, "kWh", decimals=1)),
            State("Aligned right", _stacked),
            State("No reading", lambda: w.BigNumber(None, "°C", label="Outside")),
        ],
    ),
    Exhibit(
        "Gauge",
        [
            State("In its range", lambda: _gauge(64)),
            State("At its max", lambda: _gauge(100)),
            State("No reading", lambda: _gauge(None)),
        ],
    ),
    Exhibit(
        "ProgressBar",
        [
            State("Labelled", lambda: centred(w.ProgressBar(0.4, label="Copy", percent=True))),
            State(
                "Empty, full, unknown", lambda: centred(*map(w.ProgressBar, (0, 1, None))), "wait:1"
            ),
        ],
    ),
    Exhibit("Spinner", [State("Plain, labelled", lambda: centred(w.Spinner(), w.Spinner("Wait")))]),
    Exhibit(
        "Sparkline",
        [
            State(
                "Plain, filled",
                lambda: centred(
                    w.Sparkline(_WAVE, history=64), w.Sparkline(_WAVE, history=64, fill=True)
                ),
            )
        ],
    ),
    Exhibit(
        "LineChart",
        [
            State("With axes", lambda: w.LineChart(_WAVE)),
            State("Filled, with a gap", lambda: w.LineChart(_BROKEN, fill=True, axes=False)),
            State("Empty", w.LineChart),
        ],
    ),
    Exhibit(
        "BarChart",
        [
            State("With labels", lambda: w.BarChart(_WEEK, labels=list("MTWTFSS"))),
            State("Signed", lambda: w.BarChart([value - 6 for value in _WEEK])),
            State("Empty", w.BarChart),
        ],
    ),
    Exhibit(
        "Picture",
        [
            State("Contained", lambda: w.Picture(_ball())),
            # Not "cover": scaling a part of a picture rounds differently between Pillow versions.
            State(
                "Its own size, ordered dither",
                lambda: w.Picture(_ball(), fit="none", dither="ordered"),
            ),
        ],
    ),
    Exhibit(
        "QRCode",
        [
            State("A short address", lambda: w.QRCode("http://192.168.1.20/")),
            State("Too much for the glass", lambda: w.QRCode("long " * 80)),
        ],
    ),
]
