"""`python -m tools.pictures [--check]`."""

import logging
from pathlib import Path

import anyio
import click

from tools.pictures.files import find_stale, make_all


@click.command()
@click.option("--check", is_flag=True, help="Write nothing, and fail if a file is stale.")
@click.option(
    "--docs",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path(__file__).parents[2] / "docs",
    help="The folder of the pages.  [default: docs]",
)
def main(check: bool, docs: Path) -> None:
    """Bring the gallery and the other generated pictures up to date."""
    # Some states show a failure on purpose.
    logging.getLogger("monogfx").setLevel(logging.CRITICAL)
    files = anyio.run(make_all)
    stale = find_stale(files, docs)
    for name, problem in stale.items():
        path = docs / name
        if check:
            click.echo(f"{path} {problem}", err=True)
        elif name in files:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files[name])
            click.echo(f"wrote {path}")
        else:
            path.unlink()
            click.echo(f"removed {path}")
    if check and stale:
        raise click.ClickException("the pictures are stale; run `python -m tools.pictures`")


if __name__ == "__main__":
    main()
