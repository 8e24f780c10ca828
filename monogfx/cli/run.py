"""`monogfx run`: a Python file's `app`, or a menu written in TOML."""

import sys
from pathlib import Path
from typing import Any

import click

from monogfx.cli.loading import UserCodeError, load_app
from monogfx.cli.options import display_options
from monogfx.cli.showing import run_app


@click.command("run")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--reload", is_flag=True, help="Show each change to FILE as soon as it is saved.")
@display_options
def command(file: Path, reload: bool, **options: Any) -> None:
    """Run a .py file's `app`, or a .toml menu."""
    if reload:
        if options["keys"] is not None:
            raise click.UsageError("--keys exits after its script, and --reload stays; use one")
        from monogfx.cli.reload.loop import run_reloading

        return run_reloading(file, options)
    try:
        app = load_app(file)
    except UserCodeError as error:
        click.echo(error.traceback, err=True, nl=False)
        sys.exit(1)
    return run_app(app, options)
