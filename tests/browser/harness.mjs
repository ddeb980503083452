// Gives each test a visitor with a fresh profile, and fails it on a page error or a foreign request.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { launchChromium, serveSite } from "./site.mjs";
import { PATIENCE_MS, User } from "./user.mjs";

export { eventually } from "./user.mjs";

export const shared = process.env.NDSR_SHARED;
export const needsShared = { skip: !shared && "NDSR_SHARED is not set" };
export const sharedFile = (path) => readFileSync(join(shared, path));

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

export const PHONE = {
  viewport: { width: 390, height: 800 },
  hasTouch: true,
  isMobile: true,
  deviceScaleFactor: 2,
};

export const [A, B, C] = [
  { name: "A", x: 0, y: 200 },
  { name: "B", x: 200, y: 0 },
  { name: "C", x: 400, y: 200 },
];
export const between = (from, to, share = 0.3) => ({
  x: from.x + (to.x - from.x) * share,
  y: from.y + (to.y - from.y) * share,
});

/** A → B → C costs 20 and takes 8. A → C costs 50 and takes 5. The commodity A → C may take 10. */
export const TRIANGLE = {
  version: 1,
  name: "Triangle",
  metrics: ["time"],
  nodes: [A, B, C],
  arcs: [
    { from: "A", to: "B", opening_cost: 10, weights: { time: 4 } },
    { from: "B", to: "C", opening_cost: 10, weights: { time: 4 } },
    { from: "A", to: "C", opening_cost: 50, weights: { time: 5 } },
  ],
  commodities: [{ from: "A", to: "C", limits: { time: 10 } }],
};

/** The canvas takes pointers from its first picture on. */
const STARTED = "canvas[data-view], #fatal:not([hidden])";

const browser = await launchChromium();
after(() => browser.close());

/**
 * Opens the page and waits for `ready`. `prepare(user)` runs before that, `faults` allows page
 * errors, and the other options are those of Playwright's `newContext`.
 */
export async function visit(t, { url, site, prepare, faults, ready = STARTED, ...options } = {}) {
  if (!site) {
    site = await serveSite();
    t.after(site.close);
  }
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    permissions,
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const problems = [];
  context.on("weberror", (error) => faults || problems.push(error.error().message));
  context.on("request", (request) => {
    if (!request.url().startsWith(site.url) && !request.url().startsWith("blob:"))
      problems.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  const user = Object.assign(new User(await context.newPage()), { site, context });
  await prepare?.(user);
  await user.page.goto(url ?? site.url);
  await user.page.locator(ready).first().waitFor();
  return user;
}

export async function visitTriangle(t, options) {
  const user = await visit(t, options);
  await user.drop(TRIANGLE);
  await user.seesOptimum(20);
  return user;
}

export async function secondTab(user) {
  const other = new User(await user.context.newPage());
  await other.page.goto(user.site.url);
  return other;
}
