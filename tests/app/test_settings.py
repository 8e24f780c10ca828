import errno
import os
import random
import subprocess
import sys
import time
import tomllib

import pytest

from monogfx import App, ArgumentError, ConfigError
from monogfx.app.lifetime import Lifetime
from monogfx.testing import drive
from monogfx.widgets import Choice, Label, Menu, Number, Toggle


@pytest.fixture
def path(tmp_path):
    return tmp_path / "settings.toml"


def make(path):
    rows = {
        "volume": Number("Volume", 5, min=0, max=10, save_as="volume"),
        "wifi": Toggle("Wi-Fi", False, save_as="wifi"),
        "mode": Choice("Mode", ["Auto", "Eco"], save_as="mode"),
    }
    menu = Menu("Home", [rows["volume"], Menu("Deep", [rows["wifi"], rows["mode"]])])
    return App(menu, settings=path), rows


def saved(path):
    return tomllib.loads(path.read_text())


async def test_a_value_is_written_on_commit_and_not_at_each_step(path):
    app, _ = make(path)
    async with drive(app) as ui:
        await ui.press("ok", "up", "up")
        assert not path.exists()
        await ui.press("ok")
        assert saved(path) == {"format": 1, "volume": 7}
        await ui.press("ok", "up", "back")
    assert saved(path) == {"format": 1, "volume": 7}
    assert path.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
async def test_rows_in_unopened_menus_are_restored_before_on_start(path, encoding):
    path.write_bytes('format = 1\r\nVolume = 9\r\nwifi = true\r\nmode = "Eco"\r\n'.encode(encoding))
    app, rows = make(path)
    seen = {}
    Lifetime.of(app).on_start = lambda: seen.update({name: row.value for name, row in rows.items()})
    async with drive(app):
        assert seen == {"volume": 9, "wifi": True, "mode": "Eco"}


async def test_unknown_keys_and_comments_are_kept(path):
    path.write_text("# mine\nformat = 1\nvolume = 1 # quiet\nfuture = [1]\n[table]\nx = 2\n")
    app, rows = make(path)
    async with drive(app) as ui:
        await ui.press("ok", "up", "ok")
        rows["wifi"].value = True
    assert saved(path) == {"format": 1, "volume": 2, "future": [1], "wifi": True, "table": {"x": 2}}
    assert "# mine" in path.read_text()
    assert "# quiet" in path.read_text()


async def test_a_value_that_no_longer_fits_is_ignored_but_not_lost(path, caplog):
    path.write_text('mode = "Turbo"\nwifi = "maybe"\n')
    app, rows = make(path)
    async with drive(app) as ui:
        await ui.press("ok", "up", "ok")
        assert (rows["mode"].value, rows["wifi"].value) == ("Auto", False)
    assert saved(path) == {"format": 1, "mode": "Turbo", "wifi": "maybe", "volume": 6}
    assert "mode is ignored" in caplog.text


async def test_each_damaged_file_is_set_aside_and_reported(path, caplog):
    damage = [b"volume = ", b"\xff\x00\xfe garbage", b"\0" * 64, b'format = "one"']
    for content in damage:
        path.write_bytes(content)
        app, _ = make(path)
        async with drive(app) as ui:
            assert "Damaged" in ui.text()
            await ui.press("ok", "up", "ok")
        assert saved(path)["volume"] == 6
    assert [p.read_bytes() for p in sorted(path.parent.glob("*.damaged-*"))] == damage
    assert "settings.toml.damaged-1" in caplog.text


async def test_a_newer_format_is_refused_by_name_and_left_alone(path):
    path.write_text("format = 2\n")
    with pytest.raises(ConfigError, match=r"settings\.toml: format 2 is newer"):
        await make(path)[0].serve("emulator")
    assert path.read_text() == "format = 2\n"


