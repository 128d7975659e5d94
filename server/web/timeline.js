import { find } from "./dom.js";
import { format, rounded, roundUp, scaleFor } from "./units.js";

/** @typedef {import("./api.js").Table} Table */

const svg = find("#timeline", SVGSVGElement);
const lanes = { x: 46, y: 68, z: 90, sign: 112 };
const left = 52;
const swing = 9;
/** @type {Table | undefined} */
let shown;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} text */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  svg.append(element);
}

/** @param {Table} table */
function framesOf(table) {
  const unit = table.columns.has("start_s") ? "s" : "taus";
  const [start, length, width, sign] = [`start_${unit}`, `length_${unit}`, "pulses_s", "sign"].map(
    (name) => table.numbers(name),
  );
  const [x, y, z] = ["x", "y", "z"].map((name) => [
    ...table.numbers(name),
    ...table.numbers(`${name}_hz`),
  ]);
  const axis = table.texts("axis");
  const frames = table.texts("pulses").map((pulses, i) => ({
    pulses,
    start: start[i],
    length: length[i],
    width: width[i] ?? 0,
    axis: axis[i],
    x: x[i],
    y: y[i],
    z: z[i],
    sign: sign[i],
  }));
  return { unit, frames };
}

function draw() {
  const fullWidth = svg.clientWidth;
  if (!shown || fullWidth <= 2 * left) return;
  const { unit, frames } = framesOf(shown);
  const end = Math.max(...frames.map(({ start, length }) => start + length)) || 1;
  const longest = Math.max(...frames.map(({ x, y, z }) => Math.hypot(x, y, z))) || 1;
  const span = fullWidth - left - 22;
  /** @param {number} time */
  const at = (time) => left + (span * time) / end;
  svg.replaceChildren();

  const step = roundUp((end * 70) / span);
  const { size, label } = scaleFor(end, unit);
  for (let tick = 0; tick * step <= end * (1 + 1e-9); tick++) {
    const x = at(tick * step);
    shape("rect", { class: "rule", x, y: 34, width: 1, height: 92 });
    shape("text", { x, y: 138, "text-anchor": "middle" }, rounded((tick * step) / size, 6));
  }
  shape("text", { x: 0, y: 138 }, `t (${label})`);
  for (const [name, y] of Object.entries({ pulses: 30, ...lanes })) {
    shape("rect", { class: "rule", x: left, y, width: span, height: 1 });
    shape(
      "text",
      { x: 0, y: name === "pulses" ? y - 4 : y + 3 },
      name.length === 1 ? `S${name}` : name,
    );
  }

  /** @type {{name: string, half: number, x: number}[]} */
  const names = [];
  for (const frame of frames) {
    for (const lane of /** @type {const} */ (["x", "y", "z", "sign"])) {
      const height = (swing * frame[lane]) / (lane === "sign" ? 2 : longest);
      const width = at(frame.length) - left;
      shape("rect", {
        class: lane,
        x: at(frame.start),
        y: lanes[lane] - Math.max(0, height),
        width: width > 4 ? width - 1 : width,
        height: Math.abs(height),
      });
    }
    if (!frame.pulses) continue;
    const centre = at(frame.start - frame.width / 2);
    const width = Math.max(1.5, at(frame.width) - left);
    shape("rect", { class: "pulse", x: centre - width / 2, y: 15, width, height: 15 });
    const name = frame.pulses.length > 24 ? `${frame.pulses.slice(0, 23)}…` : frame.pulses;
    const half = 3.3 * name.length;
    names.push({ name, half, x: Math.min(Math.max(centre, half), fullWidth - half) });
  }
  // Naming only some of the pulses would read as another sequence.
  if (names.some(({ x, half }, i) => i > 0 && x - half < names[i - 1].x + names[i - 1].half + 2)) {
    shape("text", { x: left, y: 10 }, "The table names the pulses.");
    return;
  }
  for (const { name, x } of names) {
    shape("text", { class: "name", x, y: 10, "text-anchor": "middle" }, name);
  }
}

/** @param {Table} table */
export function showFrames(table) {
  shown = table;
  draw();
  const { unit, frames } = framesOf(table);
  const body = find("#frame-rows", HTMLTableSectionElement);
  body.replaceChildren();
  frames.forEach(({ pulses, start, length, axis, x, y, z, sign }, i) => {
    const along = axis || [x, y, z].map((part) => rounded(part, 3)).join(", ");
    const row = body.insertRow();
    for (const cell of [i + 1, pulses, format(start, unit), format(length, unit), along, sign]) {
      row.insertCell().textContent = String(cell);
    }
  });
}

new ResizeObserver(draw).observe(svg);
