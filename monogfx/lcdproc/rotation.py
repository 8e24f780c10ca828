"""Which screen is on show."""

from monogfx.lcdproc.model import ClientScreen, Priority

_TAKING_TURNS = (Priority.INFO, Priority.FOREGROUND)


class Rotation:
    """All clients' screens, in the order in which they were added.

    `age` is the number of ticks for which `current` has been on show. While `held`, screens do not
    take turns, but a higher priority still takes over.
    """

    def __init__(self) -> None:
        self.screens: list[ClientScreen] = []
        self.current: ClientScreen | None = None
        self.age = 0
        self.held = False
        self._paused: ClientScreen | None = None

    def remove(self, screen: ClientScreen) -> None:
        """Delete a screen with its widgets. If it is on show, the next one takes over."""
        if screen is self.current:
            following = self._neighbour(1)
            self.show(None if following is screen else following)
        self.screens.remove(screen)
        client = screen.client
        del client.screens[screen.id]
        client.release(screen)
        for widgets in screen.by_id.values():
            client.widget_count -= len(widgets)
            for widget in widgets:
                client.release(widget)

    def tick(self) -> None:
        """Let one tick pass."""
        self.age += 1
        if (screen := self.current) and screen.timeout:
            screen.timeout -= 1
            if not screen.timeout:
                self.remove(screen)
        screen = self.current
        takes_turns = screen and screen.priority in _TAKING_TURNS and not self.held
        if screen and takes_turns and self.age >= screen.duration:
            self.step(1)

    def settle(self) -> None:
        """Show a screen of the highest class, unless one is on show."""
        candidates, paused, self._paused = self.candidates(), self._paused, None
        if self.current not in candidates:
            self.show(paused if paused in candidates else self._neighbour(1))

    def pause(self) -> None:
        """Show no screen. `settle` goes on with the same one."""
        self._paused = self.current or self._paused
        self.show(None)

    def step(self, direction: int) -> None:
        """Show the next screen of the highest class, or with -1 the one before."""
        self.show(self._neighbour(direction))

    def show(self, screen: ClientScreen | None) -> None:
        """Put a screen on show, and tell the clients."""
        if screen is self.current:
            return
        if self.current is not None:
            self.current.client.send(f"ignore {self.current.id}")
        self.current, self.age = screen, 0
        if screen is not None:
            screen.changed = True
            screen.client.send(f"listen {screen.id}")

    def candidates(self) -> list[ClientScreen]:
        """The screens of the highest class present."""
        screens = [screen for screen in self.screens if not screen.client.closed]
        top = max((screen.priority for screen in screens), default=Priority.HIDDEN)
        return [screen for screen in screens if screen.priority is top is not Priority.HIDDEN]

    def _neighbour(self, direction: int) -> ClientScreen | None:
        candidates = self.candidates()
        if self.current is None or self.current not in candidates:
            return candidates[0] if candidates else None
        return candidates[(candidates.index(self.current) + direction) % len(candidates)]
