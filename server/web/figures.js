// Turns the server's tables into the readings and the plots.
import { write } from "./dom.js";
import { plot } from "./plot.js";
import { format } from "./units.js";

/**
 * @typedef {import("./api.js").Table} Table
 * @typedef {import("./sweeps.js").Span} Span
 */

/** @param {Table} verdict */
function radiusPrefix(verdict) {
  return { "at-least": "≥ ", estimate: "≈ " }[verdict.texts("radius_kind")[0]] ?? "";
}

/** @param {Table} verdict */
export function showVerdict(verdict) {
  const otherwise = radiusPrefix(verdict) ? "Unproven" : "Diverges";
  write("#alpha", verdict.numbers("alpha")[0].toFixed(6));
  write("#alpha-aht", verdict.numbers("alpha_aht")[0].toFixed(6));
  write("#glance", `alpha ${verdict.numbers("alpha")[0].toFixed(6)}`);
  write("#converges", verdict.numbers("converges")[0] ? "Converges" : otherwise);
  write("#radius", radiusPrefix(verdict) + format(verdict.numbers("radius_s")[0], "s"));
  write("#norm", format(verdict.numbers("norm_integral")[0], ""));
  write("#symmetry", verdict.texts("symmetry")[0].replaceAll("+", ", "));
  write("#words", verdict.texts("verdict")[0]);
}

/** @param {Span} span @returns {import("./plot.js").Marker[]} */
function setting({ now, unit }) {
  return now === undefined ? [] : [{ label: format(now, unit), colour: "ink", dash: [], x: now }];
}

/** Plots exact against first-order alpha. @param {string} id @param {Table} table @param {Span} span */
export function showAlpha(id, table, span) {
  const x = table.numbers(span.parameter);
  plot(id, {
    span,
    y: { title: "Alpha", unit: "" },
    markers: setting(span),
    curves: [
      { label: "Exact", colour: "exact", x, y: table.numbers("alpha") },
      { label: "First order", colour: "first", dashed: true, x, y: table.numbers("alpha_aht") },
    ],
  });
}

/**
 * Where the setting would reach each limit, since the norm integral is proportional to it. Writes
 * them in the plot's key.
 * @param {Table} verdict @param {number} duration @param {Span} span
 */
function markLimits(verdict, duration, { now = 0, unit }) {
  const [integral] = verdict.numbers("norm_integral");
  const [radius] = verdict.numbers("radius_s");
  /** @param {number} ratio */
  const at = (ratio) => (ratio === Infinity && now !== 0 ? ratio : now * ratio);
  const [paper, pi, limit] = [1.087 / integral, Math.PI / integral, radius / duration].map(at);
  /** A setting of 0 gives nothing to scale from. @param {number} value */
  const text = (value) => (Number.isNaN(value) ? "–" : format(value, unit));
  write("#paper-bound", text(paper));
  write("#pi-bound", text(pi));
  write("#true-radius", radiusPrefix(verdict) + text(limit));
  return [
    { colour: "muted", dash: [2, 3], x: paper },
    { colour: "muted", dash: [6, 3], x: pi },
    { colour: "bad", dash: [], x: limit },
  ];
}

/**
 * @param {Table} table @param {Span} span @param {Table} verdict @param {number} duration
 * @returns {string[]} What the plot cannot show.
 */
export function showMagnus(table, span, verdict, duration) {
  const orders = table.numbers("order");
  const x = table.numbers(span.parameter);
  const errors = table.numbers("error_hz");
  // What is within its error of zero has no place on a logarithmic axis.
  const norms = table.numbers("norm_hz").map((norm, i) => (norm > errors[i] ? norm : NaN));
  const all = [...new Set(orders)];
  const shown = all.filter((order) => norms.some((norm, i) => orders[i] === order && norm > 0));
  const zero = all.filter((order) => !shown.includes(order));
  const colours = ["first", "exact", "third", "fourth"];
  const curves = shown.map((order, index) => ({
    label: `Order ${order}`,
    colour: colours[index % colours.length],
    dashed: index >= colours.length,
    x: x.filter((_, i) => orders[i] === order),
    y: norms.filter((_, i) => orders[i] === order),
  }));
  const top = Math.ceil(Math.log10(Math.max(0, ...norms.filter((norm) => norm > 0)) || 1e6) + 0.01);
  const lowest = Math.log10(Math.max(0, ...(curves[0]?.y ?? []).filter((norm) => norm > 0)) || 1e6);
  plot("magnus", {
    span,
    curves,
    y: { title: "Spectral norm", unit: "Hz", decades: [Math.floor(lowest) - 4, top] },
    markers: [...setting(span), ...markLimits(verdict, duration, span)],
  });
  return zero.length ? [`Orders that are zero within their error: ${zero.join(", ")}.`] : [];
}
