// Buttons, knob, keyboard and wheel as messages. Holds and repeats are timed here, so that a slow
// network cannot turn a click into a hold. The program decides which of them a button acts on.

const KEYBOARD = {
  ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right",
  Enter: "ok", " ": "ok", Escape: "back", Backspace: "back",
  "[": "ccw", "]": "cw", "{": "ccw2", "}": "cw2",
};
for (let n = 1; n <= 12; n++) KEYBOARD[`F${n}`] = `f${n}`;
for (let n = 0; n <= 9; n++) KEYBOARD[n] = `${n}`;
const TURNS = { cw: 1, ccw: -1 };
// After this many repeats, the speed that an editor may step by, as on real buttons.
const SPEEDS = [[30, 10], [20, 5], [10, 2], [0, 1]];
const DETENT_DEGREES = 24;
const WHEEL_DETENT = 50;
// This keeps the wildest spin within the program's limit on messages.
const DETENT_MS = 15;

export class Keys {
  timing = { hold: 0.6, repeat_delay: 0.4, repeat_interval: 0.12 };
  #down = new Map();
  #angle = 0;
  #turnedAt = 0;

  constructor(device, send) {
    this.device = device;
    this.send = send;
    for (const button of device.querySelectorAll("[data-key]")) this.#bindButton(button);
    this.#bindKeyboard();
    this.#bindKnob(device.querySelector("#knob"));
    this.#bindWheel();
    addEventListener("blur", () => this.releaseAll());
    document.addEventListener("visibilitychange", () => this.releaseAll());
  }

  releaseAll() {
    for (const source of [...this.#down.keys()]) this.#release(source, false);
  }

  #spin(key) {
    this.#angle += DETENT_DEGREES * (TURNS[key] ?? 0);
    this.device.querySelector("#cap").style.rotate = `${this.#angle}deg`;
  }

  // A source is a pointer or a key of the keyboard. `text` is what that key types in a text field.
  #press(source, key, text = "") {
    if (this.#down.has(source)) return;
    for (const [other, held] of this.#down) if (held.key === key) this.#release(other);
    const button = this.device.querySelector(`[data-key="${key}"]`);
    const held = { key, button, repeats: 0 };
    const tell = (phase, speed = 1) => this.send({ type: "button", key, phase, speed, text });
    // Every button repeats: that also tells the program that the page is still there.
    const repeat = () => {
      tell("repeat", SPEEDS.find(([count]) => held.repeats >= count)[1]);
      this.#spin(key);
      held.repeats++;
      held.repeatTimer = setTimeout(repeat, 1000 * this.timing.repeat_interval);
    };
    this.#down.set(source, held);
    button.classList.add("down");
    tell("down");
    this.#spin(key);
    held.repeatTimer = setTimeout(repeat, 1000 * this.timing.repeat_delay);
    held.holdTimer = setTimeout(() => tell("hold"), 1000 * this.timing.hold);
  }

  #release(source, counts = true) {
    const held = this.#down.get(source);
    if (!held) return;
    this.#down.delete(source);
    clearTimeout(held.repeatTimer);
    clearTimeout(held.holdTimer);
    held.button.classList.remove("down");
    this.send({ type: "button", key: held.key, phase: counts ? "up" : "cancel" });
  }

  #turn(direction, second = false) {
    if (performance.now() - this.#turnedAt < DETENT_MS) return;
    this.#turnedAt = performance.now();
    const key = (direction > 0 ? "cw" : "ccw") + (second ? "2" : "");
    this.send({ type: "key", key });
    this.#spin(key);
  }

  #bindPointer(element, key) {
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#press(event.pointerId, key);
    });
    element.addEventListener("pointerup", (event) => this.#release(event.pointerId));
    element.addEventListener("lostpointercapture", (event) => this.#release(event.pointerId, false));
    // A long touch is a held key, and a click is no reason to take Enter away from OK.
    for (const name of ["contextmenu", "mousedown"]) {
      element.addEventListener(name, (event) => event.preventDefault());
    }
  }

  #bindButton(button) {
    this.#bindPointer(button, button.dataset.key);
    // Screen readers and voice control click without a pointer.
    button.addEventListener("click", (event) => {
      if (event.detail !== 0 || event.pointerType) return;
      this.#press(button, button.dataset.key);
      this.#release(button);
    });
  }

  #bindKeyboard() {
    addEventListener("keydown", (event) => {
      const character = [...event.key].length === 1 ? event.key : "";
      // Many layouts type signs with AltGr or Option. With a letter or digit, Alt is a shortcut.
      const composed = event.altKey && /^[^a-z0-9 ]$/iu.test(character);
      const modified = event.metaKey || (!composed && (event.ctrlKey || event.altKey));
      if (modified || event.target.closest("pre")) return;
      let key = KEYBOARD[event.key];
      let text = event.key === "Backspace" ? "\b" : character;
      const control = event.target.closest("button, input");
      if (key === "ok" && control) [key, text] = [control.dataset.key, ""];
      if (!key && !text) return;
      event.preventDefault();
      if (!key) this.send({ type: "text", text });
      else if (!event.repeat) this.#press(event.code, key, text);
    });
    addEventListener("keyup", (event) => {
      // macOS tells of no key that goes up while Command is down.
      if (event.key === "Meta") this.releaseAll();
      if (this.#down.has(event.code)) event.preventDefault();
      this.#release(event.code);
    });
  }

  #bindKnob(knob) {
    const bearing = (event) => {
      const box = knob.getBoundingClientRect();
      const x = event.clientX - box.left - box.width / 2;
      const y = event.clientY - box.top - box.height / 2;
      // Near the middle, the least tremor would be a large angle.
      return Math.hypot(x, y) < box.width / 6 ? null : (Math.atan2(y, x) * 180) / Math.PI;
    };
    let detent = null;
    this.#bindPointer(knob, "ok");
    knob.addEventListener("pointerdown", (event) => (detent = bearing(event)));
    knob.addEventListener("pointermove", (event) => {
      const now = knob.hasPointerCapture(event.pointerId) ? bearing(event) : null;
      if (now === null) return;
      detent ??= now;
      const turned = ((now - detent + 540) % 360) - 180;
      if (Math.abs(turned) < DETENT_DEGREES) return;
      detent = now;
      this.#release(event.pointerId, false);
      this.#turn(turned);
    });
  }

  // A mouse's notch is one detent, and a touchpad's small steps add up to one.
  // With Shift, which some systems report as sideways, it turns the second knob.
  #bindWheel() {
    let rolled = 0;
    const roll = (event) => {
      if (event.ctrlKey) return;
      event.preventDefault();
      rolled += (event.deltaY || (event.shiftKey ? event.deltaX : 0)) * (event.deltaMode ? WHEEL_DETENT : 1);
      if (Math.abs(rolled) < WHEEL_DETENT) return;
      this.#turn(rolled, event.shiftKey || event.target.closest(".second") !== null);
      rolled = 0;
    };
    this.device.addEventListener("wheel", roll, { passive: false });
  }
}
