"""The base of rows whose value is edited, in the row or in a dialog."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar, Unpack

from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.bindings import STEERING, typed_text
from monogfx.widgets.core.node import Node, OpenScreen
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.edit_dialog import EditDialog, EditDialogNode
from monogfx.widgets.editors.forms import Outcome
from monogfx.widgets.editors.value import Bind, T_co, Valued, ValueNode
from monogfx.widgets.menus.item import Item, ItemNode, ItemOptions
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics

if TYPE_CHECKING:
    from monogfx.graphics import Canvas
    from monogfx.widgets.core.host import Host
    from monogfx.widgets.style.language import Language

T = TypeVar("T")


class EditorOptions(ItemOptions, Generic[T], total=False):
    """The keywords that every row with a value takes."""

    on_change: Callable[[T], object] | None
    on_preview: Callable[[T], object] | None
    save_as: str | None
    bind: Bind | None
    live: bool


class EditorNode(ValueNode, ItemNode):
    """While `editing`, the row shows `draft` and takes the keys."""

    widget: Editor[Any]
    # Whether the value is edited in the row, and not in the dialog from `make_dialog`.
    inline = True
    commits_steps = False
    draft: Any
    # With `commits_steps`: the draft when the edit began, or when it was last committed.
    _committed: Any = None
    # Whether new options or limits have changed the draft, and no frame has shown that yet.
    _draft_unseen = False
    _dialog: EditDialogNode | None = None
    # The row may have left its screen by the time that its edit is undone.
    _edit_screen: OpenScreen

    def take_key(self, event: KeyEvent) -> bool:
        if not self.editing:
            return self._begin_by_key(event)
        if not self.uses(event):
            return False
        if event.key is Key.BACK:
            self.cancel_edit()
            return True
        is_unseen, self._draft_unseen = self.fit_draft() or self._draft_unseen, False
        outcome = Outcome.SHOWN if is_unseen else self.edit(event)
        host, self.scroller = self._edit_screen.host, None
        self.mark()
        if outcome is Outcome.FINISHED:
            self.stop_editing()
            if not (self.commits_steps and self.draft is self._committed):
                self.commit(host, self.draft)
        elif outcome is Outcome.STEPPED:
            self.preview(host, self.draft)
            if self.commits_steps:
                self.commit(host, self.draft, save_now=False)
                self._committed = self.draft
        return True

    def _begin_by_key(self, event: KeyEvent) -> bool:
        """`ok` starts an edit. So does typing, unless somebody binds the digit."""
        key, stroke = event.key, Stroke.PRESS
        types = bool(typed_text(event)) and (self.uses(event) or not self.inline)
        if types and (self.open_screen.binds(key, stroke) or self.host.app_binds(key, stroke)):
            return False
        if (types or key is Key.OK) and (self.commits_steps or not self.busy):
            self.begin(self.host)
            if types:
                (self.take_key if self._dialog is None else self._dialog.widget.on_key)(event)
        return types or key is Key.OK

    def uses(self, event: KeyEvent) -> bool:
        """Whether an edit takes this key. The others go on to bindings."""
        return event.key in STEERING

    def begin(self, host: Host) -> None:
        """Start an edit."""
        self._edit_screen = self.open_screen
        # The machine may have moved since the last reading, and a jog must start from where it is.
        self.read_live(host.runner)
        if self.inline:
            self.draft, self.editing, self.scroller = self.value, True, None
            self.fit_draft()
            self._committed, self._draft_unseen = self.draft, False
            self.mark()
        else:
            dialog = self._dialog = EditDialogNode.of(self.make_dialog(host.language))
            dialog.row, dialog.commits_steps = self, self.commits_steps
            host.push(dialog.widget)

    def in_edit(self) -> bool:
        return self.editing or (self._dialog is not None and self._dialog.placed_on is not None)

    def stop_editing(self) -> None:
        self.editing = False
        self.mark()
        if self.commits_steps:
            self.save_steps()

    def cancel_edit(self) -> None:
        super().cancel_edit()
        if self.editing:
            self._edit_screen.edit_was_cancelled(self.oks_to_finish())
            self.stop_editing()
            self.undo(self._edit_screen.host)
        elif self._dialog is not None and self.in_edit():
            self._dialog.host.close(self._dialog.widget)

    def take_over(self, old: Node) -> None:
        super().take_over(old)
        if not (isinstance(old, EditorNode) and old.in_edit() and old.inline == self.inline):
            return
        self._edit_screen, self.previewed = old._edit_screen, old.previewed
        self._dialog, old._dialog = old._dialog, None
        if self._dialog is not None:
            self._dialog.row = self
        if old.editing:
            self.editing, self.draft, old.editing = True, old.draft, False
            self._committed = old._committed
            old.mark()

    def content(self, metrics: RowMetrics) -> RowContent:
        if self.editing and self.fit_draft():
            self._draft_unseen = True
        return RowContent(
            self.widget.label,
            self.widget.icon,
            self.text_of(self.draft if self.editing else self.value),
            self.widest(metrics),
            arrows=self.arrows() if self.editing else None,
            inline=self.inline,
        )

    def draw_content(self, canvas: Canvas) -> None:
        super().draw_content(canvas)
        self._draft_unseen = False

    def text_of(self, value: Any) -> str:
        return str(value)

    def widest(self, metrics: RowMetrics) -> int:
        """The room to keep for the value, in pixels."""
        return 0

    def fit_draft(self) -> bool:
        """Keep `draft` valid after new options or limits. True if that has changed it."""
        return False

    def edit(self, event: KeyEvent) -> Outcome:
        """Act on any key but back, and keep `draft` up to date."""
        raise NotImplementedError

    def oks_to_finish(self) -> int:
        """How many times ok would take the edit in the row to its end."""
        return 1

    def arrows(self) -> tuple[bool, bool]:
        """Whether `draft` can go down, and up."""
        raise NotImplementedError

    def make_dialog(self, language: Language) -> EditDialog[Any]:
        raise NotImplementedError


class Editor(Valued[T_co], Item, node=EditorNode):
    """A row whose value is edited in the row, or else in a dialog that it opens."""

    def __init__(
        self,
        label: Text,
        *,
        on_change: Callable[[T_co], object] | None = None,
        on_preview: Callable[[T_co], object] | None = None,
        save_as: str | None = None,
        bind: Bind | None = None,
        live: bool = False,
        **options: Unpack[ItemOptions],
    ) -> None:
        Item.__init__(self, label, **options)
        node = EditorNode.of(self)
        node.commits_steps = live
        node.set_up(on_change, on_preview, save_as, bind)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` starts an edit and commits it, and `back` cancels it."""
        return EditorNode.of(self).take_key(event)
