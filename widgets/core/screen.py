"""The framework's side of a screen: its layout, focus, keys and tasks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Protocol

import anyio

from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.bindings import SIDEWAYS, STEERING, Bindings, typed_text
from monogfx.widgets.core.focus import FocusKeeper, hand_over
from monogfx.widgets.core.host import Drawable, Host
from monogfx.widgets.core.jobs import Jobs, ScreenJob, delay, task
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.scene import Scene
from monogfx.widgets.style.decorations import title_line

if TYPE_CHECKING:
    from monogfx.widgets.core.runner import Callback

_LIVE_SECONDS = 0.5
# An edit that the program has ended keeps its keys up to its last ok, back, or such a pause.
_LEFTOVER_KEYS_SECONDS = 3.0


class _ScreenWidget(Drawable, Protocol):
    @property
    def body(self) -> Drawable | None: ...
    @property
    def title(self) -> str: ...
    @property
    def keep_open(self) -> bool: ...
    @property
    def keep_awake(self) -> bool: ...
    @property
    def modal(self) -> bool: ...
    def dismiss(self) -> None: ...


class ScreenNode(Node):
    """The root of a screen's tree. The app opens it, prepares it, and gives it keys."""

    widget: _ScreenWidget
    # The app that opened it last.
    opened_by: Host
    # A dialog wakes the display. While `typing`, a real keyboard's letters are text.
    is_dialog = False
    typing = False
    on_show: Callback | None = None
    on_hide: Callback | None = None

    def __init__(self, widget: Drawable) -> None:
        super().__init__(widget)
        self.scene = Scene(self)
        self.jobs = Jobs()
        self.focus: Node | None = None
        self.wanted_focus: Node | None = None
        self.result: object = None
        # Live reload looks here for how the screen above was opened.
        self.last_key: KeyEvent | None = None
        self.closed: anyio.Event | None = None
        # Set by the app: whether it gets the keys, and whether any of it is on an awake glass.
        self.is_top = self.is_on_show = False
        # Also set by the app: the screen that closing this one would bring back.
        self.beneath: ScreenNode | None = None
        self.needs_layout = self.needs_draw = True
        self.has_live_values = False
        # Whether the program has moved the focus since the last frame, or None before the first.
        self.focus_unseen: bool | None = None
        self._is_open = False
        self._keeper = FocusKeeper()
        self._runs: dict[Node, dict[Node, ScreenJob]] = {}
        self._poller: ScreenJob | None = None
        # While the keys of a cancelled edit are dropped: how many oks it had left, and the pause.
        self._leftover_oks = 0.0
        self._pause: ScreenJob | None = None

    @property
    def host(self) -> Host:
        """The app that shows it. While the screen closes, its widgets can still reach it."""
        return getattr(self, "opened_by", None) or super().host

    @property
    def nodes(self) -> list[Node]:
        """The nodes on show, back to front."""
        return self.scene.nodes

    @property
    def shows_focus(self) -> bool:
        """Whether a key would reach the focused widget, so that it is drawn as selected."""
        return self.is_top and not self._leftover_oks

    @property
    def is_overlay(self) -> bool:
        """Whether the screen beneath shows round it."""
        return False

    @property
    def stops_going_home(self) -> bool:
        """Whether holding back on a screen above it stops here."""
        return self.widget.modal or self.binds(Key.BACK, Stroke.HOLD)

    @property
    def oks_left(self) -> float:
        """How many more times the user means to press ok in an edit here, or in a cancelled one."""
        return self._leftover_oks

    def open(self, host: Host) -> None:
        if self.placed_on is not None:
            raise ArgumentError("this screen is already open; make a new one to show it twice")
        self.opened_by, self.placed_on, self.result = host, self, None
        self.closed, self._is_open = anyio.Event(), True
        self.needs_layout, self.focus_unseen, self._leftover_oks = True, None, 0
        self.jobs.open(host.runner)

    def close(self) -> None:
        self._is_open = False
        nodes, self.scene.nodes = self.scene.nodes, []
        # The screen goes last, because its widgets need it to undo their edits.
        for node in reversed(nodes):
            if node.placed_on is self:
                node.detach()
        self.placed_on = self.beneath = None
        self._runs = {}
        self.is_top = self.is_on_show = False
        self.jobs.close()
        if self.closed is not None:
            self.closed.set()

    def add_job(self, job: ScreenJob) -> ScreenJob:
        """Add one of the program's jobs. Those from `on_show` must not multiply at each return."""
        return self.jobs.add(job, replace=self.busy)

    def members(self) -> Iterable[Drawable]:
        return [] if self.widget.body is None else [self.widget.body]

    def assigned(self, name: str) -> None:
        if name == "keep_awake" and self.placed_on is not None:
            self.host.review()
        self.widget.refresh()

    def moved(self) -> None:
        self.mark_all()

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        if (body := self.widget.body) is not None:
            node = Node.of(body)
            node.parent = self
            if body.visible:
                node.placed_on = self
                title = self.widget.title
                top = title_line(self.host.theme, title).height if title else 0
                yield node, Rect(0, top, size.width, size.height - top).inset(node.margin(), 0)

    def mark_node(self, node: Node, *, resized: bool) -> None:
        """Have one of its widgets repainted, and first measured if `resized`. From any thread."""
        host, scene = self.opened_by, self.scene
        if host.runner.in_frame and host.runner.on_app_thread():
            # The frame that is being made takes it along. What `draw` assigns is drawn already.
            if not host.is_drawing():
                scene.due[node] = True
            return
        if resized:
            scene.marked[node] = True
        else:
            scene.marked.setdefault(node, False)
        if self.is_on_show:
            host.invalidate()

    def mark_all(self) -> None:
        """Have everything placed and painted anew. Safe from any thread."""
        if self.placed_on is not None and not (host := self.opened_by).is_drawing():
            self.needs_layout = True
            if not (host.runner.in_frame and host.runner.on_app_thread()):
                host.invalidate()

    def prepare(self) -> None:
        """Take in what was assigned since the last frame or key."""
        if self.needs_layout:
            self.read_live_values()
            self.lay_out()
        self.scene.update()

    def lay_out(self) -> None:
        """Place the widgets, start and end their work, and let the focus follow."""
        host, before = self.host, self.scene.nodes
        self.needs_layout, self.needs_draw = False, True
        self.scene.lay_out(host.display.size)
        for node in self.scene.nodes:
            if node.restored_by is not host:
                host.restore(node.widget)
        focus = self.focus
        self._settle_focus()
        if self.focus is not focus:
            # A column may have to scroll to it.
            self.scene.lay_out(host.display.size)
        shown = set(self.scene.nodes)
        for node in before:
            if node not in shown and node.placed_on is self:
                self.keep_running(node, ())
                node.detach()
        self.keep_running(self, self.scene.nodes)

    def keep_running(self, owner: Node, nodes: Iterable[Node]) -> None:
        """Have `run` going for just these of the owner's nodes."""
        old = self._runs.pop(owner, {})
        new = {
            node: old.pop(node) if node in old else self.jobs.add(task(node.widget.run))
            for node in nodes
            if node.has_own_run()
        }
        for job in old.values():
            job.cancel()
        if new:
            self._runs[owner] = new

    def read_live_values(self) -> None:
        """Read the functions that stand for attributes, if the screen is on show."""
        if self.is_on_show:
            self.has_live_values = False
            if self.read_tree(self.host.runner):
                self.poll_live_values()

    def poll_live_values(self) -> None:
        """Go on reading the live values, for as long as there are any on show."""
        self.has_live_values = True
        if self._poller is None or not self._poller.is_running:
            self._poller = self.jobs.add(task(self._poll))

    async def _poll(self) -> None:
        while self.is_on_show and self.has_live_values:
            await anyio.sleep(_LIVE_SECONDS)
            self.read_live_values()

    def focus_stops(self) -> list[Node]:
        """The nodes that can take the focus, in order."""
        return [node for node in self.scene.nodes if node.takes_focus() and node.is_usable]

    def set_focus(self, node: Node | None) -> None:
        old, self.focus = self.focus, node
        if old is not node:
            if old is not None:
                old.cancel_edit()
                old.mark()
            if node is not None:
                node.mark()
            while node is not None and (node := node.parent) is not None:
                node.focus_entered()

    def move_focus_by_key(self, node: Node) -> None:
        """`set_focus` for a key that has also changed the layout, such as one that turns a page."""
        self._keeper.forget_vacancy()
        self.set_focus(node)
        self.focus_unseen = self.focus_unseen and False

    def focus_was_displaced(self) -> None:
        """The program has changed what the next key would act on."""
        if self.focus_unseen is not None:
            self.focus_unseen = True

    def edit_was_cancelled(self, oks_left: float) -> None:
        """Unless the user has done that, keep the rest of the edit's keys from other widgets."""
        if oks_left and not self.host.in_key:
            self.drop_keys(oks_left)

    def _settle_focus(self) -> None:
        stops, old = self.focus_stops(), self.focus
        wanted, self.wanted_focus = self.wanted_focus, None
        heir = self._keeper.follow(old, stops)
        if wanted is not None and wanted in stops:
            self._keeper.forget_vacancy()
            heir = heir._replace(node=wanted, is_same=False)
        hand_over(old, heir)
        if not (heir.is_same or heir.node in (old, wanted)):
            self.focus_was_displaced()
        self.set_focus(heir.node)

    def drop_keys(self, oks: float) -> None:
        """Drop the keys that steer or type, up to so many oks. 0 lets them through again."""
        if self._pause is not None:
            self._pause.cancel()
        timer = delay(_LEFTOVER_KEYS_SECONDS, lambda: self.drop_keys(0))
        self._leftover_oks = oks
        # A screen that is closing only keeps the count, for the one beneath.
        self._pause = self.jobs.add(timer) if oks and self._is_open else None
        self.needs_draw = True
        self.host.invalidate()

    def binder(self, key: Key, stroke: Stroke) -> Bindings | None:
        """Which of `all_bindings` has that stroke, if any. Safe from any thread."""
        for bindings in self.all_bindings():
            if bindings.has(key, stroke):
                return bindings
        return None

    def all_bindings(self) -> list[Bindings]:
        """Those of its widgets, and then its own."""
        nodes = *self.scene.nodes[1:], self
        return [node.bindings for node in nodes if node.bindings is not None and node.is_usable]

    def binds(self, key: Key, stroke: Stroke) -> bool:
        return self.binder(key, stroke) is not None

    def dispatch(self, event: KeyEvent) -> bool:
        """Offer a key to the focus, its containers and the bindings. True if one has taken it."""
        if event.stroke is Stroke.HOLD:
            return self._run_binding(event.key, Stroke.HOLD)
        if oks := self._leftover_oks:
            if event.key in STEERING or typed_text(event):
                self.drop_keys(0 if event.key is Key.BACK else oks - (event.key is Key.OK))
                return True
        elif self.focus_unseen and not (event.move or event.key is Key.BACK):
            if event.key in STEERING or typed_text(event):
                return True
        elif self._offer(event):
            return True
        return self._run_binding(event.key, Stroke.PRESS) or self._move_focus(event)

    def _offer(self, event: KeyEvent) -> bool:
        self._keeper.forget_vacancy()
        body, plain = self.widget.body, self.host.runner.plain
        node: Node | None = self.focus or (self if body is None else Node.of(body))
        while node is not None:
            # What has scrolled out of sight must not act.
            seen = node.placed_on is self and node.rect.height > 0
            if seen and node.widget.enabled and plain(node.widget.on_key, event):
                return True
            node = None if node is self else node.parent
        return False

    def _run_binding(self, key: Key, stroke: Stroke) -> bool:
        bindings = self.binder(key, stroke)
        return bindings is not None and bindings.run(self.host.runner, key, stroke)

    def _move_focus(self, event: KeyEvent) -> bool:
        step = event.move or SIDEWAYS.get(event.key, 0)
        stops = self.focus_stops() if step else []
        if len(stops) < 2 or self.focus not in stops:
            return False
        self.set_focus(stops[(stops.index(self.focus) + step) % len(stops)])
        return True
