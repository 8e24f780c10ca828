// Registers, RAM, frames and broken rules. Whatever comes from the program is set as text.

import { decode } from "./glass.js";

const KEPT_FRAMES = 32;
const SET_BIT = [214, 222, 230, 255];

const hex = (byte) => byte.toString(16).padStart(2, "0");
const raw = (byte) => `0x${hex(byte)}`;
const plain = (value) => (Array.isArray(value) ? value.join(" to ") : String(value));
const sentence = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
// By register: its label, and how its value reads. Any other is shown under its own name.
const REGISTERS = {
  display_on: ["Display"],
  inverse: ["Inverse"],
  all_on: ["All points"],
  seg_reversed: ["SEG reverse"],
  com_reversed: ["COM reverse"],
  test_mode: ["Test mode"],
  start_line: ["Start line"],
  page: ["Page"],
  column: ["Column"],
  bias: ["Bias", (divisor) => `1/${divisor}`],
  ratio: ["Ratio", (ratio) => ratio.toFixed(1)],
  contrast: ["Contrast"],
  voltage: ["V0", (volts) => `${volts.toFixed(2)} V`],
  booster: ["Booster level"],
  power: ["Power", (bits) => bits.toString(2).padStart(3, "0")],
  pending: ["Argument for", hex],
  modify_from: ["Modify from"],
  indicator_on: ["Indicator"],
  first_com: ["First COM"],
  com_interleaved: ["COM interleave"],
  columns_set: ["Column window"],
  pages_set: ["Page window"],
  d7_on_top: ["D7 on top"],
  clock: ["Clock", raw],
  precharge: ["Precharge", raw],
  vcomh: ["VCOMH", raw],
  mode: ["Mode", raw],
  frame_rate: ["Frame rate", (hz) => `${hz} Hz`],
  pump_volts: ["Pump voltage", (volts) => `${volts.toFixed(1)} V`],
};

export const byId = (id) => document.getElementById(id);

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

const outline = (boxes) => boxes.map(([x, y, w, h]) => `M${x} ${y}h${w}v${h}h${-w}z`).join("");

export function showRegisters(chips) {
  const names = Object.keys({ ...REGISTERS, ...chips[0] }).filter((name) => name in chips[0]);
  const rows = names.map((name) => {
    const [label, format = plain] = REGISTERS[name] ?? [sentence(name)];
    const words = new Map([[true, "on"], [false, "off"], [null, "–"]]);
    const values = chips.map((chip) => words.get(chip[name]) ?? format(chip[name]));
    return element("div", element("dt", label), element("dd", [...new Set(values)].join(" | ")));
  });
  byId("registers").replaceChildren(...rows);
}

export function showViolations(violations) {
  const rows = violations.map(({ rule, message, count }) =>
    element("li", element("code", rule), count > 1 ? `${message} (${count} times)` : message));
  byId("violations").replaceChildren(...rows);
  byId("rules-note").textContent = rows.length ? "Broken" : "None broken";
}

// Gives a chip's picture the size of its RAM, with a rule and a number for each page.
function shape(chip, columns, lines) {
  chip.dataset.size = `${columns}x${lines}`;
  const [canvas, svg, numbers] = ["canvas", "svg", "ol"].map((name) => chip.querySelector(name));
  Object.assign(canvas, { width: columns, height: lines });
  svg.setAttribute("viewBox", `0 0 ${columns} ${lines}`);
  canvas.style.aspectRatio = svg.style.aspectRatio = `${columns} / ${lines}`;
  const pages = [...Array(lines >> 3).keys()];
  const every = Math.ceil(columns / 200);
  numbers.replaceChildren(...pages.map((page) => element("li", page % every ? "" : page)));
  numbers.style.height = `${(800 * pages.length) / lines}%`;
  const rules = pages.map((page) => `M0 ${8 * page + 8}h${columns}`);
  chip.querySelector(".pages").setAttribute("d", rules.join(""));
}

export function showRam(chips, windows, [columns, lines]) {
  const box = byId("ram");
  if (box.children.length !== chips.length) {
    box.replaceChildren(...chips.map(() => byId("chip").content.cloneNode(true)));
  }
  chips.forEach((content, index) => {
    const chip = box.children[index];
    if (chip.dataset.size !== `${columns}x${lines}`) shape(chip, columns, lines);
    const bytes = decode(content);
    const image = new ImageData(columns, lines);
    for (let y = 0; y < lines; y++) {
      for (let x = 0; x < columns; x++) {
        const bit = (bytes[(y >> 3) * columns + x] >> (y & 7)) & 1;
        if (bit) image.data.set(SET_BIT, 4 * (y * columns + x));
      }
    }
    const canvas = chip.querySelector("canvas");
    canvas.getContext("2d").putImageData(image, 0, 0);
    const visible = windows[index].map(
      ([x, y, w, h]) => `columns ${x} to ${x + w - 1} of lines ${y} to ${y + h - 1}`);
    canvas.setAttribute("aria-label", `RAM of chip ${index}. Visible: ${visible.join(" and ")}`);
    chip.querySelector(".window").setAttribute("d", outline(windows[index]));
    const outside = outline([[0, 0, columns, lines], ...windows[index]]);
    chip.querySelector(".outside").setAttribute("d", outside);
  });
}

// While the user studies one frame, the list stands still and the newest wait here.
export class Frames {
  #waiting = [];

  constructor() {
    byId("follow").addEventListener("change", () => this.add([]));
  }

  clear() {
    this.#waiting = [];
    byId("frames").replaceChildren();
    byId("follow").checked = true;
  }

  add(frames) {
    this.#waiting = [...this.#waiting, ...frames].slice(-KEPT_FRAMES);
    if (!byId("follow").checked) return;
    const list = byId("frames");
    for (const frame of this.#waiting.splice(0)) list.prepend(this.#row(frame));
    while (list.children.length > KEPT_FRAMES) list.lastChild.remove();
    if (list.firstChild) this.#select(list.firstChild);
  }

  #row(frame) {
    const { number, time, commands, data, regions } = frame;
    const cells = [element("button", number), time.toFixed(3), commands, data, regions.length];
    const row = element("tr", ...cells.map((cell) => element("td", cell)));
    row.frame = frame;
    row.addEventListener("click", () => {
      byId("follow").checked = false;
      this.#select(row);
    });
    return row;
  }

  #select(row) {
    byId("frames").querySelector("[aria-current]")?.removeAttribute("aria-current");
    row.setAttribute("aria-current", "true");
    const chips = [...byId("ram").children];
    chips.forEach((chip, index) => {
      const lines = chip.querySelector("canvas").height;
      const boxes = row.frame.regions
        .filter(([owner]) => owner === index)
        .map(([, page, column, length]) => [column, 8 * page, length, Math.min(lines - 8 * page, 8)]);
      chip.querySelector(".written").setAttribute("d", outline(boxes));
    });
    byId("bytes").textContent = listing(row.frame, chips.length > 1);
  }
}

// The frame as a trace, with each region as a comment over its data.
function listing({ regions, start, wrote, commands, data }, twoChips) {
  const places = regions.map(([chip, page, column, length]) =>
    `# ${twoChips ? `chip ${chip}, ` : ""}page ${page}, columns ${column} to ${column + length - 1}`);
  const lines = start.flatMap(([kind, bytes], index) =>
    [...places.splice(0, wrote[index]), `${kind} ${bytes}`]);
  const shown = start.reduce((sum, [, bytes]) => sum + Math.ceil(bytes.length / 3), 0);
  if (shown < commands + data) lines.push(`… ${commands + data - shown} more bytes`);
  return [...lines, ...places].join("\n");
}
