"""What a user gets: whole apps beside luma, shapes beside Pillow, and start-up.

python -m benchmarks.apps [--json | --update PAGE] [--quick]
                          [--only PART] [--panel NAME] [--app NAME]
"""

import argparse
import json
import re
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, median, quantiles
from typing import Any, NamedTuple

from benchmarks import beside_luma, beside_pillow, report, response
from benchmarks.app_scenes import APPS
from benchmarks.beside_luma import SETUPS
from monogfx import Size

PARTS = ("apps", "shapes", "start-up", "response")
_SHAPE_SIZES = (Size(128, 64), Size(256, 128))


class Effort(NamedTuple):
    """How much is measured: turns of each side, what a turn holds, and the response's samples."""

    turns: int
    frames: int
    shapes: int
    presses: int
    idle_seconds: float


_FULL, _QUICK = Effort(7, 20, 300, 300, 15.5), Effort(1, 2, 5, 3, 0.05)


async def measure(
    effort: Effort, parts: Sequence[str], panels: Sequence[str], apps: Sequence[str]
) -> dict[str, Any]:
    """The figures of each part, as `--json` prints them."""
    results: dict[str, Any] = {}
    if "apps" in parts:
        results["apps"] = {panel: {} for panel in panels}
        for panel, figures in results["apps"].items():
            for name in apps:
                figures[name] = await beside_luma.measure(panel, name, effort.turns, effort.frames)
    if "shapes" in parts:
        results["shapes"] = {
            f"{size.width} × {size.height}": beside_pillow.measure(
                size, effort.turns, effort.shapes
            )
            for size in _SHAPE_SIZES
        }
    if "start-up" in parts:
        results["start-up"] = response.start_up(2 * effort.turns - 1)
    if "response" in parts:
        keys = [1000 * seconds for seconds in await response.key_times(effort.presses)]
        results["response"] = {
            "key_ms": round(median(keys), 2),
            "slow_key_ms": round(quantiles(keys, n=100, method="inclusive")[98], 2),
            "idle_percent": round(100 * await response.idle_share(effort.idle_seconds), 3),
        }
    return results


def tables(results: dict[str, Any]) -> dict[str, str]:
    """Each part as Markdown, and a line on the machine."""
    makers = {"apps": _apps, "shapes": _shapes, "start-up": _start_up, "response": _response}
    text = {part: makers[part](figures) for part, figures in results.items()}
    others = ("pillow", "luma.lcd", "luma.oled") if "apps" in results else ("pillow",)
    return text | {"machine": report.machine(*others)}


def _apps(panels: dict[str, Any]) -> str:
    """A table of each app's CPU share, and one of the mean frame on each panel."""

    def shares(name: str) -> list[str]:
        return [name, *(f"{apps[name]['share']:.2f}" for apps in panels.values())]

    def mean_frame(panel: str) -> list[str]:
        def both(key: str, form: str) -> str:
            apps = panels[panel].values()
            ours, luma = (fmean(app[side + key] for app in apps) for side in ("", "luma_"))
            return f"{ours:{form}} ({luma:{form}})"

        cells = both("cpu_us", ",.0f"), both("bytes", ",.0f"), both("glass_ms", ".1f")
        return [SETUPS[panel].title, *cells]

    titles, names = [SETUPS[panel].title for panel in panels], next(iter(panels.values()))
    header = ["Mean frame", "CPU, µs", "Bytes", "To the glass, ms"]
    by_app = report.table(["CPU share", *titles], map(shares, names))
    return f"{by_app}\n\n{report.table(header, map(mean_frame, panels))}"


def _shapes(sizes: dict[str, Any]) -> str:
    def row(name: str) -> list[str]:
        figures = [shapes[name] for shapes in sizes.values()]
        return [name, *(f"{each['cpu_us']:.1f} ({each['ratio']:.1f}×)" for each in figures)]

    header = ["Shape", *(f"On {size}, µs" for size in sizes)]
    return report.table(header, map(row, beside_pillow.SHAPES))


def _start_up(programs: dict[str, Any]) -> str:
    rows = ([name, f"{one['cpu_ms']:.0f}", f"{one['ratio']:.2f}"] for name, one in programs.items())
    return report.table(["Process", "CPU, ms", "Ratio"], rows)


def _response(figures: dict[str, float]) -> str:
    return (
        f"A key's frame reaches the transport after {figures['key_ms']:.1f} ms at the median, and "
        f"{figures['slow_key_ms']:.1f} ms at the 99th percentile. "
        f"An idle menu takes {figures['idle_percent']:.2f} % of a core."
    )


def updated(page: str, parts: dict[str, str]) -> str:
    """`page` with each part's text between its `<!-- part -->` and the next `<!-- end -->`."""

    def block(found: re.Match[str]) -> str:
        name = found[1]
        return f"<!-- {name} -->\n{parts[name]}\n<!-- end -->" if name in parts else found[0]

    return re.sub(r"<!-- ([\w-]+) -->\n.*?<!-- end -->", block, page, flags=re.DOTALL)


def main(arguments: Sequence[str] | None = None) -> None:
    """Print the tables of docs/performance.md, or JSON."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON in place of tables")
    output.add_argument("--update", type=Path, metavar="PAGE", help="put the tables in PAGE too")
    parser.add_argument("--quick", action="store_true", help="too few frames for true times")
    for option, choices in (("--only", PARTS), ("--panel", SETUPS), ("--app", APPS)):
        parser.add_argument(option, action="append", choices=choices, help="may be repeated")
    options = parser.parse_args(arguments)
    if options.update and not options.update.is_file():
        parser.error(f"{options.update} is not a file; give docs/performance.md")
    chosen = options.only or PARTS, options.panel or list(SETUPS), options.app or list(APPS)
    results = report.run(lambda: measure(_QUICK if options.quick else _FULL, *chosen))
    if options.json:
        print(json.dumps(results, indent=2))
        return
    parts = tables(results)
    print(*parts.values(), sep="\n\n")
    if options.update:
        options.update.write_text(updated(options.update.read_text("utf-8"), parts), "utf-8")


if __name__ == "__main__":
    main()
