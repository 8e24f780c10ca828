"""Ready boards: a name that stands for a device, a panel, inputs and a backlight."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple


class Board(NamedTuple):
    """A board's parts, written as they would be in monogfx.toml."""

    device: str
    panel: str
    inputs: tuple[Mapping[str, Any], ...]
    backlight: Mapping[str, Any]


def _gfx_hat() -> Board:
    from monogfx.hal import gfx_hat

    return Board(gfx_hat.DEVICE, gfx_hat.PANEL, ({"kind": "gfx-hat"},), {"kind": "gfx-hat"})


BOARDS: Mapping[str, Callable[[], Board]] = {"gfx-hat": _gfx_hat}
