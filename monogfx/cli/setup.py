"""`monogfx setup`: from an unknown panel to a monogfx.toml."""

import sys
from pathlib import Path

import click

from monogfx.bringup.drive import summary
from monogfx.bringup.interview import Interview
from monogfx.bringup.questions import ask_device, ask_model
from monogfx.bringup.saving import check_writable, describe, save_setup
from monogfx.bringup.target import bench_for, load_target, with_found_address
from monogfx.cli.bringing_up import exit_on_signals, target_options
from monogfx.config.devices import make_transport
from monogfx.config.file import FILE_NAME
from monogfx.errors import ConfigError, printable


class _Terminal:
    def say(self, text: str) -> None:
        click.echo(f"\n{text}")

    def ask(self, question: str, default: str | None) -> str:
        try:
            suffix = " " if question.endswith("?") and default is None else ": "
            return str(click.prompt(f"\n{question}", default=default, prompt_suffix=suffix))
        except click.Abort:
            click.echo("\nSetup was stopped, and nothing was saved.", err=True)
            raise


@click.command()
@target_options
def command(device: str | None, panel: str | None, config: str | None) -> None:
    """Bring up an unknown panel, and write monogfx.toml.

    Shows test pictures and asks what you see. From that it works out the contrast, the mirroring,
    the offsets, and which controller an OLED really has. With --panel it starts from a preset
    that is nearly right.
    """
    if sys.stdin is None:
        raise ConfigError(
            "standard input is closed, and setup asks questions; run it in a terminal"
        )
    person = _Terminal()
    target = load_target(device, panel, config, new=True)
    path = target.path or Path(FILE_NAME)
    check_writable(path)
    spec = target.device
    if spec is None:
        spec = ask_device(person)
        target = load_target(spec, panel, config, new=True)
    model = ask_model(person, target.panel)
    spec = with_found_address(spec, model)
    # The emulator has the glass that was named, whatever the answers say about it.
    glass = target.panel if spec.emulated and target.panel else model
    with exit_on_signals(), bench_for(target, spec, glass).opened() as bench:
        found = Interview(person, bench).run(model)
    try:
        save_setup(path, spec.text, found)
    except ConfigError:
        person.say(f"This is what was found, to be put in by hand:\n{describe(spec.text, found)}")
        raise
    person.say(f"Saved in {printable(str(path))}: {summary(found)}.")
    # A look-alike of the controller that was named may need a slower clock.
    make_transport(spec, found)
    person.say("Now try `monogfx demo`.")
