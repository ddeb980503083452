import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, secondTab, visit, visitTriangle } from "./harness.mjs";

const copiedForOffline = (user, name) =>
  eventually(async () =>
    assert.ok(await user.page.evaluate(async (name) => Boolean(await caches.match(name)), name)),
  );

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
  await other.sees(".status", /20\s+Solve\s+Optimal according to the sender/);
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

test("after one visit the page works offline, and it still picks up a new release", async (t) => {
  const user = await visit(t);
  await copiedForOffline(user, "worker_bg.wasm");
  user.site.change = (name, bytes) =>
    name === "index.html" ? String(bytes).replace("<body", "<body id=next") : bytes;
  await user.page.reload();
  assert.equal(await user.page.locator("body#next").count(), 1);
  await eventually(async () =>
    assert.match(
      await user.page.evaluate(async () => (await caches.match("./")).text()),
      /id=next/,
    ),
  );
  await copiedForOffline(user, "reader_bg.wasm");
  user.site.close();
  await user.page.reload();
  await user.seesOptimum();
  await user.generate(10, 30, 5);
  assert.equal(await user.page.locator("body#next").count(), 1);
});
