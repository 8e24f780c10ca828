"""Which changes are measured and painted, and that none is lost."""

import threading
from functools import partial

import pytest

from monogfx import Size
from monogfx.widgets import BigNumber, Column, Label, ProgressBar, Widget
from tests.widgets.menu_bench import shown


class Hook(Widget):
    """Calls `during_draw` once, in the middle of a frame."""

    size = 8
    during_draw = None

    def draw(self, canvas):
        call, self.during_draw = self.during_draw, None
        if call is not None:
            call()


def on_a_thread(call):
    thread = threading.Thread(target=call)
    thread.start()
    thread.join()


@pytest.mark.parametrize("whole", [False, True], ids=["repaint", "redraw"])
@pytest.mark.parametrize("order", [1, -1], ids=["number first", "hook first"])
async def test_what_a_thread_assigns_in_the_middle_of_a_frame_is_shown(whole, order):
    number, hook = BigNumber(11), Hook()
    column = Column([hook, number])
    async with shown(column) as ui:
        wanted = ui.bitmap()
        assign = partial(on_a_thread, lambda: setattr(number, "value", 11))
        for change in [(number, "value", 22), (hook, "during_draw", assign)][::order]:
            setattr(*change)
        if whole:
            column.refresh()
        await ui.wait(0.2)
        assert (number.value, ui.bitmap()) == (11, wanted)


async def test_a_subclass_whose_size_follows_its_value_moves_its_neighbours():
    class Growing(ProgressBar):
        def measure(self, room):
            return Size(room.width, 8 + round(20 * self.value))

    bar = Growing(0)
    async with shown(Column([bar, Label("Below")])) as ui:
        assert not ui.bitmap().to_array()[28:].any()
        bar.value = 1
        await ui.settle()
        assert ui.bitmap().to_array()[28:].any()
