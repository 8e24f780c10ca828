import pytest

from monogfx.fonts import load_font, missing


@pytest.fixture
def font(monkeypatch):
    monkeypatch.setattr(missing, "_reported", set())
    # The shared fonts remember what other tests drew.
    return load_font().with_fallback()


def test_a_missing_character_is_logged_once_with_the_cure(font, caplog):
    for each in (font, font, load_font("bold").with_fallback()):
        each.render("a 设置")
        each.measure("置")
    (message,) = caplog.messages
    assert "regular lacks U+8BBE U+7F6E," in message
    assert "fallback" in message


def test_what_is_drawn_in_some_other_way_is_not_logged(font, caplog):
    font.render("e\u0301 и\u0306 α\u0301 \u1ebd \t\u2003\u200d\ufe0f\x1b[0m\0\udc80")
    assert caplog.messages == []


def test_endless_missing_characters_stop_being_logged(font, caplog):
    for code in range(0x4E00, 0x5000):
        font.render(chr(code))
    assert len(caplog.messages) == len(missing._reported) == missing.MOST_LOGGED
    assert caplog.messages[-1].endswith("further missing characters are not logged")
