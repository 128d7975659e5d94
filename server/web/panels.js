// Fills the panels from the form. A panel is busy until it shows the answer to the latest settings.
import { table } from "./api.js";
import { download } from "./csv.js";
import { find, messageOf, write } from "./dom.js";
import { showAlpha, showMagnus, showVerdict } from "./figures.js";
import { clearRefusal, showRefusal } from "./refusal.js";
import { coalesce } from "./scheduler.js";
import { choice, inFormTerms, readExperiment } from "./settings.js";
import { detuningSpan, durationSpan, frequencySpan, sweep } from "./sweeps.js";
import { showFrames } from "./timeline.js";

/** @typedef {import("./api.js").Table} Table */

const ids = ["verdict", "frames", "coupling", "magnus", "response"];
const mostFrames = 512;
const mostPoints = 4001;
const highestOrder = 7;

/** @param {string} id @param {string[]} notes */
function showNotes(id, notes) {
  const lines = notes.map((note) => {
    const words = note.replace(/^warning: /, "");
    const line = document.createElement("p");
    line.textContent = inFormTerms(words).text;
    if (words !== note) {
      line.className = "warning";
      line.prepend("Warning: ");
    }
    return line;
  });
  find(`#${id} .notes`, HTMLElement).replaceChildren(...lines);
}

/** @param {string} id @param {boolean} busy @param {Table | undefined} answer @param {string} refusal */
function setPanel(id, busy, answer, refusal = "") {
  const panel = find(`#${id}`, HTMLElement);
  panel.setAttribute("aria-busy", String(busy));
  panel.classList.toggle("answered", answer !== undefined);
  panel.classList.toggle("refused", refusal !== "");
  write(`#${id} .refusal`, refusal);
  showNotes(id, []);
  const button = find(`#${id} .csv`, HTMLButtonElement);
  button.disabled = busy || !answer;
  button.onclick = answer ? () => download(answer, `baht-${id}.csv`) : null;
}

/** Enough points to follow so many periods, with a note if that is too many. @param {number} periods */
function sampling(periods) {
  const count = Math.min(mostPoints, Math.max(401, 100 * Math.ceil(periods / 10) + 1));
  const coarse = `${count} points are too few for this range: narrow peaks may be missed.`;
  return { count, notes: 4 * periods > count ? [coarse] : [] };
}

/** @param {AbortSignal} signal @param {() => boolean} isLatest */
async function fillAll(signal, isLatest) {
  /**
   * @param {string} id @param {Promise<Table>} pending
   * @param {(answer: Table) => string[]} show Returns the page's own notes, to follow the server's.
   */
  async function fill(id, pending, show) {
    try {
      const answer = await pending;
      setPanel(id, !isLatest(), answer);
      showNotes(id, [...answer.notes, ...show(answer)]);
    } catch (error) {
      if (isLatest()) setPanel(id, false, undefined, inFormTerms(messageOf(error)).text);
    }
  }

  const experiment = readExperiment();
  const against = choice("against").value;
  const frames = await table("frames", { experiment, selection: { limit: mostFrames } }, signal);
  if (isLatest()) clearRefusal();
  const verdict = table("convergence", { experiment, verdict: true }, signal);
  const filling = [
    fill("frames", Promise.resolve(frames), () => {
      showFrames(frames);
      const cut = `The plot, the table and the CSV hold the first ${frames.rows} of ${frames.totalRows} frames.`;
      return frames.rows < frames.totalRows ? [cut] : [];
    }),
    fill("verdict", verdict, (answer) => {
      showVerdict(answer);
      return [];
    }),
  ];

  const duration = experiment.duration_s ?? (await verdict).numbers("duration_s")[0];
  const detuning = experiment.detuning_hz ?? 0;
  const hasNoDelay =
    experiment.duration_s === undefined && !frames.numbers("length_s").some(Boolean);
  const byDetuning = against === "detuning" || hasNoDelay;
  const span = byDetuning ? detuningSpan(detuning, duration) : durationSpan(duration, frames);
  const along = sampling(
    byDetuning ? (span.stop - span.start) * duration : span.stop * Math.abs(detuning),
  );
  const band = frequencySpan(duration, frames);
  const across = sampling(band.stop * duration);
  const sine = { experiment: { ...experiment, signal: { waveform: "WAVEFORM_SINE" } } };
  // The terms are those without a signal. A table of frames may insist on one, which then has no size.
  const unsignalled = experiment.sequence.file ? { epsilon_hz: 0 } : { signal: undefined };
  const series = { experiment: { ...experiment, ...unsignalled }, order: highestOrder };
  /** @type {Table} */
  let limits;
  const terms = verdict.then((answer) => {
    limits = answer;
    // A point costs far more with finite pulses.
    return sweep("magnus", series, span, experiment.rabi_hz ? 41 : 121, signal);
  });
  await Promise.all([
    ...filling,
    fill("coupling", sweep("coupling", { experiment }, span, along.count, signal), (answer) => {
      showAlpha("coupling", answer, span);
      return along.notes;
    }),
    fill("magnus", terms, (answer) => showMagnus(answer, span, limits, duration)),
    fill("response", sweep("response", sine, band, across.count, signal), (answer) => {
      showAlpha("response", answer, band);
      return across.notes;
    }),
  ]);
}

const run = coalesce(async (signal, isLatest) => {
  try {
    await fillAll(signal, isLatest);
  } catch (error) {
    if (!isLatest()) return;
    showRefusal(messageOf(error));
    for (const id of ids) setPanel(id, false, undefined);
    setPanel("verdict", false, undefined, "No result: see the message in the settings.");
  }
});

export function refreshPanels() {
  for (const id of ids) {
    find(`#${id}`, HTMLElement).setAttribute("aria-busy", "true");
    find(`#${id} .csv`, HTMLButtonElement).disabled = true;
  }
  run();
}
