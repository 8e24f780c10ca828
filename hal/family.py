"""What the driver knows about a controller. Each module in `families` fills this in."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import compress
from typing import ClassVar

from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.hal.bus import Command, Operation, Reset, Wait
from monogfx.hal.interface import Interface
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker, PanelKeys, chip_shares, glass_rows
from monogfx.hal.ram import WHOLE_ADDRESS, Placement, Ram, Stale, Strip
from monogfx.hal.script import script, switch

# Every family that has been defined, by the names of its controllers.
FAMILIES: dict[str, "type[Family]"] = {}
POWER_STABLE_US = 1_000


@dataclass(frozen=True, slots=True)
class Modes:
    """The wanted values of the registers that change while a display runs."""

    contrast: int
    seg_reversed: bool = False
    com_reversed: bool = False
    inverse: bool = False
    all_on: bool = False
    start_line: int = 0
    asleep: bool = False


class Family(ABC):
    """One panel's controller. It only computes: it has no state, does no I/O and has no clock.

    `class Mine(Family, controllers=("XY1234",))` makes that name known to `Panel`. The defaults
    are the commands that most of these chips share. Sequences may leave either chip of a
    two-chip panel selected. Only `power_on`, `reinitialize` and `power_off` may change the address.
    """

    interface: ClassVar[Interface]
    ram: ClassVar[Ram]
    # The values that the contrast register takes.
    contrasts: ClassVar[range]
    # The panel keys that it takes. Any other is refused.
    keys: ClassVar[frozenset[str]] = COMMON_KEYS
    is_oled: ClassVar[bool] = False
    # Controllers that modules with this one are often mistaken for.
    look_alikes: ClassVar[tuple[str, ...]] = ()
    # Whether pins on the module set the duty, and not a command.
    duty_is_strapped: ClassVar[bool] = False
    ratios: ClassVar[tuple[float, ...]] = ()
    # Keys for a drive that every panel can stand, where the defaults may be too strong.
    gentlest: ClassVar[Mapping[str, float]] = {}
    # Microseconds: RST low, the wait after it, and the wait after display on.
    reset_us: ClassVar[int] = 1_000
    after_reset_us: ClassVar[int] = 1_000
    after_on_us: ClassVar[int] = 0
    # Turns a run of RAM bytes into what is sent, on a chip that stores pixels in another way.
    encode: Callable[[bytes], bytes] | None = None

    def __init_subclass__(cls, controllers: tuple[str, ...] = ()) -> None:
        FAMILIES.update(dict.fromkeys(map(str.upper, controllers), cls))

    def __init__(self, panel: PanelKeys) -> None:
        self.panel = panel

    # The glass

    @abstractmethod
    def check(self, check: KeyChecker) -> None:
        """Fill in the panel's defaults, and refuse what is impossible."""

    @property
    def max_size(self) -> Size:
        """The largest glass that one chip drives."""
        return Size(self.ram.columns, self.ram.lines + (self.ram.icon_page is not None))

    @property
    def duties(self) -> tuple[int, ...]:
        """The duties that this chip has."""
        return (self.panel.duty,)

    @property
    def com_count(self) -> int:
        """The COM pins that `first_com` can name."""
        return self.ram.lines

    def check_size(self, check: KeyChecker) -> None:
        """Check that a single chip has the SEG and COM pins for the glass."""
        panel, chip = self.panel, f" on the {self.panel.controller}"
        across, down = (
            ("first_com", "first_seg") if panel.transposed else ("first_seg", "first_com")
        )
        for size, first, pins in (
            ("width", across, self.ram.columns),
            ("height", down, self.ram.lines),
        ):
            check.between(size, 1, pins, chip)
            used = getattr(panel, size)
            check.between(first, 0, pins - used, f" for a {size} of {used}{chip}")

    def place(self, flip_x: bool, flip_y: bool) -> Placement:
        """Where a picture goes that the glass is to show with these flips."""
        panel, strips = self.panel, []
        seg_reversed = panel.seg_reversed != flip_x
        for x, width, first_seg in chip_shares(panel):
            left = panel.width - x - width if flip_x else x
            column = self.ram.columns - first_seg - width if seg_reversed else first_seg
            strips.append(Strip(left, left + width, column))
        return Placement(seg_reversed, panel.com_reversed != flip_y, tuple(strips))

    def first_scanned(self, com_reversed: bool) -> int:
        """How many COM pins come before the glass, in the direction of the scan."""
        panel = self.panel
        after = self.com_count - panel.first_com - glass_rows(panel)
        return after % self.com_count if com_reversed else panel.first_com

    def by_start_line(self, placement: Placement) -> Placement:
        """`placement`, for a chip that reaches the glass's first COM through its start line."""
        first, lines = self.first_scanned(placement.com_reversed), self.ram.lines
        # Rows that wrap past the duty's last COM skip the lines that the scan leaves out.
        before = self.com_count - first
        gap = lines - self.com_count if before < glass_rows(self.panel) else 0
        return placement._replace(start_line=-first % lines, rows_before_gap=before, gap=gap)

    # The drive voltage

    @property
    def sets_voltage(self) -> bool:
        """Whether the contrast sets a drive voltage that the chip makes itself."""
        return not self.is_oled

    @property
    def biases(self) -> tuple[int, ...]:
        """The biases that this chip has at the panel's duty."""
        return ()

    def volts(self, ratio: float, contrast: int) -> float:
        """The drive voltage at 25 °C. It rises in even steps with the contrast."""
        return 0.0

    def voltage(self, contrast: int) -> float:
        """The drive voltage at the panel's ratio."""
        return self.volts(self.panel.fixed_ratio or self.panel.ratio, contrast)

    def voltage_limit(self) -> tuple[float, str]:
        """The highest drive voltage allowed, and what sets it."""
        return 0.0, "the controller"

    def voltage_floor(self) -> float:
        """The lowest drive voltage at which the chip works."""
        return 0.0

    def contrasts_up_to(self, volts: float, ratio: float = 0.0) -> range:
        """The contrasts that give from `voltage_floor` to `volts`. There may be none."""
        ratio = ratio or self.panel.fixed_ratio or self.panel.ratio
        floor = self.voltage_floor()
        within = [n for n in self.contrasts if floor <= self.volts(ratio, n) <= volts]
        return range(within[0], within[-1] + 1) if within else range(0)

    def check_contrast(self, contrast: int) -> None:
        """Refuse a contrast that the register cannot hold, or whose voltage is not allowed."""
        if type(contrast) is not int or contrast not in self.contrasts:
            raise ArgumentError(
                f"contrast must be a whole number from {self.contrasts[0]} to "
                f"{self.contrasts[-1]}, not {contrast!r:.40}"
            )
        (limit, cause), volts = self.voltage_limit(), self.voltage(contrast)
        if self.voltage_floor() <= volts <= limit:
            return
        allowed, ratio = self.contrasts_up_to(limit), self.panel.fixed_ratio or self.panel.ratio
        drives = f"contrast {contrast}{f' at ratio {ratio}' * bool(ratio)} drives the glass with"
        if volts < limit:
            raise ArgumentError(
                f"{drives} {volts:.2f} V, below the {self.voltage_floor():.4g} V that bias "
                f"1/{self.panel.bias} needs; use contrast {allowed[0]} or more"
            )
        cures = [f"use contrast {allowed[-1]} or less"] if allowed else []
        cures += ["lower the ratio"] if ratio else []
        cure = ", or ".join(cures)
        raise ArgumentError(
            f"{drives} {volts:.2f} V, past the {limit:.4g} V limit of {cause}; {cure}"
        )

    def check_drive(self, check: KeyChecker, *, usual: float, highest: float) -> None:
        """Fill in and check `contrast` and `max_voltage`. The arguments are their default volts."""
        limit = self.voltage_limit()[0]
        allowed = self.contrasts_up_to(limit)
        check.default("contrast", min(allowed, key=lambda n: abs(self.voltage(n) - usual)))
        self.check_contrast(self.panel.contrast)
        check.default(
            "max_voltage", min(max(round(highest, 2), self.voltage(self.panel.contrast)), limit)
        )
        check.between("max_voltage", self.voltage(allowed[0]), limit)

    # Commands

    @abstractmethod
    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        """Reset and power up, with the display off. Write all RAM next, then `display_on`."""

    @abstractmethod
    def reinitialize(self, modes: Modes) -> list[Operation]:
        """Put the registers right from any state, with no visible change on a healthy chip."""

    def rare_repair(self, modes: Modes) -> list[Operation]:
        """What `reinitialize` leaves out because it disturbs the picture for a few bytes."""
        return []

    @abstractmethod
    def sleep(self) -> list[Operation]:
        """Go dark and save power. RAM and registers are kept."""

    @abstractmethod
    def wake(self, modes: Modes) -> list[Operation]:
        """Show RAM again, with all-on ended."""

    def power_off(self, *, has_reset: bool) -> list[Operation]:
        """Shut down, and wait until power may be cut."""
        return self.sleep()

    def probe(self) -> list[Operation]:
        """Bytes that do no harm in any state, to see whether the bus takes them."""
        return script("e3")

    def registers(self, modes: Modes) -> tuple[str, ...]:
        """A command for each register in `modes`, with the contrast first. Not all-on or sleep."""
        return (
            f"81 {modes.contrast:02x}",
            switch(0xA0, modes.seg_reversed),
            "c8" if modes.com_reversed else "c0",
            switch(0xA6, modes.inverse),
            self.start_line(modes.start_line, modes.com_reversed),
        )

    def start_line(self, line: int, com_reversed: bool) -> str:
        """The command that starts the scan at this line of the ring."""
        return f"{0x40 + line:02x}"

    def all_on(self, on: bool) -> str:
        """The command that drives every pixel, or that ends it."""
        return switch(0xA4, on)

    def seek(self, page: int, column: int, stale: Stale = WHOLE_ADDRESS) -> list[Operation]:
        """The operations after which data goes to this address."""
        payload = bytes(compress((0xB0 | page, 0x10 | column >> 4, column & 15), stale))
        return [Command(payload)] if payload else []

    def status_check(self, modes: Modes) -> tuple[int, int]:
        """A mask for the status byte, and what a healthy chip has under it."""
        return 0, 0

    def to_all(self, *commands: str) -> list[Operation]:
        """These commands, for every chip of the panel."""
        return script(*commands)

    def reset(self, has_reset: bool) -> list[Operation]:
        """The wait for stable power, a pulse on RST if the board has it, and the wait after it."""
        pulse: list[Operation] = [Reset(0), Wait(self.reset_us), Reset(1)] if has_reset else []
        return [Wait(POWER_STABLE_US), *pulse, Wait(self.after_reset_us)]

    def display_on(self, modes: Modes) -> list[Operation]:
        """The last step of a start. It ends asleep or all on where `modes` say so."""
        if modes.asleep:
            return self.sleep()
        operations = self.to_all("af", self.all_on(True) if modes.all_on else "")
        return [*operations, Wait(self.after_on_us)] if self.after_on_us else operations

    def change_modes(self, old: Modes, new: Modes) -> list[Operation]:
        """Send only what differs. After a change of direction, RAM has to be rewritten."""
        if new.contrast != old.contrast:
            self.check_contrast(new.contrast)
        pairs = zip(self.registers(old), self.registers(new), strict=True)
        changes = [wanted for held, wanted in pairs if wanted != held]
        operations = self.to_all(*changes) if changes else []
        if new.asleep:
            # On some chips all-on is half of power save, so it is not changed until waking.
            return operations if old.asleep else self.sleep() + operations
        if old.asleep:
            operations += self.wake(new)
        if new.all_on != (old.all_on and not old.asleep):
            operations += self.to_all(self.all_on(new.all_on))
        return operations
