"""Every dialog. Each is one `await`, and gives a typed answer."""

import anyio

from monogfx.app import App
from monogfx.demo.lists import CARD
from monogfx.widgets import Action, Menu, Widget

_BLOCKS = 40


def build(app: App) -> Widget:
    def tell(answer: object) -> None:
        app.toast("Cancelled" if answer is None else str(answer) or "Nothing")

    async def confirm() -> None:
        tell("Erased" if await app.confirm("Erase all 12 tracks?") else "Kept")

    async def progress() -> None:
        async with app.progress("Updating", total=_BLOCKS) as dialog:
            for _ in range(_BLOCKS):
                await anyio.sleep(0.06)
                dialog.value += 1
        tell(None if dialog.cancelled else "Up to date")

    async def text() -> None:
        tell(await app.ask_text("Name", "Attic"))

    async def number() -> None:
        minutes = await app.ask_number("Timer", 15, min=1, max=120, unit="min")
        tell(minutes and f"{minutes} min")

    async def pin() -> None:
        digits = await app.ask_pin("PIN 1234")
        tell(digits and ("Unlocked" if digits == "1234" else "Wrong PIN"))

    async def choose() -> None:
        tell(await app.choose("Fan", ["Off", "Low", "Mid", "High"], value="Low"))

    async def file() -> None:
        path = await app.choose_file(CARD)
        tell(path and path.name)

    return Menu(
        "Dialogs",
        [
            Action("Confirm", confirm, icon="question"),
            Action("Progress", progress, icon="download"),
            Action("Text", text, icon="edit"),
            Action("Number", number, icon="plus"),
            Action("PIN", pin, icon="lock"),
            Action("Choose", choose, icon="list"),
            Action("File", file, icon="folder"),
            Action(
                "Alert", lambda: app.alert("Clean the filter.", title="Service"), icon="warning"
            ),
            Action("Toast", lambda: app.toast("Saved"), icon="bell"),
        ],
    )
