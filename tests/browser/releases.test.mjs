// Offline use, new releases, slow downloads and old browsers.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { TRIANGLE, eventually, fixture, secondTab, visit, visitTriangle } from "./harness.mjs";

const NEXT = "0123456789abcdef";
const never = () => new Promise(() => {});
const release = (user) => user.page.locator("html").getAttribute("data-release");
const cacheNames = (user) => user.page.evaluate(() => caches.keys());

/** Puts a release on the server in which no file but the page has the address that it had. */
function publish(t, site) {
  const folder = mkdtempSync(join(tmpdir(), "ndsr-release-"));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(site.folder, folder, { recursive: true });
  const renamed = (text) => text.replace(/(?<=-)[0-9a-f]{12,16}\b|(?<=-)[0-9a-f]{12,16}(?=_bg)/g, NEXT);
  for (const name of readdirSync(folder)) renameSync(join(folder, name), join(folder, renamed(name)));
  for (const file of ["index.html", "service-worker.js"].map((name) => join(folder, name)))
    writeFileSync(file, renamed(readFileSync(file, "utf8")));
  site.folder = folder;
}

async function solvesOffline(user) {
  user.site.close();
  await user.page.reload();
  await user.drop({ ...TRIANGLE, arcs: TRIANGLE.arcs.slice(2) });
  await user.seesOptimum(50);
}

test("a new release that arrives only in part leaves the old one whole for offline use", async (t) => {
  const user = await visitTriangle(t);
  await user.copiedForOffline("worker_bg.wasm");
  const old = await release(user);
  publish(t, user.site);
  user.site.change = (name, bytes) => (name === "worker_bg.wasm" ? never() : bytes);
  await user.page.reload();
  assert.match(await release(user), new RegExp(NEXT));
  await eventually(async () => assert.equal((await cacheNames(user)).length, 2));
  await solvesOffline(user);
  assert.equal(await release(user), old);
});

test("an open page keeps its own workers, and a new release works offline as the old did", async (t) => {
  const user = await visitTriangle(t);
  await user.generate(10, 30, 5);
  await user.copiedForOffline("extras_bg.wasm");
  const waiting = await secondTab(user);
  await waiting.seesOptimum();
  publish(t, user.site);
  await user.page.reload();
  await user.copiedForOffline("extras_bg.wasm");
  await eventually(async () =>
    assert.ok(await user.page.evaluate(async () => !(await navigator.serviceWorker.ready).installing)),
  );

  const asked = [];
  waiting.page.on("request", (request) => asked.push(request.url()));
  await waiting.generate(12, 36, 5);
  assert.ok(asked.some((url) => url.endsWith("extras_bg.wasm")));
  assert.ok(asked.every((url) => !url.includes(NEXT)));
  await waiting.page.close();

  await solvesOffline(user);
  await user.generate(14, 42, 5);
  assert.match(await release(user), new RegExp(NEXT));
  await eventually(async () => assert.equal((await cacheNames(user)).length, 1));
});

test("a visitor with the first release's service worker gets the present one", async (t) => {
  const prepare = ({ site }) =>
    (site.change = (name, bytes) =>
      name === "service-worker.js" ? fixture("service-worker-v1.js") : bytes);
  const user = await visit(t, { prepare, faults: true });
  await user.page.evaluate(async () => {
    (await navigator.serviceWorker.ready).active.postMessage({ files: ["./"], complete: true });
  });
  await eventually(async () => assert.ok(await user.page.evaluate(() => caches.match("./"))));
  user.site.change = (_, bytes) => bytes;
  publish(t, user.site);
  await user.page.reload();
  await eventually(async () => assert.match(String(await cacheNames(user)), /^ndsr-2 [^,]*$/));
  await solvesOffline(user);
});

test("a stalled download of the solver says so, and can be tried again", async (t) => {
  const prepare = ({ site }) =>
    (site.change = (name, bytes) => (name === "worker_bg.wasm" ? never() : bytes));
  const user = await visit(t, { prepare });
  await user.sees("#verdict", "Loading the solver…");
  await user.button("Try again").waitFor();
  user.site.change = (_, bytes) => bytes;
  await user.click("Try again");
  await user.seesOptimum();
});

test("a browser that lacks a feature is told which browsers work, and not to reload", async (t) => {
  const withoutSimd = () => {
    const refuse = () => Promise.reject(new WebAssembly.CompileError("invalid value type"));
    Object.assign(WebAssembly, { validate: () => false, instantiate: refuse, instantiateStreaming: refuse });
  };
  for (const lack of [withoutSimd, () => delete HTMLElement.prototype.popover]) {
    const prepare = ({ page }) => page.addInitScript(lack);
    const user = await visit(t, { prepare, faults: true, ready: "#unsupported" });
    await user.sees("body", /^This browser cannot run ndsr\s+It needs Chrome .* Safari 17/);
    assert.ok(await user.page.locator("#fatal").isHidden());
  }
});
