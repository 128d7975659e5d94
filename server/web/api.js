import { find, write } from "./dom.js";

/**
 * @typedef {{name: string, numbers?: (number | string)[], flags?: boolean[], texts?: string[]}} Column
 * @typedef {{columns?: Column[], notes?: string[], total_rows?: string}} Chunk
 */

/** A result's columns, by name. A column that is absent reads as empty. */
export class Table {
  /** @param {Chunk} chunk */
  constructor(chunk) {
    this.notes = chunk.notes ?? [];
    /** @type {Map<string, (number | boolean | string)[]>} */
    this.columns = new Map();
    for (const { name, numbers, flags, texts } of chunk.columns ?? []) {
      const filled = [numbers?.map(Number), flags, texts].find((values) => values?.length);
      this.columns.set(name, filled ?? []);
    }
    this.rows = [...this.columns.values()][0]?.length ?? 0;
    this.totalRows = Number(chunk.total_rows ?? this.rows);
  }

  /** @param {string} name */
  numbers(name) {
    return (this.columns.get(name) ?? []).map(Number);
  }

  /** @param {string} name */
  texts(name) {
    return (this.columns.get(name) ?? []).map(String);
  }
}

let token = "";
/** @type {Promise<void> | undefined} */
let asking;

/** Settles when the user has given a token. Calls that need one share the dialog. */
function askForToken() {
  asking ??= new Promise((resolve, reject) => {
    const dialog = find("#sign-in", HTMLDialogElement);
    const field = find("#token", HTMLInputElement);
    write("#token-refusal", token ? "The server did not accept that token." : "");
    dialog.onclose = () => {
      token = field.value.trim();
      field.value = "";
      asking = undefined;
      if (token) resolve();
      else reject(new Error("This server needs a token. Reload the page to enter one."));
    };
    dialog.showModal();
  });
  return asking;
}

const busyRetries = 4;

/**
 * Calls the server, and throws its refusal as an Error.
 * @param {string} method
 * @param {object} [request] Without one, the call is a GET.
 * @param {AbortSignal} [signal]
 * @returns {Promise<unknown>}
 */
export async function call(method, request, signal) {
  for (let retries = 0; ; ) {
    const sent = token;
    const headers = new Headers(request && { "Content-Type": "application/json" });
    if (sent) headers.set("Authorization", `Bearer ${sent}`);
    const options = request ? { method: "POST", body: JSON.stringify(request) } : {};
    const response = await fetch(`v1/${method}`, { ...options, headers, signal }).catch(() => {
      throw new Error("The server does not answer. Check that baht-server is running.");
    });
    if (response.ok) return response.json();
    const refusal = await response.json().catch(() => undefined);
    if (response.status === 401) {
      if (sent === token) await askForToken();
    } else if (response.status === 429 && retries < busyRetries) {
      await new Promise((resolve) => setTimeout(resolve, 100 * 2 ** retries++));
    } else {
      throw new Error(refusal?.error?.message ?? `The server answered ${response.status}.`);
    }
  }
}

/** @param {string} method @param {object} [request] @param {AbortSignal} [signal] */
export async function table(method, request, signal) {
  return new Table(/** @type {{chunk: Chunk}} */ (await call(method, request, signal)).chunk);
}
