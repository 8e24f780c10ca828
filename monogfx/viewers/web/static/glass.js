// Draws the glass as the module looks, with a whole number of screen pixels to each dot.

const MARGIN = 3;
const MAX_SCALE = 8;
const RIGHT_OPACITIES = [0.045, 1];
// The time constant of the crystal, which gets 90 % of the way in about 0.2 s.
const RESPONSE_MS = 85;

export const decode = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

export class Glass {
  slow = false;
  followsVoltage = true;
  negative = false;
  #state;
  #levels = new Float32Array();
  #dots = document.createElement("canvas");
  #enlarged = document.createElement("canvas");
  #due = false;
  #movedAt = null;

  constructor(canvas) {
    this.canvas = canvas;
    new ResizeObserver(() => this.refresh()).observe(canvas.parentElement);
    addEventListener("resize", () => this.refresh());
  }

  show(state) {
    this.#state = state;
    this.refresh();
  }

  refresh() {
    if (this.#due || !this.#state) return;
    this.#due = true;
    requestAnimationFrame((now) => {
      this.#due = false;
      const moving = this.#move(now - (this.#movedAt ?? now - 16));
      this.#movedAt = moving ? now : null;
      this.#draw();
      if (moving) this.refresh();
    });
  }

  save() {
    this.canvas.toBlob((blob) => {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(blob);
      link.download = "monogfx.png";
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    });
  }

  // Takes each dot's opacity towards its goal, and tells whether any has further to go.
  #move(elapsed) {
    const { width, height, bits } = this.#state.glass;
    const bytes = decode(bits);
    const stride = Math.ceil(width / 8);
    const { oled } = this.#state;
    const goals = this.followsVoltage || oled ? this.#state.opacities : RIGHT_OPACITIES;
    // An OLED switches at once.
    let share = this.slow && !oled ? 1 - Math.exp(-elapsed / RESPONSE_MS) : 1;
    if (this.#dots.width !== width || this.#dots.height !== height) {
      Object.assign(this.#dots, { width, height });
      this.#levels = new Float32Array(width * height);
      share = 1;
    }
    const levels = this.#levels;
    const image = new ImageData(width, height);
    const ink = this.#state.colours[1];
    let moving = false;
    for (let y = 0, dot = 0; y < height; y++) {
      for (let x = 0; x < width; x++, dot++) {
        const goal = goals[(bytes[y * stride + (x >> 3)] >> (7 - (x & 7))) & 1];
        levels[dot] += (goal - levels[dot]) * share;
        if (Math.abs(goal - levels[dot]) > 0.01) moving = true;
        else levels[dot] = goal;
        image.data.set(ink, 4 * dot);
        image.data[4 * dot + 3] = 255 * levels[dot];
      }
    }
    this.#dots.getContext("2d").putImageData(image, 0, 0);
    return moving;
  }

  #draw() {
    const { canvas } = this;
    const scale = this.#fit();
    const ground = this.#state.colours[0].join(" ");
    const dots = this.#enlarge(scale);
    const edge = MARGIN * scale;
    const context = canvas.getContext("2d");
    context.fillStyle = `rgb(${ground})`;
    context.fillRect(0, 0, canvas.width, canvas.height);
    const drop = Math.floor(scale / 3);
    if (drop && !this.negative) {
      // Dark dots cast a shadow on the reflector behind them.
      context.globalAlpha = 0.11;
      context.drawImage(dots, edge + drop, edge + drop);
      context.globalAlpha = 1;
    }
    if (this.#state.oled) {
      // Lit dots glow a little in the cover glass.
      context.shadowColor = `rgb(${this.#state.colours[1].join(" ")} / 0.45)`;
      context.shadowBlur = 1.5 * scale;
    }
    context.drawImage(dots, edge, edge);
    context.shadowColor = "transparent";
    canvas.style.setProperty("--glow", `rgb(${ground} / ${0.2 * (this.#state.backlight ?? 1)})`);
  }

  #fit() {
    const { canvas } = this;
    const across = this.#dots.width + 2 * MARGIN;
    const down = this.#dots.height + 2 * MARGIN;
    // The keys stay in sight: under the glass, or in a low window beside it.
    const tallest = innerHeight > 480 ? innerHeight - 300 : innerHeight * 0.75;
    const room = Math.min(canvas.parentElement.clientWidth / across, tallest / down, MAX_SCALE);
    const scale = Math.max(Math.floor(room * devicePixelRatio), 1);
    resize(canvas, across * scale, down * scale);
    canvas.style.width = `${canvas.width / devicePixelRatio}px`;
    canvas.style.height = `${canvas.height / devicePixelRatio}px`;
    return scale;
  }

  #enlarge(scale) {
    const enlarged = this.#enlarged;
    resize(enlarged, this.#dots.width * scale, this.#dots.height * scale);
    const { width, height } = enlarged;
    const context = enlarged.getContext("2d");
    context.imageSmoothingEnabled = false;
    context.globalCompositeOperation = "copy";
    context.drawImage(this.#dots, 0, 0, width, height);
    if (scale >= 3) {
      const gap = Math.ceil(scale / 8);
      context.globalCompositeOperation = "destination-out";
      // An OLED's gaps are dark, but at a small scale they are too wide and would turn it grey.
      context.fillStyle = `rgb(0 0 0 / ${this.#state.oled ? Math.min(scale / 12, 0.7) : 0.35})`;
      for (let x = scale - gap; x < width; x += scale) context.fillRect(x, 0, gap, height);
      for (let y = scale - gap; y < height; y += scale) context.fillRect(0, y, width, gap);
    }
    return enlarged;
  }
}

// Assigning a size throws the pixels away, even if it is the same.
function resize(canvas, width, height) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}
