import importlib.util

import pytest

from tests.shared import ROOT


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No example sees the user's settings, logs or MQTT broker."""
    for name in ("HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("MQTT", "PANEL_LANGUAGE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LOG", str(tmp_path / "pump.log"))
    return tmp_path


@pytest.fixture
def example():
    """`example(name)` gives that module, run anew."""

    def load(name):
        spec = importlib.util.spec_from_file_location(name, ROOT / "examples" / f"{name}.py")
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    return load
