"""A quick stand-in for the kernel: files for nodes, and the kernel rig's journal for a board."""

import errno
import os
import threading
import time
from types import SimpleNamespace

import anyio

from monogfx.hal.linux import control, nodes, spidev
from tests.rigs.kernel.wiring import Bench
from tests.shared import missing

try:
    import fcntl

    import gpiod
    import periphery
    from gpiod.line import Bias, Direction, Value
except ImportError:
    missing("the linux extra is not installed")


def os_error(code):
    return OSError(code, os.strerror(code))


class FakeBoard:
    """A Raspberry Pi 5 whose header is gpiochip4. Only the header's lines reach `bench`."""

    def __init__(self, root, monkeypatch):
        self.dev, self.sys = root / "dev", root / "sys"
        self.dev.mkdir()
        self.bench = Bench()
        self.chips = {}
        self.add_chip("gpiochip0", "gpio-brcmstb", ["", "WL_ON", "SPARE", "SPARE"])
        self.add_chip("gpiochip4", "pinctrl-rp1", [f"GPIO{n}" for n in range(28)])
        self.chips["gpiochip4"].holders.update({8: "spi0 CS0", 7: "spi0 CS1"})
        for name in ("spidev0.0", "spidev0.1", "i2c-1"):
            (self.dev / name).touch()
        self.requests = []
        self.spi = {}  # by descriptor
        self.spi_sizes = []
        self.spi_error = None
        self.i2c_chips = {0x3F: None}  # address to something with read and write, or None
        self.i2c_takes_empty = False  # a Pi 5's adapter cannot send an address alone
        self.outputs, self.pulls, self.outside = {}, {}, {}
        self._lock = threading.RLock()
        monkeypatch.setattr(nodes, "DEV", self.dev)
        monkeypatch.setattr(nodes, "SYS", self.sys)
        monkeypatch.setattr(control, "_pictures", {})
        monkeypatch.setattr(gpiod, "Chip", lambda path: _Chip(self, os.path.basename(path)))
        monkeypatch.setattr(periphery, "SPI", lambda *settings: _Spi(self, *settings))
        monkeypatch.setattr(periphery, "I2C", type("I2C", (_I2c,), {"board": self}))
        monkeypatch.setattr(spidev, "os", SimpleNamespace(**{**vars(os), "write": self._spi_write}))
        monkeypatch.setattr(fcntl, "ioctl", lambda *arguments: 0)

    def add_chip(self, name, label, names):
        self.chips[name] = SimpleNamespace(label=label, names=names, holders={}, error=None)
        (self.dev / name).touch()

    def remove_chip(self, name):
        (self.dev / name).unlink()

    def sysfs(self, folder, **files):
        (self.sys / folder).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (self.sys / folder / name).write_text(f"{content}\n")
        return self.sys / folder

    def record(self, text):
        with self._lock:
            return self.bench.hear(f"{time.monotonic_ns() // 1000:x} {text}")

    def levels(self):
        return {**self.pulls, **self.outside, **self.outputs}

    def update(self):
        with self._lock:
            levels = self.levels()
            masks = (self.outputs, levels, [line for line in levels if levels[line]])
            self.record("pins " + " ".join(f"{sum(1 << n for n in m):x}" for m in masks))

    def edge(self, line, level, when=None, *, lost=False):
        """Drive a line from outside. A `lost` edge is one that the kernel's queue dropped."""
        self.outside[line] = level
        for request in self.requests:
            if line in request.offsets:
                request.queue(line, level, time.monotonic() if when is None else when, lost)

    def _spi_write(self, descriptor, payload):
        time.sleep(0)  # a real write lets other threads run
        if self.spi_error:
            raise os_error(self.spi_error)
        self.spi_sizes.append(len(payload))
        self.record(f"spi {self.spi[descriptor]} {payload.hex()}")
        return len(payload)


class _Chip:
    def __init__(self, board, name):
        self.board, self.chip = board, board.chips[name]
        if self.chip.error:
            raise os_error(self.chip.error)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        pass

    def get_info(self):
        return SimpleNamespace(label=self.chip.label, num_lines=len(self.chip.names))

    def get_line_info(self, line):
        holder = self.chip.holders.get(line)
        return SimpleNamespace(name=self.chip.names[line], used=holder is not None, consumer=holder)

    def request_lines(self, config, consumer, event_buffer_size):
        [offsets] = config
        if self.chip.holders.keys() & offsets:
            raise os_error(errno.EBUSY)
        self.chip.holders.update(dict.fromkeys(offsets, consumer))
        request = _Request(self.board, self.chip, offsets)
        request.reconfigure_lines(config)
        return request


