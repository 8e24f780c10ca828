"""The base of the dialogs that edit a value."""

from __future__ import annotations

import math
from typing import TypeVar

from monogfx.widgets.core.widget import Screen, Text
from monogfx.widgets.dialogs.dialog import DialogNode, check_title
from monogfx.widgets.editors.value import ValueNode

T = TypeVar("T")


class EditDialogNode(DialogNode):
    """Edits a value, for whoever awaits it or for a `row`. Closed any other way, it cancels."""

    row: ValueNode | None = None
    # Whether each step is committed, so that there is nothing to cancel.
    commits_steps = False
    # Nobody knows that of a text.
    oks_to_finish = math.inf

    @property
    def oks_left(self) -> float:
        has_begun = self.row is not None or self.last_key is not None
        return self.oks_to_finish if has_begun else 0

    def preview(self, value: object) -> None:
        """The user has changed the value."""
        self.mark_all()
        if self.row is not None:
            self.row.preview(self.host, value)
            if self.commits_steps:
                self.row.commit(self.host, value, save_now=False)

    def accept(self, value: object) -> None:
        """Close, and commit the value."""
        row, self.row, self.result = self.row, None, value
        self.host.close(self.widget)
        if row is not None and self.commits_steps and value == row.value:
            row.save_steps()
        elif row is not None:
            row.commit(self.host, value)

    def close(self) -> None:
        super().close()
        if self.row is not None:
            self.row.undo(self.host)
            if self.commits_steps:
                self.row.save_steps()


class EditDialog(Screen[T], node=EditDialogNode):
    """A screen that draws an edit and takes its keys."""

    def __init__(self, title: Text) -> None:
        check_title(title)
        super().__init__(title=title)
        self.dialog = EditDialogNode.of(self)
