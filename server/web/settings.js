// The form is the page's only state. This reads it as an experiment, and as a link.
import { find, write } from "./dom.js";
import { format, parse } from "./units.js";

/**
 * @typedef {{name: string, content: string}} SequenceFile The content is in base64.
 * @typedef {{text?: string, file?: SequenceFile, dt_s?: number}} Sequence
 * @typedef {object} Experiment
 * @property {Sequence} sequence
 * @property {{waveform: string}} [signal]
 * @property {number} [detuning_hz]
 * @property {number} [duration_s]
 * @property {number} [rabi_hz]
 * @property {number} [angle_error]
 * @property {number} [repeats]
 * @property {string} [spacing]
 */

/** @satisfies {Record<string, {field: string, unit: import("./units.js").Unit, example: string}>} */
const quantities = {
  detuning: { field: "detuning_hz", unit: "Hz", example: "1.5 MHz" },
  duration: { field: "duration_s", unit: "s", example: "2.5 µs" },
  rabi: { field: "rabi_hz", unit: "Hz", example: "20 MHz" },
  "angle-error": { field: "angle_error", unit: "", example: "2%" },
  repeats: { field: "repeats", unit: "", example: "8" },
  dt: { field: "dt_s", unit: "s", example: "0.222 ns" },
};
const dials = /** @type {const} */ (["detuning", "duration", "rabi"]);

/** @param {string} id */
export const input = (id) => find(`#${id}`, HTMLInputElement);
/** @param {string} id */
export const choice = (id) => find(`#${id}`, HTMLSelectElement);
export const editor = find("#sequence", HTMLTextAreaElement);

const fields = [
  editor,
  ...Object.keys(quantities).map(input),
  ...["pulses", "spacing", "signal", "against"].map(choice),
];

/** @type {SequenceFile | undefined} */
let file;

/**
 * Uses a file in place of the typed sequence, or stops doing so.
 * @param {SequenceFile | undefined} next
 */
export function useFile(next) {
  file = next;
  if (file) editor.value = "";
  else input("dt").value = "";
  editor.placeholder = file ? "Type here to put the file away" : "";
  write("#file-name", file ? `File: ${file.name}` : "");
}

/** @param {keyof typeof quantities} id */
function read(id) {
  const { value: text } = input(id);
  if (!text.trim() && id !== "rabi") return undefined;
  const { field, unit, example } = quantities[id];
  const value = parse(text, unit);
  if (value === undefined || (id === "repeats" && !(Number.isSafeInteger(value) && value > 0))) {
    throw new Error(`${field} is '${text}'; write it like ${example}`);
  }
  return value;
}

/** @returns {Experiment} */
export function readExperiment() {
  const finite = choice("pulses").value === "finite";
  return {
    sequence: file ? { file, dt_s: read("dt") } : { text: editor.value },
    signal: { waveform: `WAVEFORM_${choice("signal").value.toUpperCase()}` },
    detuning_hz: read("detuning"),
    duration_s: read("duration"),
    rabi_hz: finite ? read("rabi") : undefined,
    spacing: finite ? `SPACING_${choice("spacing").value.toUpperCase()}` : undefined,
    angle_error: read("angle-error"),
    repeats: read("repeats"),
  };
}

/**
 * Puts the form's label in place of the field that a refusal starts with, and finds that control.
 * @param {string} message
 */
export function inFormTerms(message) {
  const [path] = /^[\w.]*/.exec(message) ?? [""];
  const id = Object.entries(quantities).find(
    ([, { field }]) => field === path.split(".").pop(),
  )?.[0];
  const control = id ? input(id) : undefined;
  if (control)
    return { control, text: control.labels?.[0].textContent + message.slice(path.length) };
  return { control, text: message.replace(/^(experiment\.)?sequence\.(text|file)[\w.]*: /, "") };
}

/** Brings the sliders, and what is enabled, into line with the values. */
export function syncControls() {
  for (const id of dials) {
    const slider = input(`${id}-slider`);
    const value = parse(input(id).value, quantities[id].unit);
    slider.value = value ? String(Math.log10(Math.abs(value))) : slider.min;
    slider.setAttribute("aria-valuetext", input(id).value || input(id).placeholder);
  }
  for (const control of [input("rabi"), input("rabi-slider"), choice("spacing")]) {
    control.disabled = choice("pulses").value === "ideal";
  }
  find("#dt-row", HTMLElement).hidden = !file || !/OPENQASM/i.test(fileText(file));
}

/** Enough of a file's text to find an ASCII word in, whatever its encoding. @param {SequenceFile} of */
function fileText(of) {
  try {
    return atob(of.content).replaceAll("\0", "");
  } catch {
    // A link was cut short; the server will say so.
    return "";
  }
}

export function connectDials() {
  for (const id of dials) {
    const { unit } = quantities[id];
    const slider = input(`${id}-slider`);
    const box = input(id);
    slider.addEventListener("input", () => {
      const sign = Math.sign(parse(box.value, unit) || 1);
      box.value = format(sign * 10 ** slider.valueAsNumber, unit, 3);
    });
    // Shows how a value was understood: a bare 2 is 2 s.
    box.addEventListener("change", () => {
      const value = parse(box.value, unit);
      const tidy = value === undefined ? box.value : format(value, unit, 15);
      if (parse(tidy, unit) === value) box.value = tidy;
    });
  }
}

/** @param {(typeof fields)[number]} field */
const defaultOf = (field) =>
  field instanceof HTMLSelectElement ? field.options[0].value : field.defaultValue;

/** The view as a fragment, which a browser does not send to the server. */
export function toFragment() {
  const changed = fields.filter((field) => field.value !== defaultOf(field));
  const link = new URLSearchParams(changed.map((field) => [field.id, field.value]));
  if (file) {
    link.set("file", file.name);
    link.set("content", file.content);
  }
  return `#${link}`;
}

/** @param {string} fragment */
export function fromFragment(fragment) {
  const link = new URLSearchParams(fragment.slice(1));
  for (const field of fields) {
    field.value = link.get(field.id) ?? defaultOf(field);
    if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.selectedIndex = 0;
  }
  const content = link.get("content");
  useFile(content === null ? undefined : { name: link.get("file") ?? "", content });
}
