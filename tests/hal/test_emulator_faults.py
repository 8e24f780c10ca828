import pytest

from monogfx.errors import ArgumentError, DeviceError
from tests.hal.wire import broken, lit, running, send

REGISTERS = running("ST7565S").chips[0].register_values()


def registers(module):
    return {name: getattr(module.chips[0], name) for name in REGISTERS}


@pytest.mark.parametrize("name", REGISTERS)
def test_a_flip_changes_that_register_and_no_other(name):
    module = running("ST7565S")
    before = registers(module)
    assert module.faults.flip_register(name) == name
    assert [key for key, value in registers(module).items() if value != before[key]] == [name]


def test_the_same_seed_gives_the_same_faults():
    first, second = running(), running()
    before = registers(first)
    for module in first, second:
        module.faults.scramble_registers()
        module.faults.flip_register()
    assert registers(first) == registers(second) != before


def test_scrambled_ram_differs_in_as_many_bytes_as_asked():
    module = running()
    module.faults.scramble_ram(700)
    assert (module.chips[0].ram != 0).sum() == 700
    module.faults.scramble_ram()
    assert (module.chips[0].ram[:8] != 0).mean() > 0.95


@pytest.mark.parametrize(("hard", "pixels"), [(True, set()), (False, {(0, 0)})])
def test_a_stray_reset_is_a_reset_that_keeps_ram(hard, pixels):
    module = running()
    send(module, "data 01; cmd 45")
    module.faults.stray_reset(hard=hard)
    assert lit(module) == pixels
    assert module.chips[0].ram[0, 0] == 1


@pytest.mark.parametrize(
    ("fault", "keywords", "ram"),
    [
        ("lose_byte", {}, "11 22 44 00 00"),
        ("extra_byte", {"value": 0x99}, "11 22 99 a7 44"),
        ("wrong_a0", {}, "11 22 44 00 00"),
    ],
)
def test_a_fault_on_the_wire_hits_one_byte_across_writes(fault, keywords, ram):
    module = running()
    getattr(module.faults, fault)(3, **keywords)
    send(module, "cmd e3; data 11")
    assert module.faults.armed == 1
    send(module, "data 22 a7 44")
    assert module.chips[0].ram[0, :5].tobytes().hex(" ") == ram
    assert module.chips[0].inverse == (fault == "wrong_a0")
    assert module.faults.armed == 0


def test_a_command_with_the_wrong_a0_lands_in_ram():
    module = running()
    module.faults.wrong_a0()
    send(module, "cmd ae")
    assert (module.chips[0].ram[0, 0], module.chips[0].display_on) == (0xAE, True)


def test_a_failed_write_delivers_its_start_and_the_next_one_works():
    module = running()
    module.faults.fail_write(2)
    with pytest.raises(DeviceError, match="write failed"):
        send(module, "data 01 01 01; cmd a5")
    module.close(hold=False)
    module.open()
    send(module, "data 02")
    assert lit(module) == {(0, 0), (1, 0), (2, 1)}
    assert broken(module) == []


def test_a_disarmed_fault_never_happens():
    module = running()
    module.faults.lose_byte()
    module.faults.disarm()
    send(module, "data 01")
    assert lit(module) == {(0, 0)}


@pytest.mark.parametrize("power_lost", [False, True])
def test_nothing_gets_through_while_disconnected(power_lost):
    module = running(bus="8080")
    module.faults.disconnect(power_lost=power_lost)
    for attempt in (module.open, module.read_status, lambda: send(module, "cmd a7")):
        with pytest.raises(DeviceError, match="disconnected"):
            attempt()
    module.faults.reconnect()
    module.open()
    assert not module.chips[0].inverse
    assert module.chips[0].display_on != power_lost
    assert module.chips[0].ram.any() == power_lost


@pytest.mark.parametrize(
    ("fault", "keywords", "message"),
    [
        ("flip_register", {"name": "contast"}, "did you mean 'contrast'"),
        ("scramble_registers", {"chip": 1}, "no chip 1"),
        ("scramble_ram", {"count": 5000}, "from 0 to 1188"),
        ("lose_byte", {"after": -1}, "from 0 up"),
        ("extra_byte", {"value": 256}, "from 0 to 255"),
    ],
)
def test_an_impossible_fault_is_refused(fault, keywords, message):
    with pytest.raises(ArgumentError, match=message):
        getattr(running().faults, fault)(**keywords)
