import { table } from "./api.js";
import { write } from "./dom.js";
import { choice, editor, input, useFile } from "./settings.js";

const mostBytes = 1 << 20;

/** @param {File} file @returns {Promise<string>} */
async function base64(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * Makes a file the sequence: as notation to edit if that says the same, and otherwise as it is. The
 * next analysis then reports whatever is wrong with it.
 * @param {File} chosen
 */
export async function openFile(chosen) {
  if (chosen.size > mostBytes) {
    throw new Error(
      `${chosen.name} has ${chosen.size} bytes; the page opens files of up to 1 MiB.`,
    );
  }
  const file = { name: chosen.name, content: await base64(chosen) };
  const sequence = { file };
  /** @param {string} waveform */
  const framesFor = (waveform) =>
    table("frames", {
      experiment: { sequence, signal: { waveform } },
      selection: { limit: 1 },
    }).catch(() => undefined);
  const [notation, withDc] = await Promise.all([
    table("convert", { experiment: { sequence } }).catch(() => undefined),
    framesFor("WAVEFORM_DC"),
  ]);
  // A table of frames that holds the signs of an ac signal takes no other.
  const frames = withDc ?? (await framesFor("WAVEFORM_AC"));
  if (frames && !withDc) choice("signal").value = "ac";
  useFile(undefined);
  // A note tells what the conversion changed, such as pulses that it made up for a table of frames.
  if (notation?.notes.length === 0) {
    editor.value = notation.texts("text").join("\n").trimEnd();
    write("#file-name", `Read from ${file.name}.`);
  } else {
    useFile(file);
  }
  // A duration left from the last sequence would stretch the file's own times.
  const duration = input("duration");
  duration.value = frames?.columns.has("start_taus") ? duration.value || duration.defaultValue : "";
  if (frames?.columns.has("x_hz")) input("detuning").value = "";
}
