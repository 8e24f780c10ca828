"""`monogfx doctor`: why a panel stays blank."""

import math
import sys
import time
from collections.abc import Iterable
from dataclasses import replace

import click

from monogfx.bitmap import Bitmap
from monogfx.bringup import drive, pictures
from monogfx.bringup.checks import Diagnosis, Verdict, examine, survey
from monogfx.bringup.target import bench_for, load_target
from monogfx.cli.bringing_up import exit_on_signals, target_options
from monogfx.config.file import Config
from monogfx.errors import ConfigError, MonogfxError, printable
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import DEFAULT_PANEL, load_panel

_COLOURS = {Verdict.OK: "green", Verdict.NOTE: "yellow", Verdict.FAIL: "red"}


@click.command()
@target_options
@click.option("--all-on", is_flag=True, help="Drive every pixel, which no wrong offset can hide.")
@click.option("--sweep", is_flag=True, help="Show squares at rising contrast, up to max_voltage.")
@click.option(
    "--seconds",
    type=click.FloatRange(0, 3600),
    help="How long each picture stays.  [default: 5 all on, 1 in the sweep]",
)
def command(
    device: str | None,
    panel: str | None,
    config: str | None,
    all_on: bool,
    sweep: bool,
    seconds: float | None,
) -> None:
    """Find out why a panel stays blank.

    Checks the configuration, device nodes, permissions, busy lines, libusb, FTDI adapters and
    I2C addresses, and says the cure for each fault. The status is 1 if something stands in the way.
    """
    if seconds is not None and math.isnan(seconds):
        raise click.UsageError("--seconds takes a number from 0 to 3600")
    try:
        target = load_target(device, panel, config)
    except MonogfxError as error:
        _report([Diagnosis(Verdict.FAIL, str(error)), *survey()])
        raise
    _report(examine(target))
    if all_on or sweep:
        _show(target, all_on, sweep, seconds)


def _report(findings: Iterable[Diagnosis]) -> None:
    """Print the findings as they come. If one fails, the command then ends."""
    failures = []
    for finding in findings:
        label = click.style(f"{finding.verdict.value:<5}", fg=_COLOURS[finding.verdict])
        click.echo(f"{label} {printable(finding.text)}")
        if finding.verdict is Verdict.FAIL:
            failures.append(finding)
    if failures and sys.stdout.isatty():
        sys.exit(1)
    if failures:
        # The report has gone elsewhere, so the cause is said on standard error too.
        raise MonogfxError(failures[0].text)


def _show(target: Config, all_on: bool, sweep: bool, seconds: float | None) -> None:
    if target.device is None:
        raise ConfigError("there is no device to show it on; give --device, or run `monogfx setup`")
    panel = target.panel or load_panel(DEFAULT_PANEL)
    if target.contrast is not None:
        panel = replace(panel, contrast=target.contrast)
    if sweep and not (panel.is_oled or family_of(panel).sets_voltage):
        raise ConfigError("this panel's drive voltage comes from outside; sweep it at that supply")
    with exit_on_signals(), bench_for(target, target.device, panel).opened() as bench:
        if all_on:
            shown = drive.within_limit(panel)
            click.echo(f"\nEvery pixel is now on: {drive.summary(shown)}.")
            bench.show(shown, Bitmap(*panel.size), all_on=True)
            time.sleep(5 if seconds is None else seconds)
        if sweep:
            click.echo("\nWatch for a chequerboard, and stop with Ctrl-C once it is clear.")
            for shown in drive.sweep(panel):
                click.echo(_drive_settings(shown))
                bench.show(shown, pictures.squares(panel.size))
                time.sleep(1 if seconds is None else seconds)
    click.echo(
        "\nIf the glass changed, the wiring works, and `monogfx setup` finds the rest. "
        "If it never did, see docs/troubleshooting.md."
    )


def _drive_settings(panel: Panel) -> str:
    volts = "" if panel.is_oled else f"{panel.voltage():5.2f} V   "
    ratio = f"ratio = {panel.ratio}  " if family_of(panel).ratios else ""
    return f"{volts}{ratio}contrast = {panel.contrast}"
