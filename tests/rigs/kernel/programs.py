"""Programs that the kernel tests run inside the guest, chosen by the first argument."""

import json
import os
import sys
import time
from pathlib import Path

import anyio

from monogfx.config.devices import make_transport
from monogfx.display import Display
from monogfx.hal.linux.gpio_inputs import GpioEncoder
from monogfx.hal.linux.spidev import SpidevTransport
from monogfx.hal.panel_files import load_panel
from tests.rigs.kernel.pictures import noise


def tell_board(*commands):
    Path("/dev/testboard").write_text("".join(f"{command}\n" for command in commands))


async def checkpoint(name):
    """Stop until the test has looked at the glass."""
    Path(name).touch()
    while not Path(f"{name}.seen").exists():
        await anyio.sleep(0.02)


def display(select, panel, **options):
    transport = SpidevTransport(0, select, a0=24, reset=25)
    return Display(transport, load_panel(panel), max_fps=None, **options)


async def two_panels(panel):
    async def draw(screen, last):
        for seed in range(last + 20, last - 1, -2):
            await screen.show(noise(seed))

    async with display(0, panel, on_exit="keep") as first:
        await first.show(noise(9))
        async with display(1, panel) as second:
            async with anyio.create_task_group() as group:
                group.start_soon(draw, first, 0)
                group.start_soon(draw, second, 1)
            await checkpoint("drawn")
            tell_board("fail 3")
            await second.show(noise(2))
            assert not second.connected
            tell_board("mend")
            while not second.connected:
                await anyio.sleep(0.02)
            await second.flush()
            await checkpoint("reconnected")


async def failing_bus(panel, rounds):
    def resources():
        return [len(os.listdir(f"/proc/self/{kind}")) for kind in ("fd", "task")]

    async with display(0, panel, on_exit="keep") as screen:
        await screen.show(noise(0))
        before, outages = resources(), 0
        for number in range(int(rounds)):
            tell_board(f"fail {1 + number % 14:x}")  # a frame is 16 transfers
            await screen.show(noise(2 * number + 1))
            outages += not screen.connected
            await screen.show(noise(2 * number + 2))
            tell_board("mend")
            while not screen.connected:
                await anyio.sleep(0.01)
            await screen.flush()
        print(json.dumps({"before": before, "after": resources(), "outages": outages}))


async def read_back(panel, device):
    panel = load_panel(panel)
    transport = make_transport(device, panel)
    async with Display(transport, panel, reinit_every=0.5, on_exit="keep") as screen:
        await screen.show(noise(0))
        await checkpoint("sound")
        before = screen.upsets
        await checkpoint("scrambled")
        print(before, screen.upsets)


async def stalled_encoder(detents):
    """The knob turns, with bounce, while the event loop is not running."""
    encoder, events = GpioEncoder(5, 6), []
    tell_board("drive 60 60")
    encoder.open()
    previous = 0x60
    for levels in [0x40, 0x00, 0x20, 0x60] * int(detents):
        for bounce in (levels, previous, levels):
            tell_board(f"drive 60 {bounce:x}")
        previous = levels
    async with anyio.create_task_group() as group:
        group.start_soon(encoder.run, events.append)
        await anyio.sleep(0.5)
        await anyio.wait_all_tasks_blocked()
        group.cancel_scope.cancel()
    encoder.close()
    print(*(event.key for event in events))


async def keypad(name):
    """A uinput device that comes, goes one row down by `name`, "key" or "dial", and goes."""
    import evdev
    from evdev import ecodes

    abilities = {
        ecodes.EV_KEY: [ecodes.KEY_DOWN, ecodes.KEY_ENTER],
        ecodes.EV_REL: [ecodes.REL_DIAL],
    }
    with evdev.UInput(abilities, name="Rig keypad") as device:
        await checkpoint(f"{name}-plugged")
        while not opened_by_another(device.device.path):
            time.sleep(0.05)
        time.sleep(0.5)  # the reader's choice of clock empties its queue
        if name == "dial":
            device.write(ecodes.EV_REL, ecodes.REL_DIAL, 1)
        else:
            device.write(ecodes.EV_KEY, ecodes.KEY_DOWN, 1)
            device.write(ecodes.EV_KEY, ecodes.KEY_DOWN, 0)
        device.syn()
        await checkpoint(f"{name}-used")


def opened_by_another(path):
    links = Path("/proc").glob("[0-9]*/fd/*")
    mine = str(os.getpid())
    return any(link.parts[2] != mine and os.path.realpath(link) == path for link in links)


if __name__ == "__main__":
    anyio.run(globals()[sys.argv[1]], *sys.argv[2:])
