import assert from "node:assert/strict";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import {
  csv,
  curves,
  download,
  drop,
  openPage,
  reading,
  settled,
  startBrowser,
  startServer,
} from "./harness.js";

let server;
let browser;
before(async () => {
  server = await startServer();
  browser = await startBrowser();
});
after(async () => {
  server?.stop();
  await browser?.close();
});

const open = (t, options, fragment = "") => openPage(t, browser, server.url + fragment, options);
const labelled = (page, label) => page.getByLabel(label, { exact: true });

/** WAHUHA's alpha in closed form. @param {number} turns The detuning times the duration. */
function wahuha(turns) {
  const c = Math.cos((Math.PI * turns) / 3);
  return Math.sqrt(1 + c ** 2 + c ** 4) / 3;
}

function near(actual, expected, tolerance = 1e-12) {
  assert.ok(
    Math.abs(actual - expected) <= tolerance * Math.abs(expected),
    `${actual} is not ${expected}`,
  );
}

test("the page opens on WAHUHA, with its known values in every panel and download", async (t) => {
  const page = await open(t);
  assert.equal(await reading(page, "#alpha"), "0.381881");
  assert.equal(await reading(page, "#alpha-aht"), "0.577350");
  assert.equal(await reading(page, "#radius"), "1.391 µs");
  assert.match(await reading(page, "#words"), /converges/);
  assert.equal(await page.locator("#timeline .pulse").count(), 4);

  const coupling = await curves(page, "coupling");
  assert.ok(coupling.Exact.length > 100);
  for (const { x, y } of coupling.Exact) near(y, wahuha(1e6 * x));
  for (const { y } of coupling["First order"]) near(y, 1 / Math.sqrt(3));
  const magnus = await curves(page, "magnus");
  assert.deepEqual(Object.keys(magnus), ["Order 1", "Order 3", "Order 5", "Order 7"]);
  near(magnus["Order 1"][10].y, 1e6 / Math.sqrt(12));
  near((await curves(page, "response")).Exact[0].y, wahuha(1));

  const rows = await csv(page, "coupling");
  assert.equal(rows.length, coupling.Exact.length);
  for (const row of rows) near(Number(row.alpha), wahuha(1e6 * row.duration_s));
  const axes = (await csv(page, "frames")).map((row) => row.axis);
  assert.deepEqual(axes, ["'+z", "'+y", "'+x", "'+y", "'+z"]);
});

test("the limits of convergence lie where theory puts them, along either axis", async (t) => {
  const page = await open(t, {}, "#duration=10ns");
  const limits = async () => [
    await reading(page, "#paper-bound"),
    await reading(page, "#pi-bound"),
    await reading(page, "#true-radius"),
  ];
  assert.deepEqual(await limits(), ["346 ns", "1 µs", "1.391 µs"]);
  await labelled(page, "Plot against").selectOption("detuning");
  assert.deepEqual(await limits(), ["34.6 MHz", "100 MHz", "139.1 MHz"]);
});

test("the keyboard alone picks a sequence, types values and moves a slider", async (t) => {
  const page = await open(t);
  await page.locator("#catalogue option[value=droid60]").waitFor({ state: "attached" });
  async function tabTo(id) {
    for (let presses = 0; presses < 20; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`#${id}:focus-visible`).count()) return;
    }
    assert.fail(`Tab does not reach ${id}`);
  }
  await tabTo("catalogue");
  await page.keyboard.type("droid");
  await tabTo("detuning-slider");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.inputValue("#detuning"), "1.05 MHz");
  await tabTo("signal");
  await page.keyboard.press("ArrowDown");
  assert.equal(await page.inputValue("#sequence"), "droid60");
  assert.equal(await reading(page, "#alpha"), "0.577350");
});

test("a late answer is never shown as current, and a drag ends on its last value", async (t) => {
  const page = await open(t);
  await settled(page);
  const held = new Promise((resolve) => page.route("**/v1/convergence", resolve, { times: 1 }));
  await page.fill("#duration", "2 us");
  const late = await held;
  assert.equal(await page.getAttribute("#verdict", "aria-busy"), "true");
  assert.ok(await page.isDisabled("#verdict .csv"));
  for (const value of ["-6.5", "-6.2", "-5.6"]) await page.fill("#duration-slider", value);
  assert.equal(await reading(page, "#alpha"), wahuha(2.51).toFixed(6));
  await late.continue();
  assert.equal(await reading(page, "#alpha"), wahuha(2.51).toFixed(6));
});

