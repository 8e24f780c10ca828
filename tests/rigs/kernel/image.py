"""What the guest boots: the prepared kernel, and a RAM disk with the test board's module."""

import os
import platform
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import monogfx
from tests.shared import ROOT, missing

KERNEL = Path(os.environ.get("MONOGFX_KERNEL_CACHE", "/var/cache/monogfx-kernel")) / "kernel"
QEMU = "qemu-system-x86_64"

_INIT = """\
#!/bin/busybox sh
/bin/busybox --install -s /bin
set -e
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
for module in /modules/*.ko; do insmod $module; done
share() {{ mkdir -p "$2"; mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,$3 $1 "$2"; }}
{mounts}
port() {{
    until grep -qsx $1 /sys/class/virtio-ports/*/name; do sleep 0.1; done
    echo /dev/$(basename $(dirname $(grep -lx $1 /sys/class/virtio-ports/*/name)))
}}
exec 3<> $(port board)
cat <&3 > /dev/testboard &
cat /dev/testboard >&3 &
env HOME=/tmp PYTHONDONTWRITEBYTECODE=1 {launcher} < $(port launcher) 3>&-
poweroff -f
"""


def require_rig():
    """Skip, with the reason, unless this machine can boot the guest."""
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        missing("the kernel rig needs Linux on x86-64")
    cure = "run tests/rigs/kernel/prepare as root"
    for tool in (QEMU, "busybox", "cpio", "make"):
        if shutil.which(tool) is None:
            missing(f"{tool} is not installed; {cure}")
    if not (KERNEL / "contents").exists():
        missing(f"no kernel is prepared in {KERNEL.parent}; {cure}")


def host_folders():
    """The folders that this Python and monogfx need, which the guest sees at the same paths."""
    wanted = {"/usr", sys.prefix, sys.base_prefix, ROOT, Path(monogfx.__file__).parent.parent}
    wanted.update(entry for entry in sys.path if "-packages" in entry and os.path.isdir(entry))
    link = Path(sys.executable)
    while link.is_symlink():
        link = Path(os.path.normpath(link.parent / link.readlink()))
        wanted.add(link.parent)
    folders = {Path(path) for path in wanted} | {Path(path).resolve() for path in wanted}
    return sorted(path for path in folders if not folders.intersection(path.parents))


def build_ramdisk(scratch, mounts, environment):
    """Build the module and the RAM disk. `mounts` are tag, path and options of 9p shares."""
    module = shutil.copytree(Path(__file__).with_name("module"), scratch / "module")
    _run(["make", "-s", "-C", KERNEL / "build", f"M={module}", "modules"])

    root = scratch / "root"
    for name in ("bin", "dev", "etc", "proc", "sys", "tmp"):
        (root / name).mkdir(parents=True)
    for name in ("lib", "lib64"):
        (root / name).symlink_to(f"usr/{name}")
    shutil.copy(shutil.which("busybox"), root / "bin")
    shutil.copy("/etc/ld.so.cache", root / "etc")
    shutil.copytree(KERNEL / "modules", root / "modules")
    shutil.copy(module / "testboard.ko", root / "modules")
    (root / "etc/passwd").write_text("root:x:0:0::/tmp:/bin/sh\npi:x:1000:1000::/tmp:/bin/sh\n")
    (root / "etc/group").write_text("root:x:0:\npi:x:1000:\nspi:x:989:\ngpio:x:993:pi\n")
    lines = "\n".join(shlex.join(["share", *map(str, mount)]) for mount in mounts)
    launcher = [f"{name}={value}" for name, value in environment.items()]
    launcher += [sys.executable, "-m", "tests.rigs.kernel.launcher"]
    (root / "init").write_text(_INIT.format(mounts=lines, launcher=shlex.join(launcher)))
    (root / "init").chmod(0o755)

    names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
    ramdisk = scratch / "ramdisk"
    _run(["cpio", "-o", "-H", "newc", "-R", "0:0", "-O", ramdisk], input=names, cwd=root)
    return ramdisk


def _run(command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
