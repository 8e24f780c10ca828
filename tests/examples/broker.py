"""A real mosquitto on a free loopback port, and its own clients."""

import contextlib
import socket
import subprocess
import time

from tests.lcdproc.outside import program, started

PATIENCE = 30


class Broker(contextlib.ExitStack):
    """It has its port from the start, but runs only between `start` and `close`."""

    def __init__(self, folder):
        super().__init__()
        self._server = program("mosquitto", "mosquitto")
        self._clients = {n: program(f"mosquitto_{n}", "mosquitto-clients") for n in ("pub", "sub")}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self._config = folder / "mosquitto.conf"
        self._config.write_text(f"listener {self.port} 127.0.0.1\nallow_anonymous true\n")

    def start(self):
        process = self.enter_context(started(self._server, "-c", self._config))
        give_up = time.monotonic() + PATIENCE
        while True:
            assert process.poll() is None, "mosquitto has ended"
            assert time.monotonic() < give_up, "mosquitto does not listen"
            with contextlib.suppress(ConnectionError):
                return socket.create_connection(("127.0.0.1", self.port)).close()
            time.sleep(0.02)

    def publish(self, topic, payload, *, retain=False):
        options = ["-s" if payload else "-n", "-q", "1", *["-r"] * retain]
        self._client("pub", topic, *options, input=payload)

    def read(self, topic):
        """The topic's retained message, or else its next."""
        return self._client("sub", topic, "-C", "1", "-N")

    def _client(self, name, topic, *options, input=b""):
        command = [self._clients[name], "-h", "127.0.0.1", "-p", str(self.port), "-t", topic]
        done = subprocess.run(
            [*command, *options], input=input, stdout=subprocess.PIPE, timeout=PATIENCE, check=True
        )
        return done.stdout