test("with finite pulses the sweep starts where they fit", async (t) => {
  const page = await open(t, { refusals: true });
  await labelled(page, "Pulses").selectOption("finite");
  near((await curves(page, "coupling")).Exact[0].x, 50e-9, 1e-8);
  await page.fill("#sequence", "100ns tau 180x tau");
  near((await curves(page, "coupling")).Exact[0].x, 125e-9, 1e-8);
  await page.fill("#duration", "10 ns");
  assert.match(await reading(page, "#error"), /^Duration .*too short/);
  assert.equal(await page.getAttribute("#duration", "aria-invalid"), "true");
  assert.ok(await page.isHidden("#alpha"));
});

test("a setting has the name of its flag, in its label and in a link", async (t) => {
  const flags = {
    rabi: "25 MHz",
    spacing: "centre",
    "angle-error": "1%",
    repeats: "2",
    signal: "ac",
  };
  const page = await open(t, { refusals: true }, `#pulses=finite&${new URLSearchParams(flags)}`);
  for (const [flag, value] of Object.entries(flags)) {
    const label = new RegExp(`^${flag.replace("-", " ")}`, "i");
    assert.equal(await page.getByLabel(label).first().inputValue(), value);
  }
  await settled(page);
  assert.equal(await page.locator(".panel.refused").count(), 0);
});

test("a sequence with no delay to stretch is plotted against detuning", async (t) => {
  const page = await open(t, {}, "#sequence=blew12&pulses=finite&duration=");
  assert.equal((await curves(page, "coupling")).Exact.at(-1).x, 5e6);
  assert.equal(await reading(page, "#pi-bound"), "6.667 MHz");
});

