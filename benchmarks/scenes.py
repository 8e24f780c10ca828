"""The ten scenes in monogfx, through its public API alone."""

import contextlib
import os
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial
from typing import Literal, NamedTuple

import anyio

from benchmarks import content
from monogfx import App, Bitmap, Display
from monogfx.hal import Transport, load_panel
from monogfx.widgets import Label, LineChart, Log, Menu, Readout, Widget

PANEL = "st7567-128x64"

Change = Callable[[int], None]
Draw = Callable[[Display, int], Awaitable[None]]


class Running(NamedTuple):
    """A scene on an open display.

    `frame(n)` returns once frame n is handed to the transport. `change(n)` only changes the
    widgets, and leaves the rest to the scheduler's task; scenes without widgets have none.
    """

    frame: Callable[[int], Awaitable[None]]
    change: Change | None


def _rows(page: content.Page) -> list[Readout]:
    return [Readout(label, value) for label, value in (*page.rows, content.LAST_ROW)]


def _menu_pages(choose: Callable[[int], int]) -> tuple[Widget, Change]:
    pages = [(page.title, _rows(page)) for page in content.PAGES]
    menu = Menu(*pages[0])

    def change(frame: int) -> None:
        number = choose(frame)
        menu.title, menu.items = pages[number]
        menu.index = number

    return menu, change


def _menu_cold() -> tuple[Widget, Change]:
    rows = _rows(content.PAGES[0])
    menu = Menu("Settings", rows)

    def change(frame: int) -> None:
        menu.title, texts = content.new_page(frame)
        for row, (label, value) in zip(rows, texts, strict=False):
            row.label = label
            row.value = value
        menu.index = frame % 4

    return menu, change


def _move_selection() -> tuple[Widget, Change]:
    menu = Menu(content.PAGES[0].title, _rows(content.PAGES[0]))

    def change(frame: int) -> None:
        menu.index = content.selected_row(frame)

    return menu, change


def _clock_digit() -> tuple[Widget, Change]:
    label = Label(content.clock_text(-1), font="mono", align="center")

    def change(frame: int) -> None:
        label.text = content.clock_text(frame)

    return label, change


def _chart_shift() -> tuple[Widget, Change]:
    top = content.HEIGHT - 1
    before = [top - content.sample(n) for n in range(-1, content.WIDTH - 1)]
    chart = LineChart(before, history=content.WIDTH, min=0, max=top, axes=False)

    def change(frame: int) -> None:
        chart.append(top - content.sample(frame + content.WIDTH - 1))

    return chart, change


def _log_scroll() -> tuple[Widget, Change]:
    log = Log()
    for number in range(-content.LOG_ROWS, 0):
        log.append(content.log_line(number))

    def change(frame: int) -> None:
        log.append(content.log_line(frame))

    return log, change


def _full_frame() -> Draw:
    pictures = [Bitmap.from_image(grey.convert("1")) for grey in content.GREYS]
    return lambda display, frame: display.show(pictures[frame % 4])


def _dithered(dither: Literal["ordered", "floyd-steinberg"]) -> Draw:
    async def draw(display: Display, frame: int) -> None:
        async with display.frame() as canvas:
            canvas.image(content.GREYS[frame % 4], dither=dither)

    return draw


WIDGET_SCENES: dict[str, Callable[[], tuple[Widget, Change]]] = {
    "menu_redraw": lambda: _menu_pages(lambda frame: frame % 4),
    "menu_cold": _menu_cold,
    "move_selection": _move_selection,
    "clock_digit": _clock_digit,
    "no_change": lambda: _menu_pages(lambda frame: 0),
    "chart_shift": _chart_shift,
    "log_scroll": _log_scroll,
}
_DRAWN_SCENES: dict[str, Callable[[], Draw]] = {
    "full_frame": _full_frame,
    "dither_ordered": lambda: _dithered("ordered"),
    "dither_fs": lambda: _dithered("floyd-steinberg"),
}
NAMES = ("full_frame", *WIDGET_SCENES, "dither_ordered", "dither_fs")


@contextlib.asynccontextmanager
async def serving(
    root: Widget, transport: Transport, *, max_fps: float = 0, reinit_every: float = 0
) -> AsyncIterator[App]:
    """An app in the compact theme, once its first frame is out. No user's file has a say."""
    started = anyio.Event()
    app = App(root, theme="compact", on_start=started.set)

    async def serve() -> None:
        await app.serve(
            transport, panel=PANEL, config=os.devnull, max_fps=max_fps, reinit_every=reinit_every
        )

    async with anyio.create_task_group() as tasks:
        tasks.start_soon(serve)
        await started.wait()
        await app.display.flush()
        yield app
        app.exit()


@contextlib.asynccontextmanager
async def running(
    name: str, transport: Transport, *, max_fps: float = 0, reinit_every: float = 0
) -> AsyncIterator[Running]:
    """A scene, ready for frame 0, 1, 2 and so on. By default it has no cap and no self-repair."""
    if name in _DRAWN_SCENES:
        draw = _DRAWN_SCENES[name]()
        async with Display(
            transport, load_panel(PANEL), max_fps=max_fps or None, reinit_every=reinit_every
        ) as display:
            await display.flush()
            yield Running(partial(draw, display), None)
        return
    root, change = WIDGET_SCENES[name]()
    async with serving(root, transport, max_fps=max_fps, reinit_every=reinit_every) as app:
        flush = app.display.flush

        def frame(number: int) -> Awaitable[None]:
            change(number)
            return flush()

        yield Running(frame, change)
