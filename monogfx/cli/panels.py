"""`monogfx panels`: the presets, or one panel in full."""

import json

import click

from monogfx.errors import printable
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel, presets
from monogfx.hal.tuning import file_values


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
        drive = "OLED" if preset.is_oled else f"{preset.voltage():.1f} V"
        click.echo(
            f"{click.style(name.ljust(width), bold=True)}  {size:<7}  {preset.controller:<7}  "
            f"{drive:>6}  {preset.product}"
        )
        click.echo(f"    source: {preset.source}")
        if preset.doubt:
            click.echo(f"    doubt: {preset.doubt}")


def _as_file(panel: Panel) -> str:
    drive = f"V0 is {panel.voltage():.2f} V, and the limit {panel.voltage_limit:.4g} V"
    lines = [f"# {printable(panel.name)}: {'an OLED' if panel.is_oled else drive}"]
    for key, value in file_values(panel).items():
        shown = printable(value) if isinstance(value, str) else value
        lines.append(f"{key} = {json.dumps(shown, ensure_ascii=False)}")
    return "\n".join(lines)