test("a link restores the view, on a phone too", async (t) => {
  const page = await open(t);
  await page.fill("#sequence", "tau 90x # a & b = c\ntau+0ns 90-y 2tau 90y tau 90-x tau");
  await page.fill("#detuning", "0,5 mhz");
  await page.getByRole("button", { name: "Copy link" }).click();
  const phone = await openPage(t, browser, page.url(), { width: 360 });
  assert.equal(await reading(phone, "#alpha"), wahuha(0.5).toFixed(6));
  assert.equal(await phone.inputValue("#sequence"), await page.inputValue("#sequence"));
  assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("a refusal marks its token, and markup stays text", async (t) => {
  const page = await open(t, { refusals: true });
  await page.fill("#sequence", "# 🧲 90q\nτ 90x 90q τ");
  assert.match(await reading(page, "#error"), /line 2, column 7: '90q'/);
  assert.equal(await reading(page, "mark"), "90q");
  assert.equal(
    await page.locator("mark").evaluate((mark) => mark.previousSibling.data),
    "# 🧲 90q\nτ 90x ",
  );

  await page.fill("#sequence", "<b>x</b><img/src=x/onerror=alert(1)>");
  assert.match(await reading(page, "#error"), /<b>x<\/b>/);
  const name = `<b>"x"<img src=x onerror=alert(1)>.txt`;
  await drop(page, name, "tau <b>y</b>");
  assert.match(await reading(page, "#error"), /<b>y<\/b>/);
  assert.equal(await page.locator("b, img[onerror]").count(), 0);

  await page.fill("#sequence", "ramsey");
  await page.fill("#duration", "1,250 ns");
  assert.match(await reading(page, "#error"), /^Duration is '1,250 ns'/);
  await page.fill("#duration", "1250 ns");
  assert.equal(await reading(page, "#alpha"), "1.000000");
  assert.equal(await page.locator("mark, [aria-invalid], #error:visible").count(), 0);
});

test("a file of steps becomes notation, and keeps its own times", async (t) => {
  const page = await open(t, { refusals: true });
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open file" }).click();
  const buffer = Buffer.from(
    "\ufeff250ns 90x 250ns 90-y 500ns 90y 250ns 90-x 250ns\r\n",
    "utf16le",
  );
  await (await chooser).setFiles({ name: "steps.txt", mimeType: "text/plain", buffer });
  await page.locator("#file-name", { hasText: "steps.txt" }).waitFor();
  assert.equal(await reading(page, "#alpha"), wahuha(1.5).toFixed(6));
  assert.match(await page.inputValue("#sequence"), /90-y/);
});

test("OpenQASM that counts samples asks for their length", async (t) => {
  const page = await open(t, { refusals: true });
  await drop(
    page,
    "echo.qasm",
    "OPENQASM 3.0;\nqubit[1] q;\ndelay[300dt] q[0];\nx q[0];\ndelay[100dt] q[0];\n",
  );
  assert.match(await reading(page, "#error"), /dt/);
  await labelled(page, "OpenQASM dt").fill("1 ns");
  assert.equal(await reading(page, "#alpha"), "0.500000");
});

test("a dropped table of frames is analysed, and travels in the link", async (t) => {
  const page = await open(t, { refusals: true });
  await drop(page, "frames.csv", "x_hz,y_hz,z_hz,length (ns)\n0,0,1e6,300\n0,0,-1e6,100\n");
  assert.equal(await reading(page, "#alpha"), "0.500000");
  await page.getByRole("button", { name: "Copy link" }).click();
  assert.equal(await reading(await openPage(t, browser, page.url()), "#alpha"), "0.500000");
});

const wahuhaFrames = `frame,pulses,start_s,length_s,axis,x,y,z,sign
1,,0,1e-07,+z,0,0,1,1
2,90x,1e-07,1e-07,+y,0,1,0,1
3,90-y,2e-07,2e-07,+x,1,0,0,1
4,90y,4e-07,1e-07,+y,0,1,0,1
5,90-x,5e-07,1e-07,+z,0,0,1,1
`;

test("a dropped table of frames is not turned into pulses", async (t) => {
  const page = await open(t, { refusals: true }, "#signal=ac&repeats=2");
  await drop(page, "wahuha.csv", wahuhaFrames);
  // Products of matrix exponentials give this, and 0.285190 for pulses with the same frames.
  assert.equal(await reading(page, "#alpha"), "0.387426");
  // Equal frames in a row are two intervals, whose signs cancel.
  await drop(page, "equal.csv", "x,y,z,length_taus\n0,0,1,3\n0,0,1,1\n");
  await page.fill("#repeats", "1");
  assert.equal(await reading(page, "#alpha"), "0.500000");
});

test("the page's own table of frames reads back in every panel, with its signal", async (t) => {
  for (const signal of ["dc", "ac"]) {
    const first = await open(t, {}, `#signal=${signal}`);
    const saved = await download(first, "frames");
    const page = await open(t, { refusals: true });
    await drop(page, "baht-frames.csv", saved);
    assert.equal(await reading(page, "#alpha"), await reading(first, "#alpha"));
    assert.equal(await page.inputValue("#signal"), signal);
    assert.equal(await page.locator(".panel.refused").count(), 0);
    // Neither the terms nor the response to a sine of frequency 0 know of the square wave.
    near((await curves(page, "magnus"))["Order 1"][10].y, 1e6 / Math.sqrt(12));
    near((await curves(page, "response")).Exact[0].y, wahuha(1));
  }
});

test("each panel shows its notes as text, and a warning stands out", async (t) => {
  const page = await open(t);
  await settled(page);
  assert.match(await reading(page, "#magnus .warning"), /^Warning: the Magnus series diverges/);
  await page.route("**/v1/*", async (route) => {
    const json = await (await route.fetch()).json();
    json.chunk.notes = ["rabi_hz has no <b>effect</b>", "warning: take care"];
    await route.fulfill({ json });
  });
  await page.fill("#duration", "2 us");
  for (const id of ["verdict", "frames", "coupling", "magnus", "response"]) {
    assert.equal(
      await reading(page, `#${id} .notes p:first-child`),
      "Rabi frequency has no <b>effect</b>",
    );
    assert.equal(await reading(page, `#${id} .warning`), "Warning: take care");
  }
});

test("a busy server is asked again", async (t) => {
  const page = await open(t, { refusals: true });
  await settled(page);
  const json = { error: { message: "busy" } };
  await page.route("**/v1/frames", (route) => route.fulfill({ status: 429, json }), { times: 2 });
  await page.fill("#duration", "2 us");
  assert.equal(await reading(page, "#alpha"), wahuha(2).toFixed(6));
});

test("a token is asked for, and kept out of the link", async (t) => {
  const folder = await mkdtemp(join(tmpdir(), "baht-web-"));
  t.after(() => rm(folder, { recursive: true }));
  const token = "0123456789abcdef0123456789abcdef";
  await writeFile(join(folder, "tokens"), `lab ${token}\n`, { mode: 0o600 });
  const guarded = await startServer(["--tokens", join(folder, "tokens")]);
  t.after(guarded.stop);
  const page = await openPage(t, browser, guarded.url, { refusals: true });
  await labelled(page, "Token").fill("wrong");
  await page.keyboard.press("Enter");
  await page.getByText("did not accept").waitFor();
  await labelled(page, "Token").fill(token);
  await page.keyboard.press("Enter");
  assert.equal(await reading(page, "#alpha"), "0.381881");
  await page.getByRole("button", { name: "Copy link" }).click();
  assert.ok(!page.url().includes(token));
});
