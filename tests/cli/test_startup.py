import json
import os
import subprocess
import sys

import pytest

PROBE = """
import atexit, gc, json, os, sys

class Spy:
    def find_spec(self, name, *rest):
        if name == "numpy":
            seen["at import"] = os.environ.get("OPENBLAS_NUM_THREADS")

def report():
    seen.update(after=os.environ.get("OPENBLAS_NUM_THREADS"), gc=gc.isenabled())
    print(json.dumps({**seen, "modules": list(sys.modules)}))

seen = {}
sys.meta_path.insert(0, Spy())
atexit.register(report)
from monogfx.cli import main
main()
"""
APP = "from monogfx import App, widgets\napp = App(widgets.Label('x'))"


def started(folder, command, **environment):
    (folder / "app.py").write_text(APP)
    (folder / "menu.toml").write_text('[[items]]\nlabel = "Row"\ncommand = ["true"]')
    (folder / "empty.toml").touch()
    plain = {name: value for name, value in os.environ.items() if "NUM_THREADS" not in name}
    arguments = [sys.executable, "-c", PROBE, *command.split(), "--device", "emulator"]
    output = subprocess.check_output(arguments, cwd=folder, env=plain | environment, text=True)
    return json.loads(output)


@pytest.mark.parametrize(
    ("command", "chosen", "threads"),
    [
        ("text hi", None, "1"),
        ("text hi", "2", "2"),
        ("run menu.toml --keys ok", None, "1"),
        ("run app.py --config empty.toml --keys ok", None, None),
    ],
)
def test_blas_gets_threads_only_for_the_users_code_or_by_the_users_choice(
    tmp_path, command, chosen, threads
):
    seen = started(tmp_path, command, **({"OPENBLAS_NUM_THREADS": chosen} if chosen else {}))
    assert (seen["at import"], seen["after"], seen["gc"]) == (threads, chosen, True)


def test_a_line_of_text_imports_no_widget_and_no_heavy_package(tmp_path):
    modules = started(tmp_path, "text hi")["modules"]
    unused = ("monogfx.widgets", "monogfx.app", "monogfx.testing", "PIL", "tomlkit", "trio")
    assert "monogfx.display" in modules
    assert [name for name in modules if name.startswith(unused)] == []
