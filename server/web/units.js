/** @typedef {"Hz" | "s" | ""} Unit */

const prefixes = ["p", "n", "µ", "m", "", "k", "M", "G", "T"];

/** The power of ten of each spelling, in lower case. */
const powers = {
  Hz: new Map(Object.entries({ hz: 0, khz: 3, mhz: 6, ghz: 9, thz: 12 })),
  s: new Map(Object.entries({ s: 0, ms: -3, us: -6, ns: -9, ps: -12 })),
  "": new Map([["%", -2]]),
};

const times = "(?:[*x·⋅] *)?";
const twoPi = String.raw`(?:2 *${times}(?:pi|π)|\( *2 *${times}(?:pi|π) *\)) *${times}`;
const twoPiBefore = new RegExp(`^([+-]?)${twoPi}(.*)$`, "i");
const twoPiAfter = new RegExp(`^(?:${times}${twoPi}(.*)|(.*?) *[*x·⋅] *${twoPi})$`, "i");
const radians = new RegExp(
  String.raw`^(k|mega|m|g|) *rad(?:ians?)? *(?:(?:/|per) *([a-z]+)|${times}([a-z]+)(?:\^?-1|⁻¹))$`,
  "i",
);

/** ASCII for full-width characters, spaces, dashes, micro and times signs. @param {string} text */
const plainSpelling = (text) =>
  text
    .replace(/[\uff01-\uff5e\u33b0-\u33b3\u3390-\u3394]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\s\u200b]+/g, " ")
    .replace(/[−‐-—]/g, "-")
    .replace(/[µμΜ]/g, "u")
    .replaceAll("×", "*")
    .trim();

/** @param {string} suffix @param {Unit} unit */
function powerOf(suffix, unit) {
  if (suffix === "mHz" && unit === "Hz") return -3;
  return suffix ? powers[unit].get(suffix.toLowerCase().replace(/sec$/, "s")) : 0;
}

/** The power of ten of rad/s in a unit such as rad/us or krad/s. @param {string} suffix */
function radiansPower(suffix) {
  const match = radians.exec(suffix);
  // "mrad" could be meant as milli or as mega.
  if (!match || suffix.startsWith("mrad")) return undefined;
  const time = powerOf(match[2] ?? match[3], "s");
  const prefix = { k: 3, m: 6, mega: 6, g: 9 }[match[1].toLowerCase()] ?? 0;
  return time === undefined ? undefined : prefix - time;
}

/**
 * Reads a value as the command line does: in SI units, or with a unit. An angular frequency, such as
 * 2pi*1MHz or 6.283185 rad/us, is given in Hz.
 * @param {string} text
 * @param {Unit} unit
 * @returns {number | undefined} Undefined if it is unreadable or, like "1,250", ambiguous.
 */
export function parse(text, unit) {
  const whole = plainSpelling(text);
  const before = unit === "Hz" ? twoPiBefore.exec(whole) : null;
  const plain = before ? before[2].replace(/^\( *(.*?) *\)$/, "$1") : whole;
  if (/^[+-]?[1-9]\d{0,2},\d{3}(?!\d)/.test(plain)) return undefined;
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:e([+-]?\d+))? *(.*)$/i.exec(plain);
  if (!match) return undefined;
  const [, digits, exponent = "0", rest] = match;
  const after = unit === "Hz" && !before ? twoPiAfter.exec(rest) : null;
  const suffix = after ? (after[1] ?? after[2]) : rest;
  const angular = unit === "Hz" ? radiansPower(suffix) : undefined;
  const power = angular ?? powerOf(suffix, unit);
  if (power === undefined) return undefined;
  let value = Number(`${digits.replace(",", ".")}e${Number(exponent) + power}`);
  if (angular !== undefined && !before && !after) value /= 2 * Math.PI;
  if (before?.[1] === "-") value = 0 - value;
  return Number.isFinite(value) && (value !== 0 || !/[1-9]/.test(digits)) ? value : undefined;
}

/**
 * The prefixed unit that suits a value, and its size. Only units that `parse` reads are chosen.
 * @param {number} value
 * @param {string} unit
 */
export function scaleFor(value, unit) {
  const [low, high] = { s: [-4, 0], Hz: [-1, 4] }[unit] ?? [0, 0];
  const wanted = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-12);
  const step = Math.min(high, Math.max(low, wanted));
  return { size: Number(`1e${3 * step}`), label: prefixes[step + 4] + unit };
}

/** @param {number} value @param {number} digits */
export const rounded = (value, digits) => String(Number(value.toPrecision(digits)));

/** @param {number} value @param {string} unit @param {number} digits */
export function format(value, unit, digits = 4) {
  if (value === Infinity) return "∞";
  const { size, label } = scaleFor(Number(value.toPrecision(digits)), unit);
  return `${rounded(value / size, digits)} ${label}`.trim();
}

/**
 * The least of 1, 2 or 5 times a power of ten that is no less than a positive value.
 * @param {number} value
 */
export function roundUp(value) {
  const power = Math.floor(Math.log10(value));
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`));
  return steps.find((step) => step >= value * (1 - 1e-12)) ?? value;
}
