"""Who is let in. The page can press keys on a real machine."""

import os
import re
import secrets
import socket
from collections.abc import Sequence

from monogfx.errors import ConfigError
from monogfx.viewers.web.address import Address, as_ip, split_address


def choose_token() -> str:
    """A random token, or the one that the environment fixes for an address that has to last."""
    token = os.environ.get("MONOGFX_TOKEN") or secrets.token_urlsafe(16)
    if not re.fullmatch(r"[A-Za-z0-9_-]{16,128}", token):
        raise ConfigError(
            "MONOGFX_TOKEN must be 16 to 128 letters, digits, - or _; "
            "make one with `openssl rand -hex 16`"
        )
    return token


class Guard:
    """Judges a request by the values that it gives for Host, Origin and the token."""

    def __init__(self, address: Address, token: str) -> None:
        self._token = token.encode()
        self._loopback = address.is_loopback
        self._names = {"localhost", address.host}
        if not self._loopback:
            own = socket.gethostname().lower()
            self._names |= {own, own.partition(".")[0] + ".local"}

    def knows_host(self, hosts: Sequence[str]) -> bool:
        """A foreign name is a site that has pointed itself at us. The port may be a tunnel's."""
        parts = split_address(hosts[0]) if len(hosts) == 1 else None
        if parts is None:
            return False
        ip = as_ip(parts[0])
        return parts[0] in self._names if ip is None else ip.is_loopback or not self._loopback

    def knows_origin(self, origins: Sequence[str], host: str) -> bool:
        """Only our own page may call. A program that is not a browser names no origin."""
        ours = f"http://{host.lower()}", f"https://{host.lower()}"
        return all(origin.lower() in ours for origin in origins)

    def knows_token(self, tokens: Sequence[str]) -> bool:
        """Compared in constant time."""
        given = tokens[0].encode(errors="replace") if len(tokens) == 1 else b""
        return secrets.compare_digest(given, self._token)
