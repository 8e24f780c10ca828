"""`monogfx demo`: the showcase."""

from typing import Any

import click

from monogfx.cli.options import display_options
from monogfx.cli.showing import run_app
from monogfx.demo import make_app


@click.command("demo")
@display_options
def command(**options: Any) -> None:
    """Tour every widget."""
    run_app(make_app(), options)
