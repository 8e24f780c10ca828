import time

from monogfx.hal.ftdi.buttons import FtdiButtons
from monogfx.hal.inputs.buttons import Timing
from tests.hal.inputs.wants import Connected, Wants, names
from tests.hal.linux.fakes import listen, until
from tests.rigs.ftdi_panel import URL
from tests.session.front_panel import running


def test_a_held_button_is_released_when_the_adapter_is_unplugged(adapter):
    async def hold(events):
        adapter.port.grounded.add(6)
        await until(lambda: events)
        adapter.unplug()
        await until(lambda: len(events) > 1)

    buttons = FtdiButtons("ftdi://ftdi:232h/1", {"f3": 6}, timing=Timing(hold=0.05))
    assert names(listen(Connected(buttons, Wants("hold:f3")), hold)) == "hold:f3 release:f3"


def test_buttons_beside_the_display_run_a_product(adapter, tmp_path):
    names = ["ok", "down", "left", "right", "f1", "f2", "f3", *"0247"]
    pins = dict(zip(names, range(5, 16), strict=True))
    config = f'device = "{URL}?a0=4"\n[[inputs]]\nkind = "ftdi"\ndebounce = 0.001\n'
    config += "".join(f"{name} = {pin}\n" for name, pin in pins.items())

    def press(words):
        for word in words.split():
            adapter.port.grounded.add(pins[word.removeprefix("hold:")])
            time.sleep(1 if ":" in word else 0.06)
            adapter.port.grounded.clear()
            time.sleep(0.06)

    with running(tmp_path, config) as panel:
        panel.visit(press, knob=False, keys=["f1", "f2", "f3"])
