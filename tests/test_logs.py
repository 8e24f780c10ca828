import re
from pathlib import Path

from monogfx.logs import get_logger

ROOT = Path(__file__).parent.parent


def test_every_module_gets_its_logger_from_one_place():
    folders = ("monogfx", "hal", "fonts", "widgets")
    sources = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    direct = re.compile(r'getLogger\((?!"(?!monogfx))')
    assert [path.name for path in sources if direct.search(path.read_text("utf-8"))] == ["logs.py"]


def test_a_log_line_cannot_drive_a_terminal_or_forge_another_line(caplog):
    get_logger("monogfx.example").warning("%s is 100%% wrong", "\x1b[2J\nERROR caf\udce9 %s Ж")
    assert caplog.messages == [r"\x1b[2J\nERROR caf\udce9 %s Ж is 100% wrong"]


def test_a_traceback_keeps_its_lines_and_escapes_the_rest(caplog):
    get_logger().error("failed", exc_info=ValueError("\x1b]0;title\x07"))
    assert caplog.text.endswith("failed\n" + r"ValueError: \x1b]0;title\x07" + "\n")
