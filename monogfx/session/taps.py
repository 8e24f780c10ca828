"""Copies what a transport sends, into a trace file or into an emulator for the viewers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from monogfx.config.options import DisplayChoice
from monogfx.display.picture_panel import PicturePanel
from monogfx.files import PathLike
from monogfx.hal.bus import Operation, Reader, Traits, Transport
from monogfx.tasks import loop_caller

if TYPE_CHECKING:
    from monogfx.hal.emulator import Emulator
    from monogfx.hal.panel import Panel


class _CopyingTransport:
    """Gives an emulator the same bytes as the hardware.

    They reach it on the event loop, so that no viewer sees it in the middle of a write.
    """

    def __init__(self, transport: Transport, copy: Emulator) -> None:
        self._transport = transport
        self._copy = copy
        self._call_soon = loop_caller()

    @property
    def traits(self) -> Traits:
        return self._transport.traits

    def open(self) -> None:
        self._transport.open()

    def write(self, operations: Sequence[Operation], /) -> None:
        self._transport.write(operations)
        if self.traits.blocking:
            sent = tuple(operations)
            self._call_soon(lambda: self._copy.write(sent))
        else:
            self._copy.write(operations)

    def read_status(self) -> int:
        return cast(Reader, self._transport).read_status()

    def read_ram(self, count: int, /) -> bytes:
        return cast(Reader, self._transport).read_ram(count)

    def close(self, *, hold: bool) -> None:
        self._transport.close(hold=hold)


def _new_copy(panel: Panel) -> Emulator:
    if isinstance(panel, PicturePanel):
        from monogfx.display.pictures import PictureCopy

        # It has all that a screenshot and a recording use. The other viewers are refused.
        return cast("Emulator", PictureCopy(panel))
    from monogfx.hal.emulator import Emulator

    return Emulator(panel)


def tap(
    choice: DisplayChoice, *, trace: PathLike | None, watched: bool
) -> tuple[Transport, Emulator | None]:
    """The transport to drive, and the emulator that shows its glass if there is to be one."""
    transport, emulator = choice.transport, choice.emulator
    if watched and emulator is None:
        emulator = _new_copy(choice.panel)
        transport = _CopyingTransport(transport, emulator)
    if trace is not None:
        from monogfx.hal.trace import TraceWriter

        transport = TraceWriter(trace, transport)
    return transport, emulator
