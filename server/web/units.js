/** @typedef {"Hz" | "s" | ""} Unit */

const prefixes = ["p", "n", "µ", "m", "", "k", "M", "G", "T"];

/** The power of ten of each spelling, in lower case. */
const powers = {
  Hz: new Map(Object.entries({ hz: 0, khz: 3, mhz: 6, ghz: 9, thz: 12 })),
  s: new Map(Object.entries({ s: 0, ms: -3, us: -6, ns: -9, ps: -12 })),
  "": new Map([["%", -2]]),
};

/**
 * Reads a value as the command line does: in SI units, or with a unit.
 * @param {string} text
 * @param {Unit} unit
 * @returns {number | undefined} Undefined if it is unreadable or, like "1,250", ambiguous.
 */
export function parse(text, unit) {
  const plain = text.trim().replace(/[−–]/g, "-").replace(/[µμ]/g, "u");
  if (/^[+-]?[1-9]\d{0,2},\d{3}(?!\d)/.test(plain)) return undefined;
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:e([+-]?\d+))?\s*([a-z%]*)$/i.exec(plain);
  if (!match) return undefined;
  const [, digits, exponent = "0", suffix] = match;
  let power = suffix ? powers[unit].get(suffix.toLowerCase()) : 0;
  if (power === undefined) return undefined;
  if (suffix === "mHz") power = -3;
  const value = Number(`${digits.replace(",", ".")}e${Number(exponent) + power}`);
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
