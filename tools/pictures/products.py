"""The pictures of docs/examples.md: each of the five products in use."""

import importlib.util
import os
import random
import tempfile
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

from PIL import Image

from monogfx import App
from tools.pictures.exhibits import Exhibit, State
from tools.pictures.sheet import make_sheet

_EXAMPLES = Path(__file__).parents[2] / "examples"
_UNIFONT = Path("/usr/share/unifont/unifont.hex")
_NEED_UNIFONT = {"music_player", "wall_panel"}
_CHINESE = "In Chinese"
# For each example, captions and the keys that lead there.
_SCENES = {
    "printer": {
        "The status screen": "ok ok ok wait:100",
        "The menu in a pause": "ok ok ok ok ok",
        "A jog": "ok down ok down down ok up up up",
    },
    "music_player": {
        "Playing": "wait:47",
        "The volume overlay": "right wait:12 f2",
        "The playlist": "back down",
    },
    "launcher": {"The carousel": "", "The grid": "ok right", "Locked": "up ok"},
    "wall_panel": {
        "Values from MQTT": "",
        _CHINESE: "",
        "An alarm": "ok down ok",
        "The PIN": "ok down ok ok 1 2",
        "The screensaver": "wait:61",
    },
    "power_supply": {
        "Output on": "f1",
        "Editing a digit": "f1 down ok right up",
        "Presets": "f2 down",
    },
}


async def product_pictures() -> dict[str, Image.Image]:
    """Each picture, by its path under docs/. Those that need Unifont are left out without it."""
    pictures = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name, scenes in _SCENES.items():
            if name in _NEED_UNIFONT and not _UNIFONT.exists():
                print(f"the picture of {name}.py is left as it is, because {_UNIFONT} is missing")
                continue
            states = [
                State(caption, partial(_load, name, caption == _CHINESE, scratch), keys)
                for caption, keys in scenes.items()
            ]
            pictures[f"images/examples/{name}.png"] = await make_sheet(Exhibit(name, states))
    return pictures


def _load(name: str, in_chinese: bool, scratch: str) -> App:
    """A new app, with no broker, none of the user's settings, and a fixed time and chance."""
    spec = importlib.util.spec_from_file_location(name, _EXAMPLES / f"{name}.py")
    assert spec is not None
    assert spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    folder = Path(tempfile.mkdtemp(dir=scratch))
    with (
        mock.patch.dict(os.environ, MQTT="", PANEL_LANGUAGE="zh" if in_chinese else "de"),
        mock.patch("platformdirs.user_config_path", return_value=folder),
    ):
        spec.loader.exec_module(module)
    vars(module).update(random=random.Random(1), time=SimpleNamespace(strftime=lambda _: "09:41"))
    app: App = module.app
    return app
