"""Widgets that move by themselves, for as long as they are in sight."""

from monogfx.widgets.views.marquee import Marquee as Marquee
from monogfx.widgets.views.progress import ProgressBar as ProgressBar
from monogfx.widgets.views.progress import Spinner as Spinner
