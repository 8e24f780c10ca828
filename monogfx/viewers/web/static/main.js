// Joins the link to the glass, the keys and the inspector. The protocol is in docs/browser.md.

import { Glass } from "./glass.js";
import { byId, Frames, showRam, showRegisters, showViolations } from "./inspector.js";
import { Keys } from "./keys.js";
import { ProgramLink } from "./link.js";

const PROTOCOL = 1;

const state = {};
const glass = new Glass(byId("glass"));
const frames = new Frames();
const link = new ProgramLink((message) => (message.type === "hello" ? greet : update)(message), lose);
const keys = new Keys(byId("device"), (message) => link.send(message));
const noiseButtons = document.querySelectorAll("[data-noise]");

function setStatus(kind, text) {
  // A screen reader announces every assignment.
  if (byId("status").textContent !== text) byId("status").textContent = text;
  byId("status").dataset.state = kind;
  document.body.classList.toggle("offline", kind !== "live");
}

function lose(reason) {
  keys.releaseAll();
  setStatus("lost", reason);
}

function greet({ protocol, panel, device, hardware, reinit_every: period, timing }) {
  if (protocol !== PROTOCOL) return location.reload();
  const facts = [panel.name, panel.controller, `${panel.width} × ${panel.height}`];
  byId("subject").textContent = [hardware ? device : "Emulator", ...facts].join(" · ");
  byId("subject").title = panel.product;
  document.title = `${panel.name} · monogfx`;
  for (const button of noiseButtons) button.disabled = hardware;
  let repair = period ? `Self-repair runs every ${period} s.` : "Self-repair is off.";
  if (hardware) repair = "Not on a real panel.";
  byId("repair").textContent = repair;
  glass.negative = panel.negative;
  keys.timing = timing;
  frames.clear();
}

function update(news) {
  Object.assign(state, news);
  if (state.connected) setStatus("live", "Live");
  else setStatus("waiting", "Panel disconnected");
  if (news.glass || news.colours || news.opacities) glass.show(state);
  if (news.ram || news.windows) showRam(state.ram, state.windows, state.ram_size);
  if ("oled" in news) for (const id of ["slow", "voltage"]) byId(id).parentElement.hidden = news.oled;
  if (news.registers) showRegisters(news.registers);
  if (news.violations) showViolations(news.violations);
  if (news.frames) frames.add(news.frames);
  if ("text" in news) byId("text").textContent = news.text;
}

for (const [id, setting] of [["slow", "slow"], ["voltage", "followsVoltage"]]) {
  const apply = () => {
    glass[setting] = byId(id).checked;
    glass.refresh();
  };
  byId(id).addEventListener("change", apply);
  apply();
}
for (const button of noiseButtons) {
  button.addEventListener("click", () => link.send({ type: "noise", kind: button.dataset.noise }));
}
byId("screenshot").addEventListener("click", () => glass.save());
// After a click with the mouse, Enter is to mean OK again and not another click.
addEventListener("click", (event) => {
  if (event.detail) setTimeout(() => document.activeElement.closest("button, input")?.blur());
});
