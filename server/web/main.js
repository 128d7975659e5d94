import { call, table } from "./api.js";
import { find, messageOf, write } from "./dom.js";
import { openFile } from "./files.js";
import { refreshPanels } from "./panels.js";
import { showRefusal } from "./refusal.js";
import {
  choice,
  connectDials,
  editor,
  fromFragment,
  input,
  syncControls,
  toFragment,
  useFile,
} from "./settings.js";

const form = find("#settings", HTMLFormElement);
const catalogue = choice("catalogue");
const picker = input("picker");
const usage = "Type a name, or steps such as 90x (tau 180y tau)*8, or drop a file anywhere.";
/** @type {Map<string, string>} */
const descriptions = new Map();
let linkTimer = 0;

const saveLink = () => history.replaceState(null, "", toFragment());

function describeSequence() {
  const name = editor.value.trim().toLowerCase();
  catalogue.value = descriptions.has(name) ? name : "";
  write("#hint", descriptions.get(name) ?? usage);
}

function update() {
  syncControls();
  describeSequence();
  write("#announcement", "");
  refreshPanels();
  // Browsers limit how often the address may change.
  clearTimeout(linkTimer);
  linkTimer = setTimeout(saveLink, 300);
}

function restore() {
  fromFragment(location.hash);
  update();
}

/** @param {File | undefined} file */
function open(file) {
  if (file) openFile(file).then(update, (error) => showRefusal(messageOf(error)));
}

async function loadCatalogue() {
  const sequences = await table("sequences");
  const about = sequences.texts("description");
  sequences.texts("name").forEach((name, i) => {
    const member = name.replace(/-N$/, "-4");
    descriptions.set(member, `${about[i]}.\n${usage}`);
    catalogue.add(new Option(name, member));
  });
  describeSequence();
  write("#version", /** @type {{version: string}} */ (await call("info")).version);
}

connectDials();
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", ({ target }) => {
  if (target === picker || (target === catalogue && !catalogue.value)) return;
  if (target === catalogue) {
    editor.value = catalogue.value;
    for (const box of [input("duration"), input("detuning")]) box.value ||= box.defaultValue;
  }
  if (target === catalogue || target === editor) useFile(undefined);
  update();
});

find("#open", HTMLElement).addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  open(picker.files?.[0]);
  // The same file may be chosen again after an edit.
  picker.value = "";
});
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  const files = event.dataTransfer?.files;
  if (!files?.length) return;
  event.preventDefault();
  if (files.length === 1) open(files[0]);
  else showRefusal("Drop one file at a time.");
});

find("#copy-link", HTMLElement).addEventListener("click", async () => {
  saveLink();
  try {
    await navigator.clipboard.writeText(location.href);
    write("#announcement", "Link copied");
  } catch {
    // Browsers keep the clipboard from a page that came over plain HTTP from another machine.
    write("#announcement", "Copy the link from the address bar");
  }
});
addEventListener("hashchange", restore);

restore();
loadCatalogue().catch((error) => write("#announcement", messageOf(error)));
