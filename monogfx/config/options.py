"""Decides what to open: arguments first, then the environment, then monogfx.toml."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, TypedDict

from monogfx.config.devices import DeviceSpec, make_transport, parse_device
from monogfx.config.file import DISPLAY_KEYS, Config, load_config
from monogfx.display.picture_panel import PicturePanel
from monogfx.display.settings import checked_contrast, checked_flag
from monogfx.errors import ArgumentError, ConfigError, suggest
from monogfx.files import PathLike
from monogfx.hal.bus import Backlight, Input, Transport
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import DEFAULT_PANEL, load_panel

if TYPE_CHECKING:
    from monogfx.hal.emulator import Emulator
    from monogfx.viewers.web.address import Address

Device: TypeAlias = str | Transport


class DisplayOptions(TypedDict, total=False):
    """The keywords of `open_display`, `App.run` and `drive`. None means not given.

    `panel` is a preset's name, a panel file or a `Panel`. `config` is a file to read in place of
    monogfx.toml. `rotation`, `mirror`, `invert`, `contrast`, `reinit_every`, `max_fps` (0 for no
    cap), `on_exit`, `pixel_shift` and `backlight` are those of `Display`. `inputs` are added to
    the file's, and with `turn_keys` their arrows turn with the picture. `trace`, `screenshot`
    and `record` are files for the bus traffic, the last picture and a GIF. `remote` also shows
    the display in a browser: it is True, a port or "HOST:PORT".
    """

    panel: PathLike | Panel | None
    config: PathLike | None
    rotation: int | None
    mirror: bool | None
    invert: bool | None
    contrast: int | None
    reinit_every: float | None
    max_fps: float | None
    on_exit: Literal["off", "keep"] | None
    pixel_shift: bool | None
    inputs: Sequence[Input] | None
    turn_keys: bool | None
    backlight: Backlight | None
    trace: PathLike | None
    screenshot: PathLike | None
    record: PathLike | None
    remote: bool | int | str | None


class DisplayChoice(NamedTuple):
    """What is to be opened. None of it is open yet.

    `spec` is None for a transport given as an object. `settings` are keywords for `Display`.
    `address` is where to serve the browser's page, or None.
    """

    spec: DeviceSpec | None
    transport: Transport
    emulator: Emulator | None
    panel: Panel
    inputs: Sequence[Input]
    backlight: Backlight | None
    settings: dict[str, Any]
    address: Address | None
    turn_keys: bool

    @property
    def kind(self) -> str | None:
        return self.spec.kind if self.spec else None


def choose(device: Device | None, options: DisplayOptions, *, alone: bool = False) -> DisplayChoice:
    """Check and combine the sources. With `alone`, only the arguments count."""
    for name in options.keys() - DisplayOptions.__annotations__.keys():
        raise ArgumentError(
            f"unknown option {name!r}; {suggest(name, DisplayOptions.__annotations__)}"
        )
    environment = {} if alone else os.environ
    if device is None:
        device = environment.get("MONOGFX_DEVICE") or None
    if hasattr(device, "bounding_box"):
        raise ArgumentError("a luma device has to be wrapped; pass monogfx.luma.output(device)")
    if not (device is None or isinstance(device, str) or hasattr(device, "write")):
        raise ArgumentError(f"a device is a spec such as 'emulator' or a transport, not {device!r}")
    text, own = (device, None) if isinstance(device, str) else (None, device)
    path = options.get("config") or (os.devnull if alone else None)
    own_panel = getattr(own, "panel", None)
    takes_pictures = isinstance(own_panel, PicturePanel)
    # The file's inputs and backlight belong to the file's device, and not to the caller's own.
    # A luma device cannot be named there, so it gets them if the file names no device.
    config = load_config(path, device=text if own is None or takes_pictures else "emulator")
    if takes_pictures and config.device is not None:
        config = config._replace(inputs=(), backlight=None)
    spec = (config.device or parse_device("terminal")) if own is None else None
    emulator = _as_emulator(own)
    named = options.get("panel")
    own_light = None
    if takes_pictures:
        _check_for_pictures(options)
        named, own_light = own_panel, getattr(own, "backlight", None)
    elif emulator is not None:
        named = named or emulator.panel
    elif named is None:
        named = environment.get("MONOGFX_PANEL") or config.panel
    if named is None and not (spec and spec.emulated):
        raise ConfigError(
            "real hardware needs a named panel; give --panel NAME (see `monogfx panels`), "
            "or run `monogfx setup`"
        )
    panel = load_panel(DEFAULT_PANEL if named is None else named)
    transport = make_transport(spec or "", panel) if own is None else own

    turn_keys = options.get("turn_keys")
    backlight = options.get("backlight") or config.backlight or own_light
    if backlight is None and spec and spec.kind == "web":
        from monogfx.viewers.watched import EmulatedBacklight

        backlight = EmulatedBacklight()
    return DisplayChoice(
        spec,
        transport,
        emulator or (_as_emulator(transport) if spec and spec.emulated else None),
        panel,
        [*config.inputs, *(options.get("inputs") or ())],
        backlight,
        _display_keywords(config, options, panel),
        _page_address(spec, options.get("remote")),
        checked_flag("turn_keys", bool(config.turn_keys) if turn_keys is None else turn_keys),
    )


def _display_keywords(config: Config, options: Mapping[str, Any], panel: Panel) -> dict[str, Any]:
    keywords = {
        name: value
        for name in DISPLAY_KEYS
        for value in (getattr(config, name), options.get(name))
        if value is not None
    }
    if keywords.get("max_fps") == 0:
        keywords["max_fps"] = None
    if config.contrast is not None and options.get("contrast") is None:
        try:
            checked_contrast(config.contrast, panel)
        except ArgumentError as error:
            raise ConfigError(f"{config.path}: {error}") from None
    return keywords


def _check_for_pictures(options: Mapping[str, object]) -> None:
    for name in ("panel", "trace", "remote"):
        if options.get(name) is not None and options[name] is not False:
            raise ArgumentError(
                f"{name} does not apply to a luma device, since luma drives its chip; leave it out"
            )


def _page_address(spec: DeviceSpec | None, remote: object) -> Address | None:
    web = spec.parameters if spec and spec.kind == "web" else None
    if web is None and (remote is None or remote is False):
        return None
    from monogfx.viewers.web.address import make_address, parse_address

    if remote is None or isinstance(remote, bool):
        return make_address((web or {}).get("host"), (web or {}).get("port"))
    if not isinstance(remote, int | str):
        raise ArgumentError(f"remote is True, a port or 'HOST:PORT', not {remote!r:.40}")
    return make_address(None, remote) if isinstance(remote, int) else parse_address(remote)


def _as_emulator(transport: Transport | None) -> Emulator | None:
    # If the module is not loaded there is no emulator, and we save the time of importing it.
    if transport is None or "monogfx.hal.emulator" not in sys.modules:
        return None
    from monogfx.hal.emulator import Emulator

    return transport if isinstance(transport, Emulator) else None
