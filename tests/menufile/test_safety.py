import json
import os
import shlex
import sys
from pathlib import Path

import anyio
import pytest

from monogfx import ConfigError, load_menu
from monogfx.menufile.process import run_process
from tests.menufile.machine import Machine, running

NASTY = "$(touch a); `touch b` ' \" {name} $HOME *"


def menu(command, value="x", stdin=""):
    return f"""
        [[items]]
        label = "Go"
        command = {json.dumps(command)}
        input = {json.dumps(stdin)}
        [[items]]
        label = "Name"
        type = "text"
        name = "name"
        value = {json.dumps(value)}
    """


@pytest.mark.parametrize(
    "line",
    [
        "{name}",
        "sh -c 'echo {name}'",
        "/bin/bash -lc {name}",
        "bash -euo pipefail -c 'echo {name}'",
        "bash -c -- 'echo {name}'",
        "sh {name}",
        "sudo -u pi env A=1 sh -c 'echo {name}'",
        "sudo -u node sh -c {name}",
        "sudo -i echo {name}",
        "env -S 'echo {name}'",
        "su pi -c 'echo {name}'",
        "ssh host echo {name}",
        "flock lock -c {name}",
        "python3.11 -c 'print(\"{name}\")'",
        "python3 -c{name}",
        "perl -e 1 -e {name}",
        "awk -F : {name}",
        "sed s/a/b/ -e {name}",
        "CMD.EXE /c echo {name}",
    ],
)
def test_a_value_in_the_place_of_code_is_refused_when_the_file_is_read(tmp_path, line):
    (path := tmp_path / "menu.toml").write_text(menu(shlex.split(line)))
    with pytest.raises(ConfigError, match=r"'Go': .*(run \{name\} as code|cannot be the program)"):
        load_menu(path)


@pytest.mark.parametrize("command", [["sh"], ["sudo", "bash", "-s", "x"], ["python3", "-"]])
def test_a_value_is_refused_as_the_input_of_a_shell(tmp_path, command):
    (path := tmp_path / "menu.toml").write_text(menu(command, stdin="echo {name}"))
    with pytest.raises(ConfigError, match="as code"):
        load_menu(path)


@pytest.mark.parametrize(
    "line",
    [
        "sh -c 'echo \"$1\" ${name}' sh {name}",
        "python3 -u set.py -c {name}",
        "sudo systemctl {name} ssh",
        "ping -c {name}",
    ],
)
async def test_a_value_after_the_code_is_data(tmp_path, line):
    command = shlex.split(line)
    async with running(tmp_path, menu(command, NASTY), machine := Machine()) as ui:
        await ui.press("ok")
    assert machine.calls == [[NASTY if word == "{name}" else word for word in command]]


async def test_a_real_shell_gets_the_text_whole_and_runs_none_of_it(tmp_path):
    command = ["sh", "-c", 'printf %s "$1" > argument; cat > input', "sh", "{name}"]
    async with running(tmp_path, menu(command, NASTY, "{{name}}={name}"), None) as ui:
        await ui.press("ok")
    assert (tmp_path / "argument").read_text() == NASTY
    assert (tmp_path / "input").read_text() == "{name}=" + NASTY
    assert sorted(os.listdir(tmp_path)) == ["argument", "input", "menu.toml"]


@pytest.mark.parametrize(
    ("arguments", "runs"), [(["{name}"], False), (["--", "{name}"], True), (["--x={name}"], True)]
)
async def test_typed_text_cannot_become_an_option(tmp_path, arguments, runs):
    async with running(tmp_path, menu(["rm", *arguments], "-rf"), machine := Machine()) as ui:
        await ui.press("ok")
        assert ("option" in ui.text(), bool(machine.calls)) == (not runs, runs)


def alive(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().split()[2] != "Z"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_cancelling_ends_a_command_and_a_child_that_ignores_sigterm(tmp_path, backend):
    script = "(trap '' TERM; exec sleep 60) & echo $$ $! > next; mv next pids; wait"

    async def main():
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(lambda: run_process(["sh", "-c", script], "", folder=tmp_path))
            while not (tmp_path / "pids").exists():
                await anyio.sleep(0.01)
            tasks.cancel_scope.cancel()
        with anyio.fail_after(30):
            while any(map(alive, (tmp_path / "pids").read_text().split())):
                await anyio.sleep(0.01)

    anyio.run(main, backend=backend)


async def test_a_daemon_that_a_command_starts_is_not_waited_for_or_ended(tmp_path):
    done = await run_process(["sh", "-c", "sleep 60 & echo $!"], "", folder=tmp_path)
    # Signalling fails if it is gone.
    os.kill(int(done.stdout), 9)
    assert done.returncode == 0


async def test_output_is_kept_up_to_a_limit_and_may_be_any_bytes(tmp_path):
    script = r"printf '\377' >&2; head -c 5000000 /dev/zero"
    done = await run_process(["sh", "-c", script], "unread" * 100_000, folder=tmp_path)
    assert (done.returncode, len(done.stdout), done.stderr) == (0, 65536, "\udcff")


async def test_a_password_that_a_failing_command_quotes_is_hidden(tmp_path, caplog):
    text = """items = [
      {label = "Join", command = ["join"], input = "{key}"},
      {label = "Key", type = "password", name = "key", value = "hunter2"},
    ]"""
    async with running(tmp_path, text, Machine(join=(1, "", "bad key hunter2"))) as ui:
        await ui.press("ok")
        assert "bad key ••••" in ui.text()
    assert "bad key ••••" in caplog.text
    assert "hunter" not in caplog.text
