import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, secondTab, visit, visitTriangle } from "./harness.mjs";

test("work and its proof survive a reload", async (t) => {
  const user = await visitTriangle(t);
  await user.type("Network name", "Mine");
  await user.page.reload();
  await user.seesValue("Network name", "Mine");
  await user.seesOptimum(20);
});

test("work survives a crash of the tab", async (t) => {
  const user = await visitTriangle(t);
  await user.type("Network name", "Mine");
  await user.nextFrame();
  const devtools = await user.context.newCDPSession(user.page);
  devtools.send("Page.crash").catch(() => {});
  await user.page.waitForEvent("crash");
  await (await secondTab(user)).seesValue("Network name", "Mine");
});

test("two tabs that edit one network both keep their version", async (t) => {
  const first = await visitTriangle(t);
  await first.type("Network name", "Shared");
  const second = await secondTab(first);
  await second.seesValue("Network name", "Shared");
  await second.type("Network name", "Second");
  await eventually(async () =>
    assert.match(await first.page.evaluate(() => JSON.stringify(localStorage)), /Second/),
  );
  await first.type("Network name", "First");
  for (const [user, name] of [
    [first, "First"],
    [second, "Second"],
  ]) {
    await user.page.reload();
    await user.seesValue("Network name", name);
  }
  await second.example("First");
  await second.seesValue("Network name", "First");
});

test("full storage is reported, and the report goes when there is room again", async (t) => {
  const user = await visit(t);
  await user.page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await user.type("Network name", "Mine");
  await user.sees(".notice.failure", /storage is full/);
  await user.page.evaluate(() => localStorage.clear());
  await user.type("Network name", "Mine again");
  await user.sees(".notice.failure", "");
});

test("blocked storage is reported, and the tab still keeps what it put away", async (t) => {
  const block = () =>
    Object.defineProperty(window, "localStorage", {
      get: () => {
        throw new Error("denied");
      },
    });
  const user = await visitTriangle(t, { prepare: ({ page }) => page.addInitScript(block) });
  await user.sees(".notice.failure", /storage is blocked/);
  await user.click("New");
  await user.example("Triangle");
  await user.seesOptimum(20);
});

test("a saved file opens with its design", async (t) => {
  const user = await visitTriangle(t);
  const file = await user.download("Save as JSON");
  assert.equal(file.name, "Triangle.json");
  const other = await visit(t);
  await other.drop(file.bytes);
  await other.seesOptimum(20);
});

test("the picture, the design and the models are exported", async (t) => {
  const user = await visitTriangle(t);
  const png = (await user.download("PNG")).bytes;
  assert.equal(png.toString("latin1", 1, 4), "PNG");
  assert.equal(png.readUInt32BE(16), 2 * (await user.page.locator("canvas").boundingBox()).width);
  assert.equal(String((await user.download("SVG")).bytes).match(/<circle/g).length, 3);
  assert.match(String((await user.download("Routes")).bytes), /A > B > C/);
  assert.equal(
    String((await user.download("Built links")).bytes)
      .trim()
      .split("\n").length,
    3,
  );
  assert.match(String((await user.download("MPS", "All-path model")).bytes), /ENDATA/);
  assert.match(String((await user.download("LP", "Arc-flow model")).bytes), /minimize/i);
});

test("after one visit the page works offline, with the workers that it has not yet used", async (t) => {
  const user = await visit(t);
  for (const name of ["reader.js", "reader_bg.wasm", "extras.js", "extras_bg.wasm"])
    await user.copiedForOffline(name);
  user.site.close();
  await user.page.reload();
  await user.seesOptimum();
  await user.generate(10, 30, 5);
});

test("the page asks for persistent storage, and warns once if Safari refuses", async (t) => {
  const safari = () => {
    Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
    navigator.storage.persist = async () => !(window.asked = true);
  };
  const user = await visit(t, { prepare: ({ page }) => page.addInitScript(safari) });
  await user.type("Network name", "Mine");
  await user.sees(".notice", /Safari may clear/);
  await user.click("Got it");
  await user.page.reload();
  await user.type("Network name", "Still mine");
  await user.page.waitForFunction(() => window.asked);
  await user.nextFrame();
  await user.sees(".notice", "");
});
