import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

const read = (path) => readFile(new URL(path, import.meta.url), "utf8");
// Nothing beside the page's scripts tells Node that they are modules.
const source = encodeURIComponent(await read("../../server/web/units.js"));
const { parse } = await import(`data:text/javascript,${source}`);

test("the page reads each value as the command line does", async () => {
  const lines = (await read("../formats/values.tsv")).split("\n");
  const rows = lines.filter((line) => line && !line.startsWith("#"));
  assert.ok(rows.length > 50);
  for (const [text, unit, value] of rows.map((row) => row.split("\t"))) {
    const expected = value === "refused" ? undefined : Number(value);
    assert.equal(parse(text, unit === "-" ? "" : unit), expected, text);
  }
});
