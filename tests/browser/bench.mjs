// Measures the built page: its first load, its frames while a node is dragged during a solve or on the
// map, and Stop.

import assert from "node:assert/strict";
import { cpus } from "node:os";
import { onMap } from "./places.mjs";
import { launchChromium, serveSite } from "./site.mjs";
import { User, eventually } from "./user.mjs";

const FRAMES = 150;
/** What is fetched only when it is needed, or later for offline use. */
const ON_DEMAND = /countries|reader|extras/;

/** Times each animation frame. Reading a pixel back makes the browser finish the painting too. */
function timeFrames() {
  const request = window.requestAnimationFrame;
  window.frameTimes = [];
  window.requestAnimationFrame = (draw) =>
    request((time) => {
      const start = performance.now();
      draw(time);
      document.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1);
      window.frameTimes.push(performance.now() - start);
    });
}

/** From the release of the button to the first frame that shows the solve as stopped. */
function timeStop() {
  window.stopTime = new Promise((resolve) => {
    addEventListener("pointerup", ({ timeStamp }) => {
      const stopped = () => !document.querySelector("#verdict.busy");
      const look = () =>
        stopped() ? resolve(performance.now() - timeStamp) : requestAnimationFrame(look);
      requestAnimationFrame(look);
    });
  });
}

async function visit(browser, site) {
  const user = new User(await browser.newPage({ viewport: { width: 1440, height: 900 } }));
  await user.page.goto(site.url);
  await user.seesOptimum();
  return user;
}

/** Eighty named sites across Europe, with links to their neighbours and a demand to each of three hubs. */
function eightySites() {
  const nodes = Array.from({ length: 80 }, (_, at) => ({
    name: `Exchange ${at + 1}`,
    longitude: -8 + 36 * ((at * 0.754877666) % 1),
    latitude: 38 + 21 * ((at * 0.569840291) % 1),
  }));
  const km = (a, b) =>
    Math.round(Math.hypot(74 * (a.longitude - b.longitude), 111 * (a.latitude - b.latitude)));
  const pairs = nodes.flatMap((from, at) => nodes.slice(0, at).map((to) => [from, to]));
  const arcs = pairs
    .sort((a, b) => km(...a) - km(...b))
    .slice(0, 320)
    .map(([from, to]) => ({
      from: from.name,
      to: to.name,
      two_way: true,
      opening_cost: km(from, to),
      weights: { km: km(from, to) },
    }));
  const commodities = nodes.slice(1, 4).flatMap((hub) =>
    nodes.map((from) => ({ from: from.name, to: hub.name, limits: { km: 1.5 * km(from, hub) } })),
  );
  return { version: 1, name: "Eighty sites", metrics: ["km"], nodes, arcs, commodities };
}

/** The median frame, the 95th percentile and the time from move to move. */
async function timeDrag(user, { x, y }, reach) {
  await user.page.evaluate(timeFrames);
  await user.page.mouse.move(x, y);
  await user.page.mouse.down();
  const start = performance.now();
  for (let step = 1; step <= FRAMES; step++) {
    await user.page.mouse.move(x + reach * Math.sin(step / 9), y + 0.75 * reach * Math.sin(step / 13));
  }
  const pace = (performance.now() - start) / FRAMES;
  const times = (await user.page.evaluate(() => window.frameTimes)).sort((a, b) => a - b);
  await user.page.mouse.up();
  return [times[times.length >> 1], times[Math.floor(times.length * 0.95)], pace];
}

async function dragDuringSolve(user, size) {
  await user.generate(...size);
  const start = await user.spot((await user.saved()).nodes[0]);
  await user.keys("Control+Enter");
  await user.sees("#cost", /\d/);
  const times = await timeDrag(user, start, 80);
  await user.sees(".inspector h2", /^Site/);
  await user.page.evaluate(timeStop);
  await user.click("Stop");
  return [...times, await user.page.evaluate(() => window.stopTime)];
}

/** Drags a site, or else the map itself, under a design. */
async function dragOnMap(user, site) {
  const network = eightySites();
  await user.drop(network);
  await user.seesValue("Network name", network.name);
  await user.keys("Control+Enter");
  await user.sees("#cost", /\d/);
  await eventually(async () => assert.ok((await user.pixels("--sea")) > 0));
  if (!site) return timeDrag(user, { x: 30, y: 400 }, 300);
  const times = await timeDrag(user, await user.spot(onMap(network.nodes[5])), 80);
  await user.sees(".inspector h2", /^Site/);
  return times;
}

const [browser, site] = [await launchChromium(), await serveSite({ compress: true })];
try {
  console.log(
    `Chromium ${browser.version()}, headless, on ${cpus().length} × ${cpus()[0].model}\n`,
  );
  const first = await visit(browser, site);
  await first.copiedForOffline("worker_bg.wasm");
  await first.page.close();
  const needed = site.requests.filter(({ name }) => !ON_DEMAND.test(name));
  const bytes = needed.reduce((sum, { size }) => sum + size, 0);
  console.log(
    `First load, up to a solved example that works offline, map and readers apart: ${Math.round(bytes / 1000)} KB with gzip (target 900)\n`,
  );
  console.log(
    "| dragging | median frame | 95th percentile | target | move to move | Stop |\n|---|---|---|---|---|---|",
  );
  for (const [name, target, measure] of [
    ["80/320/240", 16, (user) => dragDuringSolve(user, [80, 320, 240])],
    ["800/3200/2400", 50, (user) => dragDuringSolve(user, [800, 3200, 2400])],
    ["one of 80 sites on the map", 16, (user) => dragOnMap(user, true)],
    ["the map with 80 sites", 16, (user) => dragOnMap(user, false)],
  ]) {
    const user = await visit(browser, site);
    const [median, slow, pace, stop = "–"] = (await measure(user)).map(
      (time) => `${time.toFixed(1)} ms`,
    );
    console.log(`| ${name} | ${median} | ${slow} | ${target} ms | ${pace} | ${stop} |`);
    await user.page.close();
  }
} finally {
  await browser.close();
  site.close();
}
