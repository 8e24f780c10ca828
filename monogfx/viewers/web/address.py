"""The host and port that a server listens on."""

import errno
import ipaddress
import os
import re
import socket
from typing import NamedTuple

from monogfx.errors import ArgumentError, DeviceError

LOOPBACK = "127.0.0.1"

_NAME = re.compile(r"[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63}){0,9}")
_ADDRESS = re.compile(r"(?P<host>\[.+\]|[^:]*)(:(?P<port>[0-9]{1,5}))?")
_CURES = {
    errno.EADDRINUSE: "stop the program that uses it, or choose another port (0 picks a free one)",
    errno.EACCES: "choose a port from 1024 up",
}


def as_ip(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """The IP address that `host` spells, or None for a name."""
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def split_address(text: str) -> tuple[str, int | None] | None:
    """The host and port of `HOST`, `HOST:PORT` or `[IPV6]:PORT`. None for anything else."""
    if not (match := _ADDRESS.fullmatch(text.lower())):
        return None
    return match["host"].strip("[]"), int(match["port"]) if match["port"] else None


class Address(NamedTuple):
    """A host to listen on, and a port. Port 0 stands for any that is free."""

    host: str = LOOPBACK
    port: int = 0

    @property
    def is_loopback(self) -> bool:
        """Whether only this machine can reach it."""
        ip = as_ip(self.host)
        return ip.is_loopback if ip else self.host == "localhost"

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def for_browsers(self) -> "Address":
        """This address, with the machine's name where it listens on all of its interfaces."""
        ip = as_ip(self.host)
        return self._replace(host=socket.gethostname().lower()) if ip and not int(ip) else self

    def listen(self) -> socket.socket:
        """A listening socket, or a one-line error."""
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            return socket.create_server(self, family=family)
        except OSError as error:
            code = error.errno or 0
            reason = os.strerror(code) if code > 0 else "unknown host"
            cure = _CURES.get(code, "give an address of this machine, or 0.0.0.0 for all")
            raise DeviceError(f"cannot listen on {self}: {reason}; {cure}") from error


def make_address(host: str | None, port: int | None) -> Address:
    """A checked address. What is not given is loopback and a free port."""
    name = (host or LOOPBACK).lower().strip("[]")
    if not (as_ip(name) or _NAME.fullmatch(name)):
        raise ArgumentError(
            f"{host!r:.80} is not a host; give a name or an IP address, as in 0.0.0.0"
        )
    if not 0 <= (port or 0) <= 65535:
        raise ArgumentError(f"there is no port {port}; give one from 0 to 65535")
    return Address(name, port or 0)


def parse_address(text: str, default_port: int = 0) -> Address:
    """The address of `PORT`, `HOST` or `HOST:PORT`. `HOST` alone gets `default_port`."""
    text = text.strip()
    if as_ip(text):
        return make_address(text, default_port)
    parts = split_address(f":{text}" if text.isdigit() else text)
    if parts is None:
        raise ArgumentError(f"{text!r:.80} is not an address; write PORT, HOST or HOST:PORT")
    host, port = parts
    return make_address(host, default_port if port is None else port)
