/** @param {number | boolean | string} value */
function cell(value) {
  if (typeof value !== "string") return String(value).replace("Infinity", "inf");
  // A spreadsheet takes text that starts like this for a formula, and "+x" is an axis here.
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {import("./api.js").Table} table @param {string} name */
export function download(table, name) {
  const columns = [...table.columns.values()];
  const rows = Array.from({ length: table.rows }, (_, row) => columns.map((values) => values[row]));
  const lines = [[...table.columns.keys()], ...rows].map((row) => `${row.map(cell).join(",")}\r\n`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
