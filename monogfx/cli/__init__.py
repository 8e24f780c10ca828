"""The `monogfx` command. Each subcommand is a module of this package that defines `command`."""

import contextlib
import functools
import importlib
import sys
from typing import NoReturn

import click

from monogfx.cli.startup import quick_imports
from monogfx.cli.streams import guarded_output
from monogfx.errors import MonogfxError, printable, suggest
from monogfx.extras import explain_missing_blas

_COMMANDS = ("demo", "run", "text", "image", "serve", "replay", "panels", "font", "setup", "doctor")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            raise click.UsageError(f"unknown command {cmd_name!r}; {suggest(cmd_name, _COMMANDS)}")
        # `main` passes `quick_imports` as the context's object.
        with ctx.obj() if ctx.obj else contextlib.nullcontext():
            command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="monogfx")
def cli() -> None:
    """Menus and graphics on small monochrome displays. Start with `monogfx demo`."""


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run the command line, with every expected error as one line on standard error."""
    # With `arguments`, we are called by another program, whose process is not ours to tune.
    tuning = functools.partial(quick_imports, sys.argv[1:]) if arguments is None else None
    try:
        with guarded_output(), explain_missing_blas():
            status = cli.main(
                arguments,
                prog_name="monogfx",
                standalone_mode=False,
                obj=tuning,
            )
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(error.exit_code)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except MonogfxError as error:
        _fail(str(error), 1)
    except click.Abort:
        sys.exit(130)
    sys.exit(status if isinstance(status, int) else 0)


def _fail(message: str, status: int) -> NoReturn:
    click.echo(f"monogfx: {printable(message)}", err=True)
    sys.exit(status)
