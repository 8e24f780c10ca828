"""Panels from the presets and from users' TOML files."""

import functools
import os
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import Any

from monogfx.errors import ArgumentError, ConfigError, printable, suggest
from monogfx.files import PathLike, on_disk
from monogfx.hal.families import controller_name, family_class, family_of
from monogfx.hal.panel import Panel, foreign_key_error
from monogfx.hal.panel_keys import DEFAULTS, FIELD_KINDS, PanelKeys
from monogfx.tables import TomlTable, read_table

DEFAULT_PANEL = "st7567-128x64"
MAX_BASES = 16
PANEL_KEYS = {**FIELD_KINDS, "voltage": float, "based_on": str}
_REQUIRED = ("controller", "width", "height")
# `Panel` takes these values for "not given", which a file says by leaving the key out.
_UNSET = {
    **dict.fromkeys(("duty", "bias", "ratio", "split", "frame_rate", "pump_volts"), 0),
    **dict.fromkeys(("second_seg", "mode", "line_inversion", "clock", "precharge", "vcomh"), -1),
}
# What a file keeps of a base that has a controller of another family. The rest is in that
# controller's units, and could overdrive this one.
_GLASS_KEYS = frozenset(
    {"width", "height", "first_seg", "seg_reversed", "first_com", "com_reversed"}
    | {"com_interleaved", "negative", "background", "foreground", "product"}
)

_Values = dict[str, Any]


def load_panel(panel: "Panel | PathLike", *, folder: PathLike = ".") -> Panel:
    """The preset of this name, or the panel in this TOML file, looked for from `folder`."""
    if isinstance(panel, Panel):
        return panel
    if not isinstance(panel, str | os.PathLike):
        raise ArgumentError(f"a panel is a preset's name, a TOML file or a Panel, not {panel!r}")
    return Panel(**_find(panel, Path(folder), ()))


def panel_from_table(table: TomlTable, *, folder: PathLike = ".") -> Panel:
    """The panel that a table describes. A file in `based_on` is looked for from `folder`."""
    return Panel(**_resolve(table, Path(folder), ()))


def presets() -> Mapping[str, Panel]:
    """Every preset, by name."""
    return MappingProxyType({name: load_panel(name) for name in _preset_texts()})


@functools.cache
def _preset_texts() -> Mapping[str, str]:
    """Each preset's table, unparsed: a program needs one, and parsing all would slow its start."""
    _, *tables = Path(__file__).with_name("presets.toml").read_text("utf-8").split("\n[")
    return {name.strip('"'): text for name, _, text in (t.partition("]\n") for t in tables)}


@functools.cache
def _preset_values(name: str) -> _Values:
    return tomllib.loads(_preset_texts()[name])


def _find(reference: PathLike, folder: Path, chain: tuple[str, ...]) -> _Values:
    """The values of a preset or file. `chain` holds the files that are waiting for it."""
    text = os.fspath(reference)
    name = text.strip().lower()
    if isinstance(reference, str) and name in _preset_texts():
        return {**_preset_values(name), "name": name}
    if any(unicodedata.category(character) == "Cc" for character in text):
        raise ConfigError(f"unknown panel '{printable(text)}'; `monogfx panels` lists the presets")
    path = folder / os.path.expanduser(on_disk(text))
    bare = isinstance(reference, str) and not name.endswith(".toml") and not os.path.dirname(text)
    if bare and not os.path.isfile(path):
        nearest = suggest(text, _preset_texts())
        raise ConfigError(f"unknown panel {text!r}; {nearest} (`monogfx panels` lists them all)")
    real = os.path.realpath(path)
    if real in chain:
        raise ConfigError(f"{path} is based on itself; end the chain at a preset or a whole panel")
    if len(chain) > MAX_BASES:
        raise ConfigError(f"{path}: based_on goes past the limit of {MAX_BASES} files")
    table = read_table(path)
    if "panel" in table and isinstance(table.values["panel"], dict):
        table = table.table("panel")
    return {"name": path.stem, **_resolve(table, path.parent, (*chain, real))}


def _resolve(table: TomlTable, folder: Path, chain: tuple[str, ...]) -> _Values:
    """A table's values on top of its base's, checked, and with `voltage` turned into settings."""
    table.allow(PANEL_KEYS)
    own: _Values = {key: table.need(key, PANEL_KEYS[key]) for key in table.values}
    for key, unset in _UNSET.items():
        if own.get(key) == unset:
            raise table.error(f"{key} cannot be {unset}; leave it out to get the default")
    values: _Values = {}
    if "based_on" in own:
        try:
            values = _inherit(_find(own.pop("based_on"), folder, chain), own)
        except ConfigError as cause:
            raise table.error(f"based_on: {cause}") from None
    values |= own
    for key in _REQUIRED:
        if key not in values:
            raise table.error(f"{key!r} is missing; add it, or name a preset with based_on")
    try:
        family = family_class(values["controller"])
        for key, value in own.items():
            # A switch that is off and a single chip are true of any panel.
            neutral = value is False or (key, value) == ("chips", 1)
            if key not in family.keys and key != "voltage" and not neutral:
                raise foreign_key_error(key, controller_name(values["controller"]) or "")
        if "voltage" in values:
            if "contrast" in own:
                raise table.error("voltage and contrast both set the drive voltage; remove one")
            volts = values.pop("voltage")
            # The gentlest drive, so that only the wanted voltage can be refused.
            values |= {"contrast": DEFAULTS["contrast"], **family.gentlest}
            values |= {"ratio": own["ratio"]} if "ratio" in own else {}
            tuned = Panel(**values).with_voltage(volts, keep_ratio="ratio" in own)
            values |= {"ratio": tuned.ratio, "contrast": tuned.contrast}
        Panel(**values)
    except ArgumentError as cause:
        raise table.error(str(cause)) from None
    return values


def _inherit(base: _Values, own: _Values) -> _Values:
    """The values of a base that still hold once `own` is laid over it."""
    dropped = set()
    was = family_class(base["controller"])
    controller = controller_name((base | own)["controller"])
    if controller and (family := family_class(controller)) is not was:
        dropped |= base.keys() - (_GLASS_KEYS & family.keys)
    elif "duty" in own and was.duty_is_strapped:
        # The biases depend on the duty. These keys are not checked yet, so they make no `Panel`.
        unchecked = PanelKeys(controller=base["controller"], width=1, height=1, duty=own["duty"])
        if base.get("bias") not in family_of(unchecked).biases:
            dropped |= {"bias"}
    if "negative" in own and own["negative"] != base.get("negative", False):
        dropped |= {"background", "foreground"}
    if "controller" in own and own["controller"].upper() != base["controller"].upper():
        dropped |= {"static_indicator"}
    if own.get("chips") == 1:
        dropped |= {"split", "second_seg"}
    if own:
        dropped |= {"name"}
    return {key: value for key, value in base.items() if key not in dropped}
