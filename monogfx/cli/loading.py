"""Finds the app in a user's file."""

import codecs
import linecache
import sys
import traceback
import types
from pathlib import Path

from monogfx.app import App
from monogfx.errors import ConfigError
from monogfx.files import decode_text, read_bytes

# Not the file's own name, which could hide a library's: think of a menu called time.py.
MODULE_NAME = "__monogfx_app__"
_LIMIT = 16 * 2**20


class UserCodeError(Exception):
    """The user's file raised an error. `traceback` starts in that file."""

    def __init__(self, error: Exception) -> None:
        super().__init__(f"{type(error).__name__}: {error}")
        ours = error.__traceback__
        self.traceback = "".join(
            traceback.format_exception(type(error), error, ours.tb_next if ours else None)
        )


def load_app(path: Path) -> App:
    """A TOML menu, or the `app` of a Python file, which runs as a script but for its name."""
    if path.suffix.lower() == ".toml":
        from monogfx.menufile import load_menu

        return load_menu(path)
    content = read_bytes(path, limit=_LIMIT)
    # Python itself knows coding lines and UTF-8's mark, but not the UTF-16 of Windows editors.
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or 0 in content[:2]
    source = decode_text(content, str(path)) if wide else content
    module = types.ModuleType(MODULE_NAME)
    module.__file__ = name = str(path.absolute())
    if isinstance(source, str):
        linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.insert(0, folder)
    sys.modules[MODULE_NAME] = module
    sys.argv = [str(path)]
    try:
        exec(compile(source, name, "exec", dont_inherit=True), module.__dict__)
    except Exception as error:
        raise UserCodeError(error) from None
    if not hasattr(module, "app"):
        raise ConfigError(f"{path} has no `app`; add `app = App(...)` at the top level")
    app = module.app
    if not isinstance(app, App):
        raise ConfigError(f"{path}: `app` is a {type(app).__name__}; make it `app = App(...)`")
    return app
