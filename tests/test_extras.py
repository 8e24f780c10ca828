import subprocess
import sys

import pytest

from monogfx.extras import explain_missing_blas

# The real numpy runs, and fails where the system's loader would make it fail.
WITHOUT_OPENBLAS = """
import sys
class Loader:
    def find_spec(self, name, path, target=None):
        if name.endswith("._multiarray_umath"):
            raise ImportError(
                "libopenblas.so.0: cannot open shared object file: No such file or directory"
            )
sys.meta_path.insert(0, Loader())
"""


def errors_of(program):
    command = [sys.executable, "-c", WITHOUT_OPENBLAS + program]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 1
    return done.stderr.splitlines()


@pytest.mark.parametrize("command", ["demo", "doctor"])
def test_a_command_explains_a_missing_openblas_in_one_line(command):
    [line] = errors_of(f"from monogfx.cli import main; main([{command!r}])")
    assert line.endswith("run `sudo apt install libopenblas0`")


@pytest.mark.parametrize(
    "program",
    [
        "from monogfx import App",
        "from monogfx.widgets import Menu",
        "from monogfx.fonts import load_font",
        "from monogfx.blocking import open_display",
        "from monogfx.testing import drive",
    ],
)
def test_a_program_gets_that_line_in_place_of_numpys_advice(program):
    lines = errors_of(program)
    assert lines[-1].endswith("run `sudo apt install libopenblas0`")
    assert "IMPORTANT" not in str(lines)


def test_any_other_import_error_stays_as_it_is():
    with pytest.raises(ModuleNotFoundError, match="no_such_module"), explain_missing_blas():
        __import__("no_such_module")
