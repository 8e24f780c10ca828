"""A wall panel in German, or with PANEL_LANGUAGE=zh in Chinese. Ok opens the menu. PIN: 1234.

The house is simulated, unless MQTT=HOST[:PORT] names a broker (pip install paho-mqtt).
"""

import os
import random
import time

import anyio

from monogfx import App
from monogfx import widgets as w

BROKER, LANGUAGE, PIN = os.environ.get("MQTT"), os.environ.get("PANEL_LANGUAGE", "de"), "1234"
UNIFONT = "/usr/share/unifont/unifont.hex"  # for Chinese; on Debian, apt install unifont


def say(german: str, chinese: str) -> str:
    return chinese if LANGUAGE == "zh" else german


def celsius(payload: bytes) -> float | None:
    try:
        return float(payload) if abs(float(payload)) < 100 else None
    except ValueError:
        return None  # shown as --


def receive(topic: str, payload: bytes) -> None:
    if reading := {"home/inside": inside, "home/outside": outside}.get(topic):
        reading.value, bar.icons = celsius(payload), ["wifi-3"]
    elif topic == "home/target" and 5 <= (wanted := celsius(payload) or 0) <= 30:
        target.value = wanted
    elif topic == "home/alarm" and payload:
        if not reason.text:  # or else the alarm is open already
            app.push(alarm)
        reason.text = payload.decode(errors="replace")[:80]


def go_offline() -> None:
    bar.icons, inside.value, outside.value = ["wifi-off"], None, None


async def listen(host: str, port: str = "1883") -> None:
    from paho.mqtt.client import Client
    from paho.mqtt.enums import CallbackAPIVersion

    client = Client(CallbackAPIVersion.VERSION2)
    client.on_connect = lambda *_: app.post(client.subscribe, "home/+")
    client.on_message = lambda _, __, message: app.post(receive, message.topic, message.payload)
    client.on_disconnect = lambda *_: app.post(go_offline)
    target.on_change = lambda value: client.publish("home/target", value, qos=1, retain=True)
    client.connect_async(host, int(port), keepalive=15)
    client.loop_start()  # a thread that connects, and connects again after a loss
    try:
        await anyio.sleep_forever()
    finally:
        client.disconnect()


def simulate() -> None:
    receive("home/inside", b"%f" % random.gauss(target.value - 0.3, 0.1))
    receive("home/outside", b"%f" % random.gauss(4.5, 0.1))


async def silence() -> None:
    if (pin := await app.ask_pin("PIN")) == PIN:
        reason.text = ""
        alarm.dismiss()
    elif pin is not None:
        app.toast(say("Falsche PIN", "密码错误"))


inside = w.BigNumber(None, "°C", decimals=1, label=say("Innen", "室内"), size=20)
outside = w.BigNumber(None, "°C", decimals=1, label=say("Außen", "室外"), size=20)
bar = w.StatusBar(lambda: time.strftime("%H:%M"), icons=["wifi-off"])
target = w.Number(say("Soll", "设定"), 21.0, min=5, max=30, step=0.5, unit="°C")
test = w.Action(say("Probealarm", "测试警报"), lambda: receive("home/alarm", b"Test"))
menu = w.Menu(say("Haus", "房屋"), [target, test, w.DisplayMenu(save_as=None)])
reason = w.Label(align="center", wrap=True, flex=1)
banner = w.Blink(w.Label(say("ALARM", "警报"), font="title", align="center", invert=True))
notice = w.Column([banner, reason, w.KeyHints(ok="PIN")])
alarm = w.Screen(notice, keys={"ok": silence}, modal=True, keep_awake=True)
app: App = App(
    w.Screen(w.Column([bar, w.Grid([inside, outside])]), keys={"ok": lambda: app.push(menu)}),
    language=LANGUAGE,
    theme=w.Theme("auto", fallback=UNIFONT if LANGUAGE == "zh" else None),
    screensaver=w.BigNumber(lambda: time.strftime("%H:%M")),
    screensaver_after=60,
    home_after=30,
)
if BROKER:
    app.start(listen, *BROKER.split(":"))
else:
    app.every(5, simulate)

if __name__ == "__main__":
    app.run()
