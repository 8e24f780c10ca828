"""The showcase that `monogfx demo` runs."""

from monogfx.app import App
from monogfx.widgets import Action, Choice, Menu, Number, Toggle


def make_app() -> App:
    """A new demo app."""

    async def reset() -> None:
        if await app.confirm("Reset all settings?"):
            app.toast("Done")

    app = App(
        Menu(
            "monogfx",
            [
                Toggle("Wi-Fi", True),
                Number("Volume", 5, min=0, max=10),
                Choice("Mode", ["Auto", "Eco", "Boost"]),
                Menu("System", [Action("Reset", reset)]),
            ],
        )
    )
    return app
