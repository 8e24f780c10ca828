"""The manual's code runs, its files load, its flags exist and its links lead somewhere."""

import re
import shlex
import subprocess
import sys
import tomllib

import click
import pytest

from monogfx import load_menu
from monogfx.cli import cli
from monogfx.config.file import load_config
from monogfx.hal import load_panel
from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.mark.parametrize("page", pages_with("python"))
def test_the_python_of_a_page_runs(page, tmp_path):
    # With no terminal, `app.run()` prints one frame and returns.
    code = "\n".join(blocks(page, "python"))
    (tmp_path / "test_page.py").write_text(code)
    runs = [["test_page.py"]]
    if "def test_" in code:
        runs += [["-m", "pytest", "--update-glass"], ["-m", "pytest"]]
    for arguments in runs:
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert "Traceback" not in done.stderr, done.stderr


TYPED = """
from datetime import date
from decimal import Decimal
from typing import assert_type

from monogfx.widgets import Action, Choice, Item, Label, Menu, Number, Screen, Slider, Toggle
from monogfx.widgets import Date, IPAddress, Time

assert_type(Choice("Baud", {"Slow": 9600}).value, int)
assert_type(Choice("Mode", ["Auto", "Eco"]).value, str)
assert_type(Number("Count", 5).value, int)
assert_type(Number("Heat", 21.5).value, float)
assert_type(Slider("Heat", 20, step=0.5).value, float)
assert_type(Number("Price", Decimal("1.5")).value, Decimal)
screen = Screen(Label(lambda: 5))
rows = [Toggle("A"), Number("B", 1), Number("C", 1.5), Choice("D", ["x"]), Choice("E", [1])]
more = [Action("F", visible=lambda: True), Menu("G", rows)]
hinted: list[Item] = [*rows, *more]
Menu("All", more)
day = Date("Day")
day.value = "2030-03-04"
assert_type(day.value, date)
Time("At").value = "07:30"
IPAddress("Host").value = "10.0.0.7"
day.value = 5  # type: ignore[assignment]
Number("Count", 5).value = "five"  # type: ignore[assignment]
Toggle("Typo", onchange=print)  # type: ignore[call-arg]
"""


def test_the_python_of_the_manual_passes_a_strict_type_check(tmp_path):
    programs = {page.stem: "\n".join(blocks(page, "python")) for page in PAGES} | {"types": TYPED}
    for name, code in programs.items():
        (tmp_path / f"page_{name.replace('-', '_')}.py").write_text(code)
    # Tests need no annotations, also those that the manual shows.
    config = tmp_path / "mypy.ini"
    config.write_text(
        "[mypy]\nstrict = True\nfollow_imports = silent\n"
        "[mypy-page_testing]\ndisallow_untyped_defs = False\n"
        "[mypy-luma.*]\nignore_missing_imports = True\n"
    )
    command = [sys.executable, "-m", "mypy", "--config-file", config, *tmp_path.glob("*.py")]
    cache = ["--cache-dir", ROOT / ".mypy_cache" / "manual"]
    done = subprocess.run([*command, *cache], cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", pages_with("toml"))
def test_the_toml_of_a_page_loads(page, tmp_path):
    for text in blocks(page, "toml"):
        (path := tmp_path / "file.toml").write_text(text)
        keys = tomllib.loads(text).keys()
        if "items" in keys:
            assert load_menu(path)
        elif keys & {"based_on", "controller"}:
            assert load_panel(path).width
        else:
            assert load_config(path).device


def test_every_command_in_the_manual_exists_with_its_flags():
    text = "\n".join(page.read_text() for page in PAGES)
    lines = re.findall(r"(?:^|^ {4}|\| |`)monogfx ([a-z]+(?: [^`\n]*)?)(?:`|$)", text, re.MULTILINE)
    commands = [line for line in lines if "--" in line]
    assert len(commands) > 10
    for line in commands:
        command, words = cli, shlex.split(line, comments=True)
        while isinstance(command, click.Group):
            command = command.get_command(click.Context(command), words.pop(0))
        flags = {flag for p in command.params for flag in (*p.opts, *p.secondary_opts)}
        assert {word for word in words if re.match(r"--\w", word)} <= {*flags, "--help"}, line


def test_links_lead_somewhere_and_every_page_is_in_the_readme():
    for page in PAGES:
        prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", page.read_text(), flags=re.M | re.S)
        for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
            name, _, anchor = target.partition("#")
            path = page.parent / name if name else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
                assert anchor in slugs, f"{page.name}: {target}"
    assert [p.name for p in PAGES[1:] if f"docs/{p.name}" not in PAGES[0].read_text()] == []
