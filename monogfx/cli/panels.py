"""`monogfx panels`: the presets, or one panel in full."""

import json

import click

from monogfx.errors import printable
from monogfx.hal.panel import FIELD_KINDS, Panel
from monogfx.hal.panel_files import load_panel, presets

# With these values a key says nothing, and some of them a file may not even give.
_NOT_IN_USE = {"split": 0, "second_seg": -1, "fixed_ratio": 0.0}


@click.command("panels")
@click.argument("panel", required=False)
def command(panel: str | None) -> None:
    """List the presets, with where each one's figures come from.

    With PANEL, a preset or a file, check it and print all its keys as a panel file.
    """
    if panel is not None:
        # TOML is UTF-8, whatever the locale.
        click.echo(_as_file(load_panel(panel)).encode())
        return
    everything = presets()
    width = max(map(len, everything))
    for name, preset in everything.items():
        size = f"{preset.width}x{preset.height}"
        click.echo(
            f"{click.style(name.ljust(width), bold=True)}  {size:<6}  {preset.controller:<7}  "
            f"{preset.voltage():4.1f} V  {preset.product}"
        )
        click.echo(f"    source: {preset.source}")
        if preset.doubt:
            click.echo(f"    doubt: {preset.doubt}")


def _as_file(panel: Panel) -> str:
    lines = [
        f"# {printable(panel.name)}: V0 is {panel.voltage():.2f} V, "
        f"and the limit {panel.voltage_limit:.4g} V"
    ]
    for key in FIELD_KINDS:
        value = getattr(panel, key)
        if key != "name" and value != _NOT_IN_USE.get(key, ""):
            shown = printable(value) if isinstance(value, str) else value
            lines.append(f"{key} = {json.dumps(shown, ensure_ascii=False)}")
    return "\n".join(lines)
