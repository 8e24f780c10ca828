"""Stand-ins and short cuts for the display's tests."""

import functools
import inspect
import threading

import anyio
import numpy as np
import pytest

from monogfx.bitmap import Bitmap
from monogfx.display import Display
from monogfx.errors import DeviceError
from monogfx.hal import Command, Data, Emulator, Traits
from monogfx.testing.clock import virtual_time

I2C = Traits(byte_us=90, switch_us=200, blocking=False, has_reset=False)


def on_both_loops(test):
    """Run an async test on asyncio and on trio, in virtual time if it takes a `clock`."""
    parameters = dict(inspect.signature(test).parameters)
    timed = parameters.pop("clock", None) is not None

    async def main(arguments):
        if not timed:
            return await test(**arguments)
        async with virtual_time() as clock:
            return await test(clock=clock, **arguments)

    @functools.wraps(test)
    def run(backend, **arguments):
        anyio.run(main, arguments, backend=backend)

    backend = inspect.Parameter("backend", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    run.__signature__ = inspect.Signature([backend, *parameters.values()])
    del run.__wrapped__
    return pytest.mark.parametrize("backend", ["asyncio", "trio"])(run)


def noise(seed, size=(128, 64)):
    return Bitmap.from_array(np.random.default_rng(seed).random(size[::-1]) < 0.5)


class Module(Emulator):
    """An emulator that keeps a record of how it is used."""

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.writes = []
        self.calls = []
        self.observers.append(lambda operations: operations and self.writes.append(operations))

    def open(self):
        self.calls.append("open")
        super().open()

    def close(self, *, hold):
        self.calls.append("hold" if hold else "release")
        super().close(hold=hold)

    def display(self, **options):
        return Display(self, self.panel, **{"max_fps": None, **options})

    def sent(self, kind=Command | Data):
        """The bytes of this kind since `writes` was cleared."""
        return b"".join(o.payload for write in self.writes for o in write if isinstance(o, kind))


class SlowModule(Module):
    """A blocking bus whose transfers last until the test opens the `gate`."""

    def __init__(self):
        super().__init__(traits=Traits(blocking=True))
        self.gate = threading.Event()
        self.gate.set()
        self.writing = False
        self.overlaps = 0
        self.threads = set()

    def write(self, operations):
        self.threads.add(threading.current_thread())
        self.overlaps += self.writing
        self.writing = True
        try:
            assert self.gate.wait(20), "the test never opened the gate"
            super().write(operations)
        finally:
            self.writing = False

    def close(self, *, hold):
        self.threads.add(threading.current_thread())
        self.overlaps += self.writing
        super().close(hold=hold)

    async def in_transfer(self):
        with anyio.fail_after(20):
            while not self.writing:
                await anyio.sleep(0.001)


class Light:
    """A backlight that adds its calls to a module's."""

    def __init__(self, module):
        self.calls = module.calls
        self.broken = False
        self.level = None
        self.threads = set()

    def open(self):
        self._note("light open")

    def set_level(self, level):
        self._note(f"light {level:g}")
        self.level = level

    def close(self, *, hold):
        self._note("light hold" if hold else "light release")

    def _note(self, call):
        self.threads.add(threading.current_thread())
        if self.broken:
            raise DeviceError("the light is broken")
        self.calls.append(call)
