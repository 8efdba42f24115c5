// node tools/viewer/drive.js <folder for screenshots>
//
// Uses bundle_explore() in headless Chromium as a person would.
const assert = require("assert");
const { execSync, spawn } = require("child_process");
const { once } = require("events");
const fs = require("fs");
const net = require("net");
const path = require("path");
const { chromium } = require("playwright-core");

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

// Linux lists each listening socket as a hexadecimal address and port.
function listeningAddresses(port) {
  const suffix = ":" + port.toString(16).toUpperCase().padStart(4, "0");
  return ["/proc/net/tcp", "/proc/net/tcp6"]
    .filter((file) => fs.existsSync(file))
    .flatMap((file) => fs.readFileSync(file, "utf8").split("\n"))
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === "0A" && fields[1].endsWith(suffix))
    .map((fields) => fields[1].split(":")[0]);
}

async function withViewer(browser, example, use) {
  const port = await freePort();
  const server = spawn("Rscript", ["tools/viewer/serve.R", example, String(port)]);
  let said = "";
  server.stdout.on("data", (text) => (said += text));
  server.stderr.on("data", (text) => (said += text));
  const ended = once(server, "close");
  try {
    for (let tries = 0; tries < 600 && listeningAddresses(port).length === 0; tries++) {
      await new Promise((done) => setTimeout(done, 100));
    }
    assert.deepStrictEqual(listeningAddresses(port), ["0100007F"], said);
    const page = await browser.newPage({ viewport: { width: 1100, height: 660 } });
    await page.goto(`http://127.0.0.1:${port}`);
    await page.waitForSelector("#map img");
    await page.waitForSelector("#diagram img");
    await use(page);
    await page.waitForSelector("html:not(.shiny-busy)");
    await page.waitForTimeout(500);
    assert.strictEqual(await page.locator(".shiny-output-error").count(), 0);
    await page.screenshot({ path: path.join(process.argv[2], `${example}.png`) });
    await page.click("#done");
    await ended;
    return said;
  } finally {
    server.kill();
  }
}

// Returns the milliseconds until the diagram has followed.
async function pointAt(page, across, down) {
  const box = await page.locator("#map img").boundingBox();
  const before = await page.getAttribute("#diagram img", "src");
  const start = Date.now();
  await page.mouse.move(box.x + across * box.width, box.y + down * box.height);
  await page.waitForFunction((old) => document.querySelector("#diagram img").src !== old, before);
  return Date.now() - start;
}

async function slideTo(page, across) {
  const before = await page.textContent("#here");
  const box = await page.locator(".irs-line").boundingBox();
  await page.mouse.click(box.x + across * box.width, box.y + box.height / 2);
  await page.waitForFunction((old) => document.querySelector("#here").textContent !== old, before);
}

// Clicks along the diagram until a loop is selected, and follows it.
async function pickFeature(page) {
  const box = await page.locator("#diagram img").boundingBox();
  const bare = await page.getAttribute("#data img", "src");
  const selected = () => page.textContent("#selected");
  for (let step = 0; step < 20 && !/degree 1/.test(await selected()); step++) {
    const along = 0.85 - 0.02 * step;
    await page.mouse.click(box.x + along * box.width, box.y + (1.06 - along) * box.height);
    await page.waitForTimeout(300);
  }
  const before = await selected();
  assert.match(before, /^Feature \d+, of degree 1/);
  await page.waitForFunction((old) => document.querySelector("#data img").src !== old, bare);
  await pointAt(page, 0.7, 0.4);
  assert.notStrictEqual(await selected(), before);
  assert.strictEqual((await selected()).split(":")[0], before.split(":")[0]);
}

async function useSurface(page) {
  await pointAt(page, 0.25, 0.75);
  assert.match(await page.textContent("#here"), /east = -0\.\d+, north = -0\.\d+/);
  await page.mouse.down();
  await page.mouse.up();
  await page.waitForSelector("#pinned:has-text('Pinned')");
  await page.waitForTimeout(500);
  const waits = [];
  for (let step = 0; step < 9; step++) {
    waits.push(await pointAt(page, 0.5 + step / 60, 0.3));
  }
  console.log(`The diagram follows the pointer in a median ${waits.sort((a, b) => a - b)[4]} ms.`);
  assert.match(await page.textContent("#here"), /east = 0\.\d+, north = 0\.\d+/);
  await pickFeature(page);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  const rows = fs.readFileSync(await download.path(), "utf8").trim().split("\n");
  assert.strictEqual(rows[0], '"dimension","birth","death","point","east","north"');
  assert.deepStrictEqual([...new Set(rows.slice(1).map((row) => row.split(",")[3]))], ["1", "2"]);
}

async function useSolid(page) {
  await pointAt(page, 0.3, 0.3);
  await slideTo(page, 0.9);
  assert.match(await page.textContent("#here"), /dent = 1[789]/);
}

async function useLine(page) {
  await slideTo(page, 0.1);
  assert.match(await page.textContent("#here"), /^At <img src=x onerror=document.title=1> = -0\./);
  assert.strictEqual(await page.title(), "pdbundle");
  await pointAt(page, 0.8, 0.5);
  await page.waitForTimeout(1000);
  const shown = Number((await page.textContent("#here")).split(" = ").pop());
  assert.ok(shown > 0.3 && Math.abs(shown - Number(await page.inputValue("#slider1"))) < 0.011);
}

// Draws a box, and then drags it.
async function usePlane(page) {
  const box = await page.locator("#map img").boundingBox();
  for (const [from, to] of [[[0.3, 0.7], [0.8, 0.3]], [[0.55, 0.5], [0.5, 0.4]]]) {
    const before = await page.textContent("#here");
    await page.mouse.move(box.x + from[0] * box.width, box.y + from[1] * box.height);
    await page.mouse.down();
    await page.mouse.move(box.x + to[0] * box.width, box.y + to[1] * box.height, { steps: 3 });
    await page.mouse.up();
    await page.waitForTimeout(1500);
    assert.notStrictEqual(await page.textContent("#here"), before);
  }
}

(async () => {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM || execSync("command -v chromium").toString().trim(),
    args: ["gpu", "quic", "background-networking", "component-update", "sync"].map(
      (feature) => `--disable-${feature}`,
    ),
  });
  try {
    assert.match(await withViewer(browser, "surface", useSurface), /east +north\n1 -0\./);
    await withViewer(browser, "solid", useSolid);
    await withViewer(browser, "line", useLine);
    await withViewer(browser, "plane", usePlane);
    console.log("The viewer works in Chromium.");
  } finally {
    await browser.close();
  }
})();
