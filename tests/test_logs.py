from monogfx.logs import get_logger


def test_a_log_line_cannot_drive_a_terminal_or_forge_another_line(caplog):
    get_logger("monogfx.example").warning("%s is 100%% wrong", "\x1b[2J\nERROR caf\udce9 %s Ж")
    assert caplog.messages == [r"\x1b[2J\nERROR caf\udce9 %s Ж is 100% wrong"]


def test_a_traceback_keeps_its_lines_and_escapes_the_rest(caplog):
    get_logger().error("failed", exc_info=ValueError("\x1b]0;title\x07"))
    assert caplog.text.endswith("failed\n" + r"ValueError: \x1b]0;title\x07" + "\n")
