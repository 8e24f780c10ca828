"""Writes docs/api.txt and docs/reference.md."""

from tools.api.listing import LISTING, listing
from tools.api.reference import REFERENCE, reference

LISTING.write_text(listing(), encoding="utf-8")
REFERENCE.write_text(reference(), encoding="utf-8")
