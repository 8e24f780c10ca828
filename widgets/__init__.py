"""Menus, screens and the widgets on them."""

from typing import TYPE_CHECKING

from monogfx.extras import lazy_exports

if TYPE_CHECKING:
    from monogfx.widgets.core.jobs import Job as Job
    from monogfx.widgets.core.widget import Screen as Screen
    from monogfx.widgets.core.widget import Widget as Widget
    from monogfx.widgets.dialogs.file_picker import FilePicker as FilePicker
    from monogfx.widgets.dialogs.progress import Progress as Progress
    from monogfx.widgets.editors.choices import Choice as Choice
    from monogfx.widgets.editors.choices import Toggle as Toggle
    from monogfx.widgets.editors.display_menu import DisplayMenu as DisplayMenu
    from monogfx.widgets.editors.fields import Date as Date
    from monogfx.widgets.editors.fields import IPAddress as IPAddress
    from monogfx.widgets.editors.fields import Time as Time
    from monogfx.widgets.editors.numbers import Number as Number
    from monogfx.widgets.editors.numbers import Slider as Slider
    from monogfx.widgets.editors.radio import RadioGroup as RadioGroup
    from monogfx.widgets.editors.text_field import Password as Password
    from monogfx.widgets.editors.text_field import TextField as TextField
    from monogfx.widgets.layout.container import Stack as Stack
    from monogfx.widgets.layout.grid import Grid as Grid
    from monogfx.widgets.layout.row_column import Column as Column
    from monogfx.widgets.layout.row_column import Row as Row
    from monogfx.widgets.layout.tabs import Tabs as Tabs
    from monogfx.widgets.layout.wrappers import Blink as Blink
    from monogfx.widgets.layout.wrappers import Frame as Frame
    from monogfx.widgets.menus.actions import Action as Action
    from monogfx.widgets.menus.actions import Submenu as Submenu
    from monogfx.widgets.menus.item import Heading as Heading
    from monogfx.widgets.menus.item import Item as Item
    from monogfx.widgets.menus.menu import Menu as Menu
    from monogfx.widgets.menus.readout import Readout as Readout
    from monogfx.widgets.style.theme import Theme as Theme
    from monogfx.widgets.views.big_number import BigNumber as BigNumber
    from monogfx.widgets.views.button import Button as Button
    from monogfx.widgets.views.charts import BarChart as BarChart
    from monogfx.widgets.views.charts import LineChart as LineChart
    from monogfx.widgets.views.charts import Sparkline as Sparkline
    from monogfx.widgets.views.checkbox import Checkbox as Checkbox
    from monogfx.widgets.views.gauge import Gauge as Gauge
    from monogfx.widgets.views.icon import Icon as Icon
    from monogfx.widgets.views.key_hints import KeyHints as KeyHints
    from monogfx.widgets.views.label import Label as Label
    from monogfx.widgets.views.log import Log as Log
    from monogfx.widgets.views.marquee import Marquee as Marquee
    from monogfx.widgets.views.picture import Picture as Picture
    from monogfx.widgets.views.progress import ProgressBar as ProgressBar
    from monogfx.widgets.views.progress import Spinner as Spinner
    from monogfx.widgets.views.qr_code import QRCode as QRCode
    from monogfx.widgets.views.soft_keys import SoftKeys as SoftKeys
    from monogfx.widgets.views.status_bar import StatusBar as StatusBar
    from monogfx.widgets.views.table import Table as Table
    from monogfx.widgets.views.text_view import TextView as TextView

# A program pays at start-up only for the widgets that it uses.
_MODULES = {
    "menus.actions": "Action Submenu",
    "views.big_number": "BigNumber",
    "views.button": "Button",
    "views.checkbox": "Checkbox",
    "views.charts": "BarChart LineChart Sparkline",
    "editors.choices": "Choice Toggle",
    "layout.container": "Stack",
    "editors.display_menu": "DisplayMenu",
    "views.key_hints": "KeyHints",
    "views.status_bar": "StatusBar",
    "editors.fields": "Date IPAddress Time",
    "dialogs.file_picker": "FilePicker",
    "views.gauge": "Gauge",
    "menus.item": "Heading Item",
    "core.jobs": "Job",
    "views.label": "Label",
    "views.log": "Log",
    "menus.menu": "Menu",
    "views.marquee": "Marquee",
    "views.progress": "ProgressBar Spinner",
    "editors.numbers": "Number Slider",
    "views.icon": "Icon",
    "views.picture": "Picture",
    "dialogs.progress": "Progress",
    "views.qr_code": "QRCode",
    "editors.radio": "RadioGroup",
    "menus.readout": "Readout",
    "layout.row_column": "Column Row",
    "views.table": "Table",
    "layout.grid": "Grid",
    "layout.wrappers": "Blink Frame",
    "views.soft_keys": "SoftKeys",
    "layout.tabs": "Tabs",
    "editors.text_field": "Password TextField",
    "views.text_view": "TextView",
    "style.theme": "Theme",
    "core.widget": "Screen Widget",
}

__all__ = [
    "Action",
    "BarChart",
    "BigNumber",
    "Blink",
    "Button",
    "Checkbox",
    "Choice",
    "Column",
    "Date",
    "DisplayMenu",
    "FilePicker",
    "Frame",
    "Gauge",
    "Grid",
    "Heading",
    "IPAddress",
    "Icon",
    "Item",
    "Job",
    "KeyHints",
    "Label",
    "LineChart",
    "Log",
    "Marquee",
    "Menu",
    "Number",
    "Password",
    "Picture",
    "Progress",
    "ProgressBar",
    "QRCode",
    "RadioGroup",
    "Readout",
    "Row",
    "Screen",
    "Slider",
    "SoftKeys",
    "Sparkline",
    "Spinner",
    "Stack",
    "StatusBar",
    "Submenu",
    "Table",
    "Tabs",
    "TextField",
    "TextView",
    "Theme",
    "Time",
    "Toggle",
    "Widget",
]

if not TYPE_CHECKING:
    __getattr__ = lazy_exports(__name__, _MODULES)
