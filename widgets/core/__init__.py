"""The widget core: how a tree of widgets becomes frames, and how keys reach it.

Widgets and nodes. A `Widget` holds only what a program sees: its public attributes, and methods
such as `draw` that a subclass may override. Everything that the framework knows about a widget
(parent, screen, place, running callbacks) is in its `Node`. A kind of widget that needs more from
the framework, such as a container or a menu, has a subclass of `Node`. Public classes have no names
with a single underscore, so a user's subclass can use any.

Frames. Assigning an attribute marks the node as changed and asks for a frame. It does nothing else,
so any thread may do it. Before the next frame or key, on the app's thread, `ScreenNode.prepare`
takes the changes in: it places the widgets again if needed, and lets the focus follow its widget.
The `Scene` then redraws the changed widgets, or all of them if one has changed its size.

Keys. A key goes to the focused widget, its containers, and the screen's bindings. If the program
has moved the focus and no frame has shown that yet, the key cannot act. If the program has ended an
edit, the rest of that edit's keys are dropped.

Callbacks. All code that users give us is called by the `Runner`, which reports errors and notices
blocking. Each widget's callbacks go through its `CallQueue`, so they end in order. Timers and tasks
are `Jobs` of a screen, and end with it.
"""
