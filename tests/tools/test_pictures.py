import inspect
import io
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from monogfx import widgets
from monogfx.app.dialogs import Dialogs
from tools.pictures.exhibits import PANELS, State, shoot
from tools.pictures.files import find_stale
from tools.pictures.page import sections

ROOT = Path(__file__).parents[2]
SHEET = "images/gallery/menu.png"


def encoded(*colours, kind="PNG", **options):
    first, *rest = (Image.new("RGB", (4, 4), colour) for colour in colours)
    buffer = io.BytesIO()
    first.save(buffer, kind, save_all=bool(rest), append_images=rest, **options)
    return buffer.getvalue()


def test_every_public_widget_and_dialog_has_a_picture(tmp_path):
    shown = {e.name for section in sections(tmp_path) for e in section.exhibits if e.states}
    public = {name for name in widgets.__all__ if hasattr(getattr(widgets, name), "draw")}
    asked = {f"App.{name}" for name, _ in inspect.getmembers(Dialogs) if name[0] != "_"}
    # A `Progress` is made only by `App.progress`, and `Item` is only a base.
    assert (public - {"Progress", "Item"}) | asked | {"App.toast"} <= shown


def test_the_pictures_in_the_docs_are_up_to_date():
    command = [sys.executable, "-m", "tools.pictures", "--check"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("name", "made", "on_disk", "problem"),
    [
        (SHEET, encoded("red"), encoded("red", compress_level=0), None),
        (SHEET, encoded("red"), encoded("blue"), "has changed"),
        (SHEET, encoded("red"), b"no picture", "has changed"),
        (SHEET, encoded("red"), None, "is missing"),
        (SHEET, None, encoded("red"), "is left over"),
        ("a.gif", encoded("red", "blue", kind="GIF"), encoded("red", kind="GIF"), "has changed"),
        ("gallery.md", b"a\nb\n", b"a\r\nb\r\n", None),
        ("gallery.md", b"a\nb\n", b"a\nc\n", "has changed"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_file_is_stale_by_what_it_shows_and_not_by_its_bytes(
    tmp_path, name, made, on_disk, problem
):
    if on_disk:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(on_disk)
    stale = find_stale({name: made} if made else {}, tmp_path)
    assert stale == ({name: problem} if problem else {})


async def test_a_widget_that_fails_by_accident_gets_no_picture():
    state = State("Broken", lambda: widgets.Menu("", lambda: 1 / 0))
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        await shoot(state, PANELS[0])
