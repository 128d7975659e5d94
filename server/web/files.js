import { table } from "./api.js";
import { write } from "./dom.js";
import { editor, input, useFile } from "./settings.js";

const mostBytes = 1 << 20;

/** @param {File} file @returns {Promise<string>} */
async function base64(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * Makes a file the sequence: as notation to edit if it has one, and otherwise as it is. The next
 * analysis then reports whatever is wrong with it.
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
  const [notation, frames] = await Promise.all([
    table("convert", { experiment: { sequence } }).catch(() => undefined),
    table("frames", { experiment: { sequence }, selection: { limit: 1 } }).catch(() => undefined),
  ]);
  useFile(undefined);
  if (notation) {
    editor.value = notation.texts("text").join("\n").trimEnd();
    write("#file-name", [`Read from ${file.name}.`, ...notation.notes].join(" "));
  } else {
    useFile(file);
  }
  // A duration left from the last sequence would stretch the file's own times.
  const duration = input("duration");
  duration.value = frames?.columns.has("start_taus") ? duration.value || duration.defaultValue : "";
  if (frames?.columns.has("x_hz")) input("detuning").value = "";
}
