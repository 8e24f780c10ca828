"""The gallery's sections, and its page."""

from pathlib import Path
from typing import NamedTuple

from tools.pictures.dialogs import dialogs
from tools.pictures.exhibits import Exhibit
from tools.pictures.menus import menus
from tools.pictures.readings import READINGS
from tools.pictures.rows import ROWS
from tools.pictures.screens import CONTROLS, LAYOUT

_OPENING = """\
# Gallery

Every widget and dialog in its states, as the emulated glass shows it on 128 × 64, 132 × 32 and \
42 × 65. The three pictures of a state come from the same code.

`python -m tools.pictures` writes this page and its pictures, and `--check` names those that are \
stale.
"""


class Section(NamedTuple):
    """Some exhibits, and the page of the manual that describes them."""

    title: str
    manual: str
    exhibits: list[Exhibit]


def sections(root: Path) -> list[Section]:
    """All that the gallery shows. The file pickers list `root`."""
    return [
        Section("Menus", "menus.md", menus(root)),
        Section("Menu rows", "menus.md", ROWS),
        Section("Dialogs", "dialogs.md", dialogs(root)),
        Section("Layout", "screens.md", LAYOUT),
        Section("Text and controls", "screens.md", CONTROLS),
        Section("Readings and pictures", "screens.md", READINGS),
    ]


def image_path(exhibit: Exhibit) -> str:
    """Where its picture goes, from the page's folder."""
    return f"images/gallery/{exhibit.name.lower().replace('.', '-').replace('_', '-')}.png"


def make_page(gallery: list[Section]) -> str:
    """The Markdown, with an index."""
    lines = [_OPENING, "| Section | Pictures | Manual |", "|---|---|---|"]
    for title, manual, exhibits in gallery:
        links = ", ".join(f"[{e.name}](#{e.name.lower().replace('.', '')})" for e in exhibits)
        lines.append(f"| {title} | {links} | [{manual}]({manual}) |")
    for title, _, exhibits in gallery:
        lines += ["", f"## {title}"]
        for exhibit in exhibits:
            states = "; ".join(state.caption.lower() for state in exhibit.states)
            picture = f"![{exhibit.name}: {states}]({image_path(exhibit)})"
            lines += ["", f"### {exhibit.name}", "", picture]
    return "\n".join([*lines, ""])
