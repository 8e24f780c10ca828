"""monogfx.toml: where it is looked for, and what it says."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from monogfx.config.boards import BOARDS
from monogfx.config.devices import DeviceSpec, parse_device
from monogfx.errors import ConfigError
from monogfx.files import PathLike, on_disk
from monogfx.hal.families import family_of
from monogfx.hal.panel_files import PANEL_KEYS, load_panel, panel_from_table
from monogfx.tables import TomlTable, read_table

if TYPE_CHECKING:
    from monogfx.hal.bus import Backlight, Input
    from monogfx.hal.panel import Panel

FILE_NAME = "monogfx.toml"
# The keys that are also keywords of `Display`.
DISPLAY_KEYS = (
    "rotation",
    "mirror",
    "invert",
    "contrast",
    "reinit_every",
    "max_fps",
    "on_exit",
    "pixel_shift",
)
_OPTIONS = (*DISPLAY_KEYS, "turn_keys")
_KEYS = ("device", "panel", *_OPTIONS, "inputs", "backlight")


class Config(NamedTuple):
    """A checked configuration. What is not given is None, and `path` is None without a file.

    `inputs` and `backlight` are built but not opened. `max_fps = 0` asks for no cap.
    """

    path: Path | None = None
    device: DeviceSpec | None = None
    panel: Panel | None = None
    rotation: int | None = None
    mirror: bool | None = None
    invert: bool | None = None
    contrast: int | None = None
    reinit_every: float | None = None
    max_fps: float | None = None
    on_exit: str | None = None
    inputs: tuple[Input, ...] = ()
    backlight: Backlight | None = None
    turn_keys: bool | None = None
    pixel_shift: bool | None = None


def search_paths() -> Iterator[Path]:
    """Where monogfx.toml is looked for: here, in the user's config directory, and in /etc."""
    yield Path(FILE_NAME)
    user = _user_folder()
    for folder in (user, user.parent, Path("/etc/monogfx"), Path("/etc")):
        yield folder / FILE_NAME


def _user_folder() -> Path:
    if sys.platform == "linux":
        # Importing platformdirs takes a twentieth of our start-up, which small boards notice.
        base = os.environ.get("XDG_CONFIG_HOME", "").strip()
        return Path(base if os.path.isabs(base) else os.path.expanduser("~/.config"), "monogfx")
    import platformdirs

    return platformdirs.user_config_path("monogfx", appauthor=False)


def find_config() -> Path | None:
    """The first of `search_paths` that is there. A broken link counts, and so gets reported."""
    return next((path for path in search_paths() if os.path.lexists(path)), None)


def load_config(path: PathLike | None = None, *, device: str | DeviceSpec | None = None) -> Config:
    """Read `path`, or else the first monogfx.toml that is found, if any. No pin is touched.

    `device` is one from an argument or the environment, which wins over the file's. Pass it
    here, and take everything from the result: a ready board such as `gfx-hat` brings its panel,
    inputs and backlight; an emulator standing in for the file's hardware drops that hardware's
    inputs and backlight; and pins are checked for clashes against the device really used.
    """
    found = find_config() if path is None else Path(on_disk(path))
    table = TomlTable({}, FILE_NAME) if found is None else read_table(found)
    return config_from_table(table, found, device=device)


def config_from_table(
    table: TomlTable, path: Path | None, *, device: str | DeviceSpec | None = None
) -> Config:
    """`load_config` for a file that has been parsed. Relative paths start from its folder."""
    _check_keys(table)
    folder = Path() if path is None else path.parent
    own = _device(table)
    used = own if device is None else parse_device(device)
    panel = _panel(table, folder)
    if used and used.board and (panel is None or (own and own.board != used.board)):
        panel = load_panel(BOARDS[used.board]().panel)
    elif panel is None and own and own.board:
        panel = load_panel(BOARDS[own.board]().panel)
    inputs, backlight = _accessories(table, folder, own, used)
    return Config(
        path=path,
        device=used,
        panel=panel,
        rotation=_rotation(table),
        mirror=table.get("mirror", bool, None),
        invert=table.get("invert", bool, None),
        contrast=_contrast(table, panel if "panel" in table else None),
        reinit_every=_amount(table, "reinit_every", "seconds, or 0 for never"),
        max_fps=_amount(table, "max_fps", "frames a second, or 0 for no cap"),
        on_exit=table.choose("on_exit", ("off", "keep")) if "on_exit" in table else None,
        inputs=inputs,
        backlight=backlight,
        pixel_shift=table.get("pixel_shift", bool, None),
        turn_keys=table.get("turn_keys", bool, None),
    )


def _check_keys(table: TomlTable) -> None:
    for key in table.values:
        if key in PANEL_KEYS and key not in _KEYS:
            raise table.error(f"unknown key {key!r}; it describes the glass, so put it in [panel]")
    table.allow(_KEYS)
    # In TOML, whatever follows a table's header belongs to that table.
    inner = [table.table(key) for key in ("panel", "backlight") if _is_table(table, key)]
    for part in inner + table.tables("inputs"):
        for key in part.values.keys() & {"device", "panel", *_OPTIONS} - {"contrast"}:
            raise part.error(f"unknown key {key!r}; move it to the top, above the first [table]")


def _is_table(table: TomlTable, key: str) -> bool:
    return isinstance(table.values.get(key), dict)


def _device(table: TomlTable) -> DeviceSpec | None:
    text = table.get("device", str, None)
    try:
        return None if text is None else parse_device(text)
    except ConfigError as error:
        raise table.error(str(error)) from None


def _panel(table: TomlTable, folder: Path) -> Panel | None:
    if "panel" not in table:
        return None
    if _is_table(table, "panel"):
        return panel_from_table(table.table("panel"), folder=folder)
    name = table.need("panel", str)
    try:
        return load_panel(name, folder=folder)
    except ConfigError as error:
        raise table.error(str(error)) from None


def _rotation(table: TomlTable) -> int | None:
    rotation = table.get("rotation", int, None)
    if rotation not in (None, 0, 90, 180, 270):
        raise table.error(f"rotation cannot be {rotation}; give 0, 90, 180 or 270")
    return rotation


def _contrast(table: TomlTable, panel: Panel | None) -> int | None:
    # Without a panel in the file, the limits are checked once one has been chosen.
    contrast = table.get("contrast", int, None)
    if contrast is not None and panel is not None:
        allowed = family_of(panel).contrasts
        if contrast not in allowed:
            raise table.error(f"contrast cannot be {contrast}; give {allowed[0]} to {allowed[-1]}")
    return contrast


def _amount(table: TomlTable, key: str, unit: str) -> float | None:
    amount = table.get(key, float, None)
    if amount is not None and amount < 0:
        raise table.error(f"{key} cannot be {amount:g}; give {unit}")
    return amount


def _accessories(
    table: TomlTable, folder: Path, own: DeviceSpec | None, used: DeviceSpec | None
) -> tuple[tuple[Input, ...], Backlight | None]:
    inputs = table.tables("inputs")
    backlight = table.table("backlight") if "backlight" in table else None
    if not (inputs or backlight or (used and used.board)):
        return (), None
    from monogfx.config.accessories import build_accessories

    if used and used.emulated and used != own and not (own and own.emulated):
        if own:
            # A mistake in the file should show on the desk too, and not first on the hardware.
            build_accessories(inputs, backlight, own, folder)
        return (), None
    return build_accessories(inputs, backlight, used, folder)