class _Request:
    def __init__(self, board, chip, offsets):
        self.board, self.chip, self.offsets = board, chip, offsets
        self.fd = os.eventfd(0, os.EFD_NONBLOCK)
        self.edges, self.count, self.error = [], 0, None
        board.requests.append(self)

    def reconfigure_lines(self, config):
        [self.settings] = config.values()
        with self.board._lock:
            for line in self.offsets:
                self.board.outputs.pop(line, None)
                if self.settings.direction is Direction.OUTPUT:
                    self.board.outputs[line] = self.settings.output_value.value
                if self.settings.bias in (Bias.PULL_UP, Bias.PULL_DOWN):
                    self.board.pulls[line] = int(self.settings.bias is Bias.PULL_UP)
            self.board.update()

    def set_value(self, line, value):
        self.set_values({line: value})

    def set_values(self, values):
        with self.board._lock:
            assert values.keys() <= self.board.outputs.keys() & self.offsets
            self.board.outputs.update({line: value.value for line, value in values.items()})
            self.board.update()

    def get_values(self, lines):
        answer, levels = self.board.record("sample"), self.board.levels()
        flip = self.settings.active_low
        return [Value(levels.get(line, answer >> line & 1) ^ flip) for line in lines]

    def queue(self, line, level, when, lost):
        self.count += 1
        if not lost:
            kinds = gpiod.EdgeEvent.Type
            rising = level != self.settings.active_low
            self.edges.append(
                SimpleNamespace(
                    event_type=kinds.RISING_EDGE if rising else kinds.FALLING_EDGE,
                    line_offset=line,
                    timestamp_ns=int(when * 1e9),
                    global_seqno=self.count,
                )
            )
            os.eventfd_write(self.fd, 1)

    def fail(self):
        self.error = errno.ENODEV
        os.eventfd_write(self.fd, 1)

    def wait_edge_events(self, timeout):
        return bool(self.edges or self.error)

    def read_edge_events(self):
        if self.error:
            raise os_error(self.error)
        edges, self.edges = self.edges[:64], self.edges[64:]
        if not self.edges:
            os.eventfd_read(self.fd)
        return edges

    def release(self):
        os.close(self.fd)
        with self.board._lock:
            self.board.requests.remove(self)
            for line in self.offsets:
                del self.chip.holders[line]
                self.board.outputs.pop(line, None)
            self.board.update()


class _Spi:
    def __init__(self, board, path, mode, hz):
        self.board, self.fd = board, os.open(path, os.O_RDWR)
        board.spi[self.fd] = f"{path[-1]} {mode:x} {hz:x}"

    def close(self):
        del self.board.spi[self.fd]
        os.close(self.fd)


class _I2c:
    Message = periphery.I2C.Message

    def __init__(self, path):
        self.fd = os.open(path, os.O_RDWR)

    def transfer(self, address, messages):
        if not (messages[0].data or self.board.i2c_takes_empty):
            raise os_error(errno.EOPNOTSUPP)
        if address not in self.board.i2c_chips:
            raise os_error(errno.EREMOTEIO)
        chip = self.board.i2c_chips[address]
        if len(messages) == 1 and (messages[0].read or not messages[0].data):
            return
        if messages[-1].read:
            messages[-1].data = bytes([chip.read(messages[0].data[0])])
            return
        self.board.record(f"i2c {address:x} {messages[0].data.hex()}")
        if chip is not None:
            chip.write(messages[0].data)

    def close(self):
        os.close(self.fd)


async def until(condition):
    """Let other tasks and threads run until the condition holds."""
    with anyio.fail_after(20):
        while not condition():
            await anyio.sleep(0.002)


def listen(source, scenario, backend="asyncio"):
    """Open an input and run `scenario(events)` while it listens. Returns the events."""
    events = []

    async def main():
        async with anyio.create_task_group() as group:
            group.start_soon(source.run, events.append)
            await scenario(events)
            group.cancel_scope.cancel()

    source.open()
    try:
        anyio.run(main, backend=backend)
    finally:
        source.close()
    return events
