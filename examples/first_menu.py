"""A settings menu: rows, a submenu and a question."""

from monogfx import App
from monogfx.widgets import Action, Choice, Menu, Number, Toggle


async def reboot() -> None:
    if await app.confirm("Reboot now?"):
        ...


volume = Number("Volume", 5, min=0, max=10, step=1, on_change=print)
app = App(
    Menu(
        "Settings",
        [
            Toggle("Wi-Fi", True),
            volume,  # volume.value = 7 repaints by itself
            Choice("Mode", ["Auto", "Eco", "Boost"]),
            Menu("System", [Action("Reboot", reboot)]),
        ],
    )
)

if __name__ == "__main__":
    app.run()  # or `await app.serve()` inside your own event loop
