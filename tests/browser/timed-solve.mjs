// One timed solve in the built page, printed as JSON. Arguments: METHOD FILE TIME_LIMIT ALPHA WORKERS.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launchChromium, serveSite } from "./site.mjs";
import { User, eventually } from "./user.mjs";

const [method, file, timeLimit, alpha, workers] = process.argv.slice(2);
const WEIGH_EVERY_MS = 500;

/** From the click to the verdict. */
function timeSolve() {
  window.solveTime = new Promise((resolve) => {
    addEventListener("click", ({ timeStamp }) => {
      const verdict = document.querySelector("#verdict");
      const look = () =>
        verdict.matches(".busy") || resolve((performance.now() - timeStamp) / 1000);
      new MutationObserver(look).observe(verdict, { attributes: true });
    });
  });
}

/** The largest WASM memory among the workers. One that has just ended counts as none. */
async function weigh(page) {
  const size = "wasm_bindgen.initSync().memory.buffer.byteLength";
  const sizes = page.workers().map((worker) => worker.evaluate(size).catch(() => 0));
  return Math.max(0, ...(await Promise.all(sizes)));
}

async function solve(user) {
  await user.seesOptimum();
  const title = await user.page.title();
  await user.page.getByText("Settings").click();
  // With no time, the page does not start by itself, which would give the timed solve a head start.
  await user.type("Time limit (s)", "0");
  await user.drop(readFileSync(file), basename(file));
  await eventually(async () => assert.notEqual(await user.page.title(), title));
  await user.field("Method").selectOption({ label: method });
  await user.type("Limit multiplier (alpha)", alpha);
  await user.type("Time limit (s)", timeLimit);
  await user.button("Solve").waitFor();
  await user.page.evaluate(timeSolve);
  await user.click("Solve");
  const ended = user.page.evaluate(() => window.solveTime);
  let [seconds, bytes] = [undefined, 0];
  while (seconds === undefined) {
    bytes = Math.max(bytes, await weigh(user.page));
    seconds = await Promise.race([ended, sleep(WEIGH_EVERY_MS)]);
  }
  const objective = await user.cost();
  const { status = "unknown", bound = null } = (await user.saved()).solution ?? {};
  return { status, objective, bound, seconds, bytes };
}

const [browser, site] = [await launchChromium(), await serveSite()];
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const cores = (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value });
  await page.addInitScript(cores, Number(workers));
  await page.goto(site.url);
  console.log(JSON.stringify(await solve(new User(page))));
} finally {
  await browser.close();
  site.close();
}
