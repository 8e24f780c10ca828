import pytest
from click.testing import CliRunner

from monogfx.cli.panels import command
from monogfx.hal import load_panel, presets


def test_each_preset_is_listed_with_its_source_and_doubt():
    listing = CliRunner().invoke(command).stdout
    for name, preset in presets().items():
        lines = listing[f"\n{listing}".index(f"\n{name} ") :].splitlines()
        assert lines[1] == f"    source: {preset.source}"
        assert (lines[2:3] == [f"    doubt: {preset.doubt}"]) == bool(preset.doubt)


@pytest.mark.parametrize("name", presets())
def test_one_panel_is_printed_as_a_file_that_gives_the_same_panel(tmp_path, name):
    path = tmp_path / f"{name}.toml"
    path.write_text(CliRunner().invoke(command, [name]).stdout)
    assert load_panel(path) == load_panel(name)
