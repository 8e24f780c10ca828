"""Records the emulated glass as an animated GIF, by the event loop's clock."""

import contextlib
import math
from collections.abc import AsyncIterator
from pathlib import Path
from typing import NamedTuple

import anyio
import anyio.to_thread

from monogfx.bitmap import Bitmap
from monogfx.errors import ConfigError
from monogfx.files import PathLike, check_saveable, save
from monogfx.logs import get_logger
from monogfx.viewers.picture import photograph
from monogfx.viewers.watched import Watched, loop_clock

log = get_logger()

MAX_FRAMES = 5000
MAX_BYTES = 50 * 2**20
SCALE = 4
# Times are in GIF's hundredths of a second. Browsers stretch a delay of 1 to 10.
_SHORTEST = 2
_LAST_FRAME = 100


class _Shot(NamedTuple):
    glass: Bitmap
    backlight: float


class Recorder:
    """Keeps each new picture of the glass as a bitmap, and writes the file at the end.

    Each time is rounded by itself, counted from the start, so that rounding does not add up.
    """

    def __init__(self, path: PathLike, watched: Watched) -> None:
        self._name = path
        self._path = Path(path).absolute()  # the app may change its directory
        self._watched = watched
        self._now = loop_clock()
        self._frames: list[tuple[int, _Shot]] = []
        self._began: float | None = None
        self._ended: int | None = None

    def check_path(self) -> None:
        """Refuse a file that could not be saved, before the run that leads up to it."""
        if self._path.suffix.lower() != ".gif":
            raise ConfigError(f"{self._name}: a recording's name must end in .gif")
        check_saveable(self._name, "recording")

    @contextlib.asynccontextmanager
    async def saving(self) -> AsyncIterator[None]:
        """Write the file when the block ends, however it ends."""
        try:
            yield
        finally:
            if self._frames:
                with anyio.CancelScope(shield=True):
                    await anyio.to_thread.run_sync(lambda: save(self._path, self._encode()))

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Record an open display, from its first frame to the end of the block."""
        stop_observing = self._watched.observe(lambda operations: self._sample())
        stop_watching = self._watched.display.watch(self._follow_backlight)
        try:
            yield
        finally:
            # A stuck bus must not keep the program from ending.
            with anyio.move_on_after(3, shield=True):
                await self._watched.display.flush()
            stop_observing()
            stop_watching()
            self._sample(last=True)

    def _follow_backlight(self) -> None:
        # The other settings show once they have gone over the bus.
        if self._frames and self._frames[-1][1].backlight != self._watched.backlight:
            self._sample()

    def _sample(self, *, last: bool = False) -> None:
        watched, frames = self._watched, self._frames
        if self._ended is not None:
            return
        if self._began is None:
            if not (last or watched.emulator.chips[0].display_on):
                return
            self._began = self._now()
        # Slightly over a half, so that an exact half does not depend on the clock's last bit.
        now = start = math.floor((self._now() - self._began) * 100 + 0.5001)
        shot = _Shot(watched.picture(), watched.backlight)
        if not frames or shot != frames[-1][1]:
            if frames and now - frames[-1][0] < _SHORTEST:
                start, _ = frames.pop()
            if len(frames) == MAX_FRAMES:
                self._warn(f"{MAX_FRAMES} frames", now)
                last = True
            elif not frames or shot != frames[-1][1]:
                frames.append((start, shot))
        if last:
            self._ended = now

    def _encode(self) -> bytes:
        from PIL import Image

        from monogfx.viewers.gif import GifWriter

        def take(shot: _Shot) -> Image.Image:
            return photograph(shot.glass, panel, scale=SCALE, backlight=shot.backlight)

        panel = self._watched.display.panel
        starts = [start for start, _ in self._frames]
        ends = [*starts[1:], max(self._ended or 0, starts[-1] + _LAST_FRAME)]
        # A GIF has one size, so a display that was turned gets room for both of its shapes.
        shapes = [take(shot) for shot in {k.glass.size: k for _, k in self._frames}.values()]
        size = max(shape.width for shape in shapes), max(shape.height for shape in shapes)
        gif = GifWriter(size)
        for (start, shot), end in zip(self._frames, ends, strict=True):
            if len(gif) > MAX_BYTES:
                self._warn(f"{MAX_BYTES / 2**20:g} MiB", start)
                break
            photo = take(shot)
            image = Image.new("RGB", size, photo.getpixel((0, 0)))
            image.paste(photo, ((size[0] - photo.width) // 2, (size[1] - photo.height) // 2))
            gif.add(image, end - start)
        return gif.finish()

    def _warn(self, limit: str, hundredths: int) -> None:
        log.warning("%s ends after %.1f s, at the limit of %s", self._name, hundredths / 100, limit)
