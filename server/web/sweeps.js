// Chooses the range of each plot, and asks the server for it.
import { table } from "./api.js";
import { messageOf } from "./dom.js";
import { roundUp } from "./units.js";

/**
 * @typedef {import("./settings.js").Experiment} Experiment
 * @typedef {import("./api.js").Table} Table
 * @typedef {object} Span What a plot runs along. Its end is round, so it holds still during a drag.
 * @property {"duration_s" | "detuning_hz" | "frequency_hz"} parameter
 * @property {string} label
 * @property {string} unit
 * @property {number} start
 * @property {number} stop
 * @property {number} [now] The present setting.
 */

/** Keeps a sweep's first point clear of a limit that was rounded. */
const margin = 1 + 1e-9;

/** @param {number} now @param {Table} frames @returns {Span} */
export function durationSpan(now, frames) {
  const pulses = frames.numbers("pulses_s").reduce((sum, width) => sum + width, 0);
  const stop = roundUp(3 * now || 1e-6);
  return {
    parameter: "duration_s",
    label: "Duration",
    unit: "s",
    start: pulses * margin,
    stop,
    now,
  };
}

/** @param {number} now @param {number} duration @returns {Span} */
export function detuningSpan(now, duration) {
  const end = roundUp(3 * (Math.abs(now) || 1 / (duration || 1e-6)));
  const [start, stop] = now < 0 ? [-end, 0] : [0, end];
  return { parameter: "detuning_hz", label: "Detuning", unit: "Hz", start, stop, now };
}

/** Reaches past one period for each frame. @param {number} duration @param {Table} frames @returns {Span} */
export function frequencySpan(duration, frames) {
  const stop = roundUp(Math.max(4, frames.totalRows) / (duration || 1e-6));
  return { parameter: "frequency_hz", label: "Frequency", unit: "Hz", start: 0, stop };
}

/**
 * @param {string} method
 * @param {{experiment: Experiment, order?: number}} request
 * @param {Span} span
 * @param {number} count
 * @param {AbortSignal} signal
 */
export async function sweep(method, request, { parameter, start, stop }, count, signal) {
  const experiment = { ...request.experiment, [parameter]: undefined };
  /** @param {number} first */
  const from = (first) => {
    const axis = { parameter, range: { start: first, stop, count } };
    return table(method, { ...request, experiment, sweep: [axis] }, signal);
  };
  try {
    return await from(start);
  } catch (error) {
    // Fixed delays and centre spacing need more room than the pulses' widths show.
    const least = /duration must be at least (\S+) s/.exec(messageOf(error));
    if (!least || parameter !== "duration_s") throw error;
    return from(Number(least[1]) * margin);
  }
}
