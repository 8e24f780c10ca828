"""Finds a screen that the program had pushed again in its next version, and runs no action."""

import ast
import linecache
import types
from collections.abc import Iterator, Mapping

from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.core.widget import Widget

# The variables of each of the user's modules.
Namespaces = Mapping[str, Mapping[str, object]]
# A module, a variable, and the attribute, key or place in that variable if it is no widget itself.
Address = tuple[str, str, object]


def address_of(screen: ScreenNode, namespaces: Namespaces) -> Address | None:
    """Where the program keeps the screen or its body, if at the top level of a module."""
    wanted = id(screen.widget), id(screen.widget.body)
    found = [pair for pair in _widgets(namespaces) if id(pair[1]) in wanted]
    # The screen has the title and the keys, so it comes before its body.
    found.sort(key=lambda pair: id(pair[1]) != wanted[0])
    return found[0][0] if found else None


def widget_at(address: Address, namespaces: Namespaces) -> Widget | None:
    """The widget that the program now keeps there."""
    return next((widget for found, widget in _widgets(namespaces) if found == address), None)


def _widgets(namespaces: Namespaces) -> Iterator[tuple[Address, Widget]]:
    for module, variables in namespaces.items():
        for name, value in list(variables.items()):
            for part, thing in [(None, value), *_parts(value)]:
                if isinstance(thing, Widget):
                    yield (module, name, part), thing


def _parts(value: object) -> list[tuple[object, object]]:
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list | tuple):
        return list(enumerate(value))
    own = not isinstance(value, Widget | types.ModuleType)
    return list(getattr(value, "__dict__", {}).items()) if own else []


def only_opens_a_screen(callback: object) -> bool:
    """Whether a function's whole body is one call of `push` or `show`."""
    code = getattr(callback, "__code__", None)
    if code is None:
        return False
    linecache.checkcache(code.co_filename)
    try:
        tree = ast.parse("".join(linecache.getlines(code.co_filename)))
    except (SyntaxError, ValueError):
        return False
    # Several lambdas may share a line, so the function is found by where its instructions lie.
    spans = {(line, start, last, end) for line, last, start, end in code.co_positions()}
    for node in ast.walk(tree):
        is_function = isinstance(node, ast.Lambda | ast.FunctionDef | ast.AsyncFunctionDef)
        call = _only_call(node) if is_function else None
        if call and (call.lineno, call.col_offset, call.end_lineno, call.end_col_offset) in spans:
            return isinstance(call.func, ast.Attribute) and call.func.attr in ("push", "show")
    return False


def _only_call(function: ast.AST) -> ast.Call | None:
    body = getattr(function, "body", None)
    if isinstance(body, list):
        if isinstance(body[0], ast.Expr) and isinstance(body[0].value, ast.Constant):
            body = body[1:]  # a docstring
        alone = len(body) == 1 and isinstance(body[0], ast.Expr | ast.Return)
        body = body[0].value if alone else None
    if isinstance(body, ast.Await):
        body = body.value
    return body if isinstance(body, ast.Call) else None
