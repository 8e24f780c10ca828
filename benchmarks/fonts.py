"""Surveys Debian's fonts, and measures Unifont's first string and the cost of text.

python -m benchmarks.fonts [--no-survey]
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from monogfx.errors import FontError
from monogfx.fonts import Font, load_font
from monogfx.fonts.font import typesetter_of

PACKAGES = (
    "xfonts-base",
    "xfonts-75dpi",
    "xfonts-terminus",
    "xfonts-shinonome",
    "xfonts-unifont",
    "console-setup-linux",
    "fonts-terminus-otb",
    "unifont",
    "fonts-dejavu-core",
    "fonts-noto-core",
    "fonts-noto-color-emoji",
)
ENDINGS = (".pcf.gz", ".psf.gz", ".psf", ".otb", ".ttf", ".otf", ".ttc", ".hex", ".bdf")
UNIFONT_SECONDS, UNIFONT_MB = 0.3, 40

# Run in a new process, so that nothing is warm but the disk cache.
FIRST_STRING = """
import json, sys, time
from monogfx.fonts import load_font

def megabytes(field):
    with open("/proc/self/status") as status:
        return next(int(row.split()[1]) for row in status if row.startswith(field)) * 1024 / 1e6

before, start = megabytes("VmRSS"), time.perf_counter()
line = load_font(sys.argv[1], 16).render("Hello, 世界")
seconds = time.perf_counter() - start
assert line.advance == 88, line
print(json.dumps([seconds, megabytes("VmHWM") - before]))
"""


def font_files(package: str) -> list[str]:
    """The fonts that a Debian package installed."""
    listing = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True, check=False)
    if listing.returncode:
        sys.exit(f"{package} is not installed; run `apt install {' '.join(PACKAGES)}`")
    return [path for path in listing.stdout.splitlines() if path.endswith(ENDINGS)]


def draws(font: Font) -> bool:
    """Whether a spread of the font's characters is found, and gives ink of its own."""
    face = typesetter_of(font).chain.sources[0].face
    characters = [character for character in face.characters() if character.isprintable()]
    characters = characters or list(face.characters())
    sample = "".join(islice(characters, 0, None, len(characters) // 40 + 1))
    return all(map(face.glyph, sample)) and bool(font.render(sample).bitmap.to_array().any())


def survey() -> bool:
    """Load and draw every font of every package, and print the counts."""
    total: Counter[str] = Counter()
    for package in PACKAGES:
        outcomes: Counter[str] = Counter()
        for path in font_files(package):
            try:
                outcome = "drawn" if draws(load_font(path)) else "FAILED"
                if outcome == "FAILED":
                    print(f"  FAILED to draw {path}")
            except FontError as error:
                outcome = "refused"
                print(f"  refused {error}")
            outcomes[outcome] += 1
        print(f"{package:22}", dict(outcomes))
        total += outcomes
    print(f"{'all':22}", dict(total))
    return not total["FAILED"]


def first_string() -> bool:
    """Print the median time and peak memory of opening Unifont and drawing a string."""
    paths = [*font_files("unifont"), *font_files("xfonts-unifont")]
    within = True
    for path in (p for p in paths if Path(p).name in ("unifont.hex", "unifont.pcf.gz")):
        command = [sys.executable, "-c", FIRST_STRING, path]
        runs = [json.loads(subprocess.check_output(command)) for _ in range(5)]
        seconds, megabytes = (statistics.median(column) for column in zip(*runs, strict=True))
        print(f"{Path(path).name:22} first string in {seconds:.3f} s and {megabytes:.0f} MB more")
        within &= seconds < UNIFONT_SECONDS and megabytes < UNIFONT_MB
    return within


def microseconds(action: Callable[[str], object], texts: list[str]) -> float:
    """The median over batches of the time for one text."""
    batches = []
    for start in range(0, len(texts), 500):
        batch = texts[start : start + 500]
        began = time.process_time()
        for text in batch:
            action(text)
        batches.append((time.process_time() - began) / len(batch) * 1e6)
    return statistics.median(batches)


def text_costs() -> None:
    """Print what the common calls cost for strings of 16 characters."""
    regular = load_font("regular")
    sans = next(path for path in font_files("fonts-dejavu-core") if path.endswith("Sans.ttf"))
    fresh = [f"Reading {number:08}" for number in range(20_000)]
    for label, action, texts in (
        ("render, cached", regular.render, fresh[:1] * len(fresh)),
        ("render, new", regular.render, fresh),
        ("measure", regular.measure, fresh),
        ("reach, cached", regular.reach, fresh[:1] * len(fresh)),
        ("ellipsize, fits", lambda text: regular.ellipsize(text, 128), fresh),
        ("ellipsize, cut", lambda text: regular.ellipsize(text, 60), fresh),
        ("render, new, kerned", load_font(sans, 12).render, fresh[:5000]),
    ):
        print(f"{label:22} {microseconds(action, texts):.2f} us")


def stroke_costs() -> None:
    """Print what a glyph of a scalable face costs when it is first drawn."""
    load_font("sans", 14).render("0")
    for name, size in (("sans", 16), ("numerals", 60), ("numerals", 200)):
        began = time.process_time()
        load_font(name, size).render("0123456789")
        print(f"{f'new glyph, {name} {size}':22} {(time.process_time() - began) * 100:.1f} ms")


def main() -> None:
    """Exit with status 1 if a font fails to draw or Unifont misses its targets."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-survey", action="store_true", help="only take the measurements")
    arguments = parser.parse_args()
    text_costs()
    stroke_costs()
    passed = first_string()
    passed &= arguments.no_survey or survey()
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
