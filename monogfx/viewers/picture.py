"""Pictures of the emulated glass: exact ones, and ones that look like the module."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from monogfx.errors import ArgumentError, ConfigError
from monogfx.files import PathLike, check_saveable, save

if TYPE_CHECKING:
    from PIL import Image

    from monogfx.bitmap import Bitmap
    from monogfx.hal.panel import Panel

Colour = tuple[int, int, int]

SUFFIXES = (".png", ".pbm", ".txt")
MAX_SCALE = 32
# In pixels of the glass: the clear border around the dots, and the frame around that.
_MARGIN = 3
_BEZEL = 1
_BEZEL_COLOUR = (38, 40, 44)
# A photograph has few colours, so that it is a small PNG and an exact GIF.
_GROUND, _SHADOW, _IDLE, _IDLE_SHADOW, _GAP, _DRIVEN, _FRAME = range(7)
# How far each but the frame is from the glass's colour to a driven pixel's.
_LCD_STRENGTHS = (0, 0.11, 0.045, 0.15, 0.68, 1)
_OLED_STRENGTHS = (0, 0.13, 0, 0, 0.4, 1)


def upright(glass: Bitmap, rotation: int) -> Bitmap:
    """The glass turned so that a picture drawn at this clockwise `rotation` reads upright."""
    return glass.rotated(-rotation) if rotation else glass


def panel_colours(panel: Panel, backlight: float = 1.0) -> tuple[Colour, Colour]:
    """The colours of the bare glass and of a driven pixel, at this backlight level.

    On an OLED the level is that of the pixels' own light.
    """
    if not 0 <= backlight <= 1:
        raise ArgumentError(f"backlight must be from 0 to 1, not {backlight!r}")
    if panel.is_oled:
        # The current is linear, and a screen's values are not.
        usual, levels = ("#040506", "#dff3ff"), (1.0, max(backlight, 0.02) ** (1 / 2.2))
    else:
        usual = ("#1636c8", "#eef4ff") if panel.negative else ("#c3d0b4", "#1a241f")
        # Positive glass still reflects the room's light; negative glass has little but its own.
        ambient = 0.22 if panel.negative else 0.62
        levels = (ambient + (1 - ambient) * backlight,) * 2

    def lit(colour: str, level: float) -> Colour:
        red, green, blue = (round(part * level) for part in bytes.fromhex(colour[1:]))
        return red, green, blue

    ground, driven = panel.background or usual[0], panel.foreground or usual[1]
    return lit(ground, levels[0]), lit(driven, levels[1])


def photograph(
    glass: Bitmap, panel: Panel, *, scale: int = 6, backlight: float = 1.0
) -> Image.Image:
    """An RGB image of the module: its colours, gaps between the dots, a margin and a frame."""
    from PIL import Image

    if not isinstance(scale, int) or not 1 <= scale <= MAX_SCALE:
        raise ArgumentError(f"scale must be a whole number from 1 to {MAX_SCALE}, not {scale!r}")
    driven = glass.to_array().repeat(scale, axis=0).repeat(scale, axis=1)
    gap = -(-scale // 8) if scale >= 3 else 0
    in_dot = np.arange(scale) < scale - gap
    dots = np.outer(np.tile(in_dot, glass.height), np.tile(in_dot, glass.width))

    shades = np.pad(np.where(dots, _IDLE, _GROUND).astype(np.uint8), _MARGIN * scale)
    edge, (height, width) = _MARGIN * scale, driven.shape
    if not panel.negative and (drop := scale // 3):
        # Dark dots cast a shadow on the reflector behind them.
        behind = shades[edge + drop : edge + drop + height, edge + drop : edge + drop + width]
        behind[driven] += _SHADOW
    if panel.is_oled and (reach := scale // 3):
        # Lit dots glow a little in the cover glass.
        halo = np.zeros(shades.shape, np.bool_)
        for y in range(edge - reach, edge + reach + 1, reach):
            for x in range(edge - reach, edge + reach + 1, reach):
                halo[y : y + height, x : x + width] |= driven
        shades[halo] = _SHADOW
    shades[edge : edge + height, edge : edge + width][driven] = np.where(dots, _DRIVEN, _GAP)[
        driven
    ]
    shades = np.pad(shades, _BEZEL * scale, constant_values=_FRAME)

    ground, ink = np.array(panel_colours(panel, backlight))
    strengths = np.array(_OLED_STRENGTHS if panel.is_oled else _LCD_STRENGTHS)
    palette = np.vstack([ground + np.outer(strengths, ink - ground), _BEZEL_COLOUR])
    image = Image.fromarray(shades)
    image.putpalette(palette.round().astype(np.uint8).tobytes())
    return image.convert("RGB")


def check_screenshot_path(path: PathLike) -> None:
    """Refuse a screenshot that could not be saved, before the run that leads up to it."""
    if Path(path).suffix.lower() not in SUFFIXES:
        raise ConfigError(f"{path}: a screenshot's name must end in .png, .pbm or .txt")
    check_saveable(path, "screenshot")


def save_screenshot(path: PathLike, glass: Bitmap, panel: Panel, *, backlight: float = 1.0) -> None:
    """Save `glass` by the file's suffix: .pbm and .txt cell for pixel, .png as a photograph."""
    check_screenshot_path(path)
    suffix = Path(path).suffix.lower()
    if suffix == ".png":
        buffer = io.BytesIO()
        photograph(glass, panel, backlight=backlight).save(buffer, "PNG")
        content = buffer.getvalue()
    elif suffix == ".pbm":
        content = _plain_pbm(glass).encode()
    else:
        content = (glass.to_text() + "\n").encode()
    save(path, content)


def _plain_pbm(glass: Bitmap) -> str:
    rows = glass.to_text().replace("#", "1").replace(".", "0").split()
    # The format allows no line over 70 characters.
    lines = [row[start : start + 64] for row in rows for start in range(0, len(row), 64)]
    return "\n".join(["P1", f"{glass.width} {glass.height}", *lines, ""])
