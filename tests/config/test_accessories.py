import pytest

from monogfx.config.file import load_config
from monogfx.errors import ConfigError

SPI = 'device = "spidev:0.0?a0=24&reset=25"\n'


@pytest.fixture
def load(tmp_path):
    def load(table):
        (path := tmp_path / "monogfx.toml").write_text(f"{SPI}inputs = [{{{table}}}]")
        return load_config(path).inputs[0]

    return load


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ('kind = "gpio", F1 = 17, 0 = 27, cw2 = 22', "f1 0 cw2"),
        ('kind = "ftdi", adapter = "ftdi://ftdi:232h/1", f12 = "C0", 9 = 7', "f12 9"),
        ('kind = "encoder", a = 5, b = 6, second = true, dead_time = 0.1', "cw2 ccw2"),
        ('kind = "gfx-hat", keys = {left = "f1", right = 5}', "up down back ok f1 5"),
    ],
)
def test_every_kind_of_input_takes_the_further_keys(load, table, keys):
    assert set(load(table).sendable_keys()) == set(keys.split())


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('kind = "gpio", text = 17', "unknown key 'text'"),
        ('kind = "evdev", name = "pad", dead_time = 50', "give 0 to 2, in seconds"),
        ('kind = "evdev", name = "pad", keys = {a = "f13"}', "f1 to f12"),
        ('kind = "gfx-hat", keys = {f1 = "ok"}', "no pad 'f1'; choose from up"),
    ],
)
def test_a_mistake_names_its_table_and_the_cure(load, table, message):
    with pytest.raises(ConfigError, match=rf"inputs\]\] 1.*{message}"):
        load(table)