async def test_a_read_only_disk_does_not_stop_the_ui_and_nothing_is_forgotten(path, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.EROFS, "Read-only file system")

    app, rows = make(path)
    async with drive(app) as ui:
        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", refuse)
            await ui.press("ok", "up", "ok")
        assert "not saved" in ui.text()
        assert (rows["volume"].value, list(path.parent.iterdir())) == (6, [])
        await ui.press("down", "ok", "ok")
        assert saved(path) == {"format": 1, "volume": 6, "wifi": True}


async def test_a_damaged_file_that_cannot_be_moved_is_not_overwritten(path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError(errno.EACCES, "Permission denied")

    path.write_text("volume = ")
    monkeypatch.setattr(type(path), "rename", refuse)
    async with drive(make(path)[0]) as ui:
        await ui.press("ok", "up", "ok")
    assert path.read_text() == "volume = "


async def test_the_content_is_synced_before_the_rename_and_the_folder_after(path, monkeypatch):
    calls, replace = [], os.replace
    monkeypatch.setattr(os, "fsync", lambda fd: calls.append("sync"))
    monkeypatch.setattr(os, "replace", lambda *a: calls.append("rename") or replace(*a))
    async with drive(make(path)[0]) as ui:
        await ui.press("ok", "up", "ok")
    assert calls == ["sync", "rename", "sync"]


async def test_a_row_made_later_gets_its_value(path):
    path.write_text("late = true\n")
    app, _ = make(path)
    async with drive(app) as ui:
        for expected in (True, False):
            late = Toggle("Late", True, save_as="late")
            app.push(Menu("Later", [late]))
            await ui.settle()
            assert late.value is expected
            await ui.press("ok", "back")


@pytest.mark.parametrize("names", [("a", "A"), ("format", "b")])
async def test_a_name_that_is_taken_is_refused(path, names):
    app = App(Menu("Home", [Toggle(n, True, save_as=n) for n in names]), settings=path)
    with pytest.raises(ArgumentError, match="is taken"):
        await app.serve("emulator")


SAVER = """
import sys, anyio
from monogfx import App
from monogfx.app.lifetime import Lifetime
from monogfx.testing import drive
from monogfx.widgets import Menu, Number

async def main():
    count = Number("Count", 0, save_as="count")
    async with drive(App(Menu("", [count]), settings=sys.argv[1])) as ui:
        while True:
            await ui.press("ok", "up", "ok")
            print(count.value, flush=True)

anyio.run(main)
"""


async def test_the_settings_always_load_after_a_kill_during_saves(path):
    chance, note = random.Random(1), "x" * 20_000
    path.write_text(f'count = 0\nnote = "{note}"\n')
    for _ in range(8):
        with subprocess.Popen([sys.executable, "-c", SAVER, path], stdout=subprocess.PIPE) as saver:
            printed = saver.stdout.readline()
            time.sleep(chance.uniform(0, 0.05))
            saver.kill()
            last = int((printed + saver.stdout.read()).split()[-1])
        count = Number("Count", -1, save_as="count")
        async with drive(App(Menu("", [count]), settings=path)):
            assert count.value in (last, last + 1)
        assert saved(path)["note"] == note
        assert list(path.parent.iterdir()) == [path]


async def test_a_menu_that_is_pushed_later_can_have_its_values_at_start(path):
    path.write_text("target = 7")
    target, seen = Number("Target", 1, save_as="target"), []
    menu = Menu("Settings", [target])
    app = App(
        Label("Home"), settings=path, restore=[menu], on_start=lambda: seen.append(target.value)
    )
    async with drive(app) as ui:
        app.push(menu)
        await ui.press("ok up ok")
    assert (seen, saved(path)["target"]) == ([7], 8)


async def test_two_apps_that_save_at_once_keep_each_others_values(path):
    first, second = (App(Toggle(name, save_as=name), settings=path) for name in "ab")
    async with drive(first) as ui, drive(second):
        for value in [True, False, True]:
            first.press("ok")
            second.press("ok")
            await ui.settle()
            assert saved(path) == {"format": 1, "a": value, "b": value}
