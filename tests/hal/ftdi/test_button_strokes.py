from monogfx.hal.ftdi.buttons import FtdiButtons
from monogfx.hal.inputs.buttons import Timing
from tests.hal.inputs.wants import Connected, Wants, names
from tests.hal.linux.fakes import listen, until


def test_a_held_button_is_released_when_the_adapter_is_unplugged(adapter):
    async def hold(events):
        adapter.port.grounded.add(6)
        await until(lambda: events)
        adapter.unplug()
        await until(lambda: len(events) > 1)

    buttons = FtdiButtons("ftdi://ftdi:232h/1", {"f3": 6}, timing=Timing(hold=0.05))
    assert names(listen(Connected(buttons, Wants("hold:f3")), hold)) == "hold:f3 release:f3"
