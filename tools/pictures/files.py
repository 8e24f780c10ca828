"""Makes every generated file of the docs, and compares them with those on disk."""

import io
import tempfile
from pathlib import Path

from PIL import Image, ImageSequence

from monogfx.demo import make_app
from monogfx.hal import load_panel
from monogfx.testing import drive
from monogfx.viewers.picture import photograph
from tools.pictures.exhibits import PANELS, State, shoot
from tools.pictures.faces import face_pictures
from tools.pictures.menus import first_example, make_files
from tools.pictures.page import image_path, make_page, sections
from tools.pictures.products import product_pictures
from tools.pictures.sheet import make_sheet

# A paragraph for each chapter: Live, Setup, Dialogs and Drawing.
_TOUR = """
    wait:0.9 ok wait:1.7 right wait:1.3 right wait:0.8 back wait:0.3

    down wait:0.3 ok wait:0.5 down wait:0.3 ok wait:0.3 up wait:0.2 up wait:0.4 ok wait:0.3
    down wait:0.2 down wait:0.2 down wait:0.3 ok wait:0.5 ok wait:0.4 down wait:0.15
    down wait:0.15 right wait:0.3 ok wait:0.6 hold:back wait:0.3

    down wait:0.3 ok wait:0.4 ok wait:0.7 right wait:0.4 ok wait:2.1 back wait:0.25

    down wait:0.2 down wait:0.2 down wait:0.4 ok wait:2 right wait:0.8 right wait:1.2
"""


async def make_all() -> dict[str, bytes]:
    """The content of each file, by its path under docs/."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "music")
        make_files(root)
        gallery = sections(root)
        files = {"gallery.md": make_page(gallery).encode()}
        for section in gallery:
            for exhibit in section.exhibits:
                files[image_path(exhibit)] = _png(await make_sheet(exhibit))
        files |= {name: _png(image) for name, image in face_pictures().items()}
        files |= {name: _png(image) for name, image in (await product_pictures()).items()}
        glass = await shoot(State("The first example", first_example), PANELS[0])
        files["images/tutorial-menu.png"] = _png(photograph(glass, load_panel(PANELS[0]), scale=4))
        files["images/demo.gif"] = await _record_demo(Path(scratch, "demo.gif"))
    return files


def find_stale(files: dict[str, bytes], docs: Path) -> dict[str, str]:
    """What is wrong with each file under `docs` that is not as in `files`."""
    stale = {}
    for name, content in files.items():
        path = docs / name
        if not path.is_file():
            stale[name] = "is missing"
        elif _meaning(name, path.read_bytes()) != _meaning(name, content):
            stale[name] = "has changed"
    for path in sorted(docs.glob("images/gallery/*.png")):
        if (name := path.relative_to(docs).as_posix()) not in files:
            stale[name] = "is left over"
    return stale


def _meaning(name: str, content: bytes) -> object:
    """What a reader gets. The bytes differ with the version of zlib, and with line ends."""
    if name.endswith(".md"):
        return content.splitlines()
    try:
        with Image.open(io.BytesIO(content)) as image:
            return [
                (frame.size, frame.info.get("duration"), frame.convert("RGB").tobytes())
                for frame in ImageSequence.Iterator(image)
            ]
    except OSError:
        return None


def _png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.convert("P", palette=Image.Palette.ADAPTIVE, colors=16).save(buffer, "PNG", optimize=True)
    return buffer.getvalue()


async def _record_demo(path: Path) -> bytes:
    async with drive(make_app(), record=path, reinit_every=0) as ui:
        await ui.press(_TOUR)
    if ui.errors:
        raise ui.errors[0]
    return path.read_bytes()
