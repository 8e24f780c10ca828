import os
import threading

import pytest

from monogfx import App
from monogfx.widgets import Action, FilePicker, Menu
from tests.widgets.menu_bench import lines, shown


@pytest.fixture
def root(tmp_path):
    (tmp_path / "root" / "Songs").mkdir(parents=True)
    (tmp_path / "root-too").mkdir()
    for name in ("root/b10.MP3", "root/B2.mp3", "root/.hidden", "root/Songs/c.txt", "root-too/x"):
        (tmp_path / name).touch()
    return (tmp_path / "root").resolve()


async def test_folders_come_first_and_numbers_count(root):
    picked = []
    async with shown(FilePicker("Files", root, picked.append)) as ui:
        assert lines(ui) == ["Files", "Songs", "B2.mp3", "b10.MP3"]
        await ui.press("ok ok")
        assert (lines(ui), picked) == (["Songs", "c.txt"], [root / "Songs" / "c.txt"])
        await ui.press("back back back")
        assert lines(ui)[0] == "Files"


async def test_suffixes_narrow_the_files_in_any_letter_case(root):
    async with shown(FilePicker("Files", root, print, suffixes="mp3")) as ui:
        assert lines(ui)[2:] == ["B2.mp3", "b10.MP3"]
        await ui.press("ok")
        assert lines(ui) == ["Songs", "No files"]


async def test_going_up_returns_to_the_same_place(root):
    for number in range(20):
        (root / f"Folder {number}").mkdir()
    async with shown(FilePicker("Files", root, print)) as ui:
        await ui.press("down " * 9)
        before = ui.bitmap()
        await ui.press("ok back")
        assert ui.bitmap() == before


async def test_links_that_lead_out_or_nowhere_are_not_listed(root):
    links = {"up": "..", "twin": "../root-too", "out": "../root-too/x", "loop": "loop"}
    for name, target in {**links, "broken": "nothing", "inside": "Songs/c.txt"}.items():
        (root / name).symlink_to(target)
    os.mkfifo(root / "pipe")
    async with shown(FilePicker("Files", root, print), theme="compact") as ui:
        assert lines(ui)[1:] == ["Songs", "B2.mp3", "b10.MP3", "inside"]


async def test_what_becomes_a_link_after_it_was_listed_is_refused(root):
    picked = []
    async with shown(FilePicker("Files", root, picked.append), errors=2) as ui:
        (root / "B2.mp3").unlink()
        (root / "B2.mp3").symlink_to("../root-too/x")
        (root / "Songs").rename(root / "Moved")
        (root / "Songs").symlink_to("../root-too")
        await ui.press("down ok ok up ok")
        assert "leads out" in " ".join(lines(ui))
    assert not picked


@pytest.mark.parametrize("name", [b"\xff\xfe.txt", b"two\nlines", b"\x1b[2J", b"9" * 255, b" "])
async def test_an_odd_name_shows_on_one_line_and_is_picked_exactly(tmp_path, name):
    path = tmp_path.resolve() / os.fsdecode(name)
    path.touch()
    picked = []
    async with shown(FilePicker("Files", tmp_path, picked.append)) as ui:
        await ui.press("ok")
        assert len(lines(ui)) <= 2
        assert all(map(str.isprintable, lines(ui)))
    assert picked == [path]


async def test_a_missing_root_is_shown_and_can_be_tried_again(tmp_path):
    async with shown(FilePicker("Files", tmp_path / "card", print), errors=1) as ui:
        assert "No such file" in ui.text()
        (tmp_path / "card").mkdir()
        await ui.press("ok")
        assert lines(ui) == ["Files", "No files"]


async def test_the_disk_is_read_off_the_event_loop(root, monkeypatch):
    threads, scandir = [], os.scandir
    monkeypatch.setattr(
        os, "scandir", lambda path: (threads.append(threading.get_ident()), scandir(path))[1]
    )
    async with shown(FilePicker("Files", root, print)):
        assert threads
        assert threading.get_ident() not in threads


async def test_choose_file_gives_the_path(root):
    answers = []

    async def ask():
        answers.append(await app.choose_file(root))

    app = App(Menu("Home", [Action("Open", ask)]))
    async with shown(app) as ui:
        await ui.press("ok down ok", "ok back")
    assert answers == [root / "B2.mp3", None]
