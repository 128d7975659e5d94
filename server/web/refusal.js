import { find, write } from "./dom.js";
import { editor, inFormTerms } from "./settings.js";

const mirror = find("#mirror", HTMLElement);
editor.addEventListener("scroll", () => {
  mirror.scrollTop = editor.scrollTop;
});

export function clearRefusal() {
  write("#error", "");
  mirror.replaceChildren();
  for (const control of document.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
  }
}

/** @param {number} line @param {number} column In characters, from 1. @param {string} quoted */
function markToken(line, column, quoted) {
  const lines = editor.value.split("\n");
  if (line > lines.length) return;
  const before = [...lines[line - 1]].slice(0, column - 1).join("");
  const start = [...lines.slice(0, line - 1), before].join("\n").length;
  const rest = editor.value.slice(start);
  // A long token is quoted only in part.
  const token = quoted && rest.startsWith(quoted) ? quoted : (/^\S*/.exec(rest)?.[0] ?? "");
  const mark = document.createElement("mark");
  mark.textContent = token || " ";
  mirror.replaceChildren(editor.value.slice(0, start), mark, `${rest.slice(token.length)}\n`);
  editor.setAttribute("aria-invalid", "true");
  if (document.activeElement !== editor) editor.scrollTop = mark.offsetTop - mark.offsetHeight;
  mirror.scrollTop = editor.scrollTop;
}

/** Shows a refusal, and points at the control or the token that it names. @param {string} message */
export function showRefusal(message) {
  clearRefusal();
  const { control, text } = inFormTerms(message);
  // Below its control, a message does not push a slider from under the pointer.
  (control?.parentElement ?? find("#file-name", HTMLElement)).after(find("#error", HTMLElement));
  write("#error", text);
  control?.setAttribute("aria-invalid", "true");
  const place = /line (\d+), column (\d+): (?:'(.*?)')?/.exec(message);
  if (place && !control && editor.value)
    markToken(Number(place[1]), Number(place[2]), place[3] ?? "");
}
