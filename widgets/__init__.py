"""Menus, screens and the widgets on them."""

from typing import TYPE_CHECKING

from monogfx.extras import lazy_exports

if TYPE_CHECKING:
    from monogfx.widgets.actions import Action as Action
    from monogfx.widgets.actions import Submenu as Submenu
    from monogfx.widgets.big_number import BigNumber as BigNumber
    from monogfx.widgets.buttons import Button as Button
    from monogfx.widgets.buttons import Checkbox as Checkbox
    from monogfx.widgets.charts import BarChart as BarChart
    from monogfx.widgets.charts import LineChart as LineChart
    from monogfx.widgets.charts import Sparkline as Sparkline
    from monogfx.widgets.choices import Choice as Choice
    from monogfx.widgets.choices import Toggle as Toggle
    from monogfx.widgets.container import Stack as Stack
    from monogfx.widgets.display_menu import DisplayMenu as DisplayMenu
    from monogfx.widgets.edges import KeyHints as KeyHints
    from monogfx.widgets.edges import StatusBar as StatusBar
    from monogfx.widgets.fields import Date as Date
    from monogfx.widgets.fields import IPAddress as IPAddress
    from monogfx.widgets.fields import Time as Time
    from monogfx.widgets.file_picker import FilePicker as FilePicker
    from monogfx.widgets.gauge import Gauge as Gauge
    from monogfx.widgets.item import Heading as Heading
    from monogfx.widgets.jobs import Job as Job
    from monogfx.widgets.label import Label as Label
    from monogfx.widgets.log import Log as Log
    from monogfx.widgets.menu import Menu as Menu
    from monogfx.widgets.motion import Marquee as Marquee
    from monogfx.widgets.motion import ProgressBar as ProgressBar
    from monogfx.widgets.motion import Spinner as Spinner
    from monogfx.widgets.numbers import Number as Number
    from monogfx.widgets.numbers import Slider as Slider
    from monogfx.widgets.picture import Icon as Icon
    from monogfx.widgets.picture import Picture as Picture
    from monogfx.widgets.progress_dialog import Progress as Progress
    from monogfx.widgets.qr_code import QRCode as QRCode
    from monogfx.widgets.radio import RadioGroup as RadioGroup
    from monogfx.widgets.readout import Readout as Readout
    from monogfx.widgets.row_column import Column as Column
    from monogfx.widgets.row_column import Row as Row
    from monogfx.widgets.screen import Screen as Screen
    from monogfx.widgets.table import Table as Table
    from monogfx.widgets.tabs import Tabs as Tabs
    from monogfx.widgets.text_field import Password as Password
    from monogfx.widgets.text_field import TextField as TextField
    from monogfx.widgets.text_view import TextView as TextView
    from monogfx.widgets.theme import Theme as Theme
    from monogfx.widgets.widget import Widget as Widget

# A program pays at start-up only for the widgets that it uses.
_MODULES = {
    "actions": "Action Submenu",
    "big_number": "BigNumber",
    "buttons": "Button Checkbox",
    "charts": "BarChart LineChart Sparkline",
    "choices": "Choice Toggle",
    "container": "Stack",
    "display_menu": "DisplayMenu",
    "edges": "KeyHints StatusBar",
    "fields": "Date IPAddress Time",
    "file_picker": "FilePicker",
    "gauge": "Gauge",
    "item": "Heading",
    "jobs": "Job",
    "label": "Label",
    "log": "Log",
    "menu": "Menu",
    "motion": "Marquee ProgressBar Spinner",
    "numbers": "Number Slider",
    "picture": "Icon Picture",
    "progress_dialog": "Progress",
    "qr_code": "QRCode",
    "radio": "RadioGroup",
    "readout": "Readout",
    "row_column": "Column Row",
    "screen": "Screen",
    "table": "Table",
    "tabs": "Tabs",
    "text_field": "Password TextField",
    "text_view": "TextView",
    "theme": "Theme",
    "widget": "Widget",
}

__all__ = [
    "Action",
    "BarChart",
    "BigNumber",
    "Button",
    "Checkbox",
    "Choice",
    "Column",
    "Date",
    "DisplayMenu",
    "FilePicker",
    "Gauge",
    "Heading",
    "IPAddress",
    "Icon",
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
