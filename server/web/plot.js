import { find } from "./dom.js";
import { format, rounded, scaleFor } from "./units.js";

/**
 * @typedef {{label: string, colour: string, dashed?: boolean, x: number[], y: number[]}} Curve
 * @typedef {{label?: string, colour: string, dash: number[], x: number}} Marker A vertical line.
 * @typedef {object} Figure Its colours are names of the style sheet's variables.
 * @property {import("./sweeps.js").Span} span
 * @property {Curve[]} curves
 * @property {Marker[]} markers
 * @property {{title: string, unit: string, decades?: [number, number]}} y
 * @typedef {import("chart.js").Chart<"line", {x: number, y: number}[]>} LineChart
 */

/** @type {Map<string, {chart: LineChart, figure: Figure}>} */
const plots = new Map();

/** @param {string} name */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

/** @param {string} id @param {LineChart} chart */
function drawMarkers(id, { ctx, chartArea, scales }) {
  const markers = plots.get(id)?.figure.markers ?? [];
  ctx.save();
  ctx.font = `11px ${Chart.defaults.font.family}`;
  for (const marker of markers) {
    if (!(marker.x >= scales.x.min && marker.x <= scales.x.max)) continue;
    const x = Math.round(scales.x.getPixelForValue(marker.x)) + 0.5;
    ctx.strokeStyle = colour(marker.colour);
    ctx.lineWidth = 1;
    ctx.setLineDash(marker.dash);
    ctx.beginPath();
    ctx.moveTo(x, chartArea.top);
    ctx.lineTo(x, chartArea.bottom);
    ctx.stroke();
    if (!marker.label) continue;
    const width = ctx.measureText(marker.label).width;
    const left = x + width + 6 < chartArea.right ? x + 4 : x - width - 4;
    ctx.fillStyle = colour(marker.colour);
    ctx.fillText(marker.label, left, chartArea.bottom - 6);
  }
  ctx.restore();
}

/** @param {Figure} figure @returns {import("chart.js").ChartOptions<"line">} */
function optionsFor({ span, y }) {
  const color = colour("muted");
  const grid = { color: colour("line"), borderColor: colour("edge"), tickLength: 5 };
  const { size, label } = scaleFor(Math.max(span.stop, -span.start), span.unit);
  /** @param {string} text */
  const title = (text) => ({ display: true, text, color, padding: 2 });
  /** @param {number} value */
  const isDecade = (value) => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  return {
    animation: false,
    maintainAspectRatio: false,
    parsing: false,
    interaction: { mode: "index", intersect: false },
    elements: { point: { radius: 0, hoverRadius: 3 }, line: { borderWidth: 1.75 } },
    plugins: {
      legend: { align: "end", labels: { color, boxWidth: 18, boxHeight: 0, padding: 6 } },
      tooltip: {
        callbacks: {
          title: ([item]) => (item ? format(item.parsed.x, span.unit) : ""),
          label: (item) => `${item.dataset.label}: ${format(item.parsed.y, y.unit, 6)}`,
        },
      },
    },
    scales: {
      x: {
        type: "linear",
        min: Math.min(0, span.start),
        max: span.stop,
        grid,
        title: title(`${span.label} (${label})`),
        ticks: { color, maxRotation: 0, callback: (value) => rounded(Number(value) / size, 6) },
      },
      y: y.decades
        ? {
            type: "logarithmic",
            min: 10 ** y.decades[0],
            max: 10 ** y.decades[1],
            grid,
            title: title(y.title),
            afterBuildTicks: (axis) => {
              axis.ticks = axis.ticks.filter((tick) => isDecade(tick.value));
            },
            ticks: { color, callback: (value) => format(Number(value), y.unit) },
          }
        : {
            type: "linear",
            min: 0,
            // Rounding may put a value a hair above 1, which must not add a step to the axis.
            max: 1.05,
            grid,
            title: title(y.title),
            ticks: {
              color,
              stepSize: 0.25,
              includeBounds: false,
              callback: (value) => (Number(value) > 1 ? null : Number(value).toFixed(2)),
            },
          },
    },
  };
}

/** Draws a figure in the panel with this id. @param {string} id @param {Figure} figure */
export function plot(id, figure) {
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  Chart.defaults.font.size = 11;
  /** @type {LineChart} */
  const chart =
    plots.get(id)?.chart ??
    new Chart(find(`#${id} canvas`, HTMLCanvasElement), {
      type: "line",
      data: { datasets: [] },
      options: optionsFor(figure),
      plugins: [
        {
          id: "markers",
          afterDatasetsDraw: (drawn) => drawMarkers(id, /** @type {LineChart} */ (drawn)),
        },
      ],
    });
  plots.set(id, { chart, figure });
  chart.options = optionsFor(figure);
  chart.data.datasets = figure.curves.map((curve) => ({
    label: curve.label,
    // A curve that lies on the axis is still drawn whole.
    clip: 1,
    borderColor: colour(curve.colour),
    backgroundColor: colour(curve.colour),
    borderDash: curve.dashed ? [5, 3] : [],
    data: curve.x.map((x, i) => ({ x, y: curve.y[i] })),
  }));
  chart.update();
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const [id, { figure }] of plots) plot(id, figure);
});
