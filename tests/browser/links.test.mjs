import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { crc32, deflateRawSync } from "node:zlib";
import {
  A,
  C,
  TRIANGLE,
  between,
  eventually,
  needsShared,
  sharedFile,
  visit,
  visitTriangle,
} from "./harness.mjs";

test("a link shows the same picture, and its proof is the sender's until it is repeated", async (t) => {
  const user = await visitTriangle(t);
  await user.page.getByText("Settings").click();
  await user.type("Limit multiplier (alpha)", "0.5");
  await user.seesOptimum(50);
  await user.click("A → C");
  const link = await user.share();
  assert.match(link.slice(user.site.url.length), /^#[\w.~-]+$/);
  await eventually(async () =>
    assert.equal(await user.page.evaluate(() => navigator.clipboard.readText()), link),
  );

  user.site.change = (name, bytes) => (name === "worker_bg.wasm" ? null : bytes);
  const colleague = await visit(t, { site: user.site, url: link });
  await colleague.sees("#verdict", "Optimal according to the sender");
  assert.ok((await colleague.pixels("--route", between(A, C))) > 0);
  await colleague.page.reload();
  await colleague.sees("#verdict", "Optimal according to the sender");
  user.site.change = (_, bytes) => bytes;
  await colleague.page.reload();
  await colleague.seesOptimum(50);
  assert.equal(
    String((await colleague.download("SVG")).bytes),
    String((await user.download("SVG")).bytes),
  );
  assert.ok(user.site.requests.every(({ url }) => !url.includes(link.slice(-20))));
});

test("a sender's false proof is replaced by a cheaper design", async (t) => {
  const user = await visitTriangle(t);
  const file = await user.saved();
  await user.drop({ ...file, solution: { ...file.solution, bound: 50, routes: [[3]] } });
  await user.sees("#meaning", /cheaper than the design that you were sent, at 50/);
  await user.seesOptimum(20);
});

test("after Share and a reload, an example's proof is still the user's own", async (t) => {
  const user = await visit(t, { serviceWorkers: "block" });
  const cost = await user.seesOptimum();
  const link = await user.share();
  user.site.change = (name, bytes) => (name === "worker_bg.wasm" ? null : bytes);
  await user.page.reload();
  await user.seesOptimum(cost);
  assert.equal(user.page.url(), link);
});

test("an example fits in 1,000 characters", async (t) => {
  const user = await visit(t);
  await user.example("Fibre backbone");
  await user.seesOptimum();
  assert.ok((await user.share()).length < 1000);
});

test("the largest published instance fits in 8,000 with a design", needsShared, async (t) => {
  const user = await visit(t);
  await user.drop(sharedFile("instances/RBWQN80A320C240W2MM_S4874_net.txt"));
  await user.sees(".inspector", /80 sites/);
  await user.sees("#cost", /\d/);
  assert.ok((await user.share()).length < 8000);
});

test("a link pasted into an open tab loads without a reload and keeps the work", async (t) => {
  const sender = await visitTriangle(t);
  const user = await visit(t, { site: sender.site });
  const first = await user.field("Network name").inputValue();
  await user.type("Network name", "My plan");
  await user.page.evaluate(() => (window.sameLoad = true));
  await user.page.goto(await sender.share());
  await user.seesValue("Network name", "Triangle");
  assert.ok(await user.page.evaluate(() => window.sameLoad));
  await user.click("Go back");
  await user.seesValue("Network name", "My plan");
  await user.click("Undo");
  await user.seesValue("Network name", first);
});

test("punctuation and line breaks from a mail program do no harm", async (t) => {
  const sender = await visitTriangle(t);
  const link = await sender.share();
  const user = await visit(t, {
    site: sender.site,
    url: `${link.slice(0, -30)}%0D%0A%20${link.slice(-30)}).`,
  });
  await user.sees("#cost", "20");
  await user.click("New");
  await user.paste(`<${link.slice(0, -30)}\r\n${link.slice(-30)}>`);
  await user.sees("#cost", "20");
});

test("a cut-off or altered link gets a message and changes nothing", async (t) => {
  const user = await visitTriangle(t);
  const link = await user.share();
  await user.type("Network name", "Mine");
  const altered = link.slice(0, -20) + (link.at(-20) === "A" ? "B" : "A") + link.slice(-19);
  for (const [bad, message] of [
    [link.slice(0, -15), /cut off/],
    [altered, /altered|changed|damaged/],
  ]) {
    await user.page.goto(bad);
    await user.sees(".notice.failure", message);
    await user.seesValue("Network name", "Mine");
    await user.click("Dismiss");
  }
  const stranger = await visit(t, { site: user.site, url: link.slice(0, -15) });
  await stranger.sees(".notice.failure", /cut off/);
  await stranger.seesOptimum();
});

test("a link that inflates past the size limit gets a message", async (t) => {
  const packed = deflateRawSync(Buffer.alloc(16 << 20));
  const header = Buffer.alloc(8);
  header.writeUInt32LE(packed.length, 0);
  header.writeUInt32LE(crc32(packed), 4);
  const sealed = Buffer.concat([header, packed], Math.floor((8 + packed.length) / 3) * 3 + 3);
  const user = await visitTriangle(t);
  await user.page.goto(`${user.site.url}#v1-${sealed.toString("base64url")}`);
  await user.sees(".notice.failure", /limit|more than/);
  await user.seesOptimum(20);
});

test("a network too large for a link is offered as a file", async (t) => {
  const user = await visit(t);
  const arcs = Array.from({ length: 9000 }, (_, at) => ({
    ...TRIANGLE.arcs[0],
    opening_cost: Math.sqrt(at),
    flow_cost: Math.cbrt(at),
  }));
  await user.drop({ ...TRIANGLE, arcs, commodities: [] });
  await user.sees(".inspector", /9,000 links/);
  await user.click("Share");
  await user.sees("dialog", /too large for a link/);
  const [download] = await Promise.all([
    user.page.waitForEvent("download"),
    user.click("Save a file"),
  ]);
  assert.equal(JSON.parse(readFileSync(await download.path())).arcs.length, 9000);
});
