// Measures the built page: its first load, its frames while a node is dragged during a solve, and Stop.

import { cpus } from "node:os";
import { launchChromium, serveSite } from "./site.mjs";
import { User, eventually } from "./user.mjs";

const FRAMES = 150;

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

async function dragDuringSolve(user, size) {
  await user.generate(...size);
  const { x, y } = await user.spot((await user.saved()).nodes[0]);
  await user.click("Solve");
  await user.sees("#cost", /\d/);
  await user.page.evaluate(timeFrames);
  await user.page.mouse.move(x, y);
  await user.page.mouse.down();
  const start = performance.now();
  for (let step = 1; step <= FRAMES; step++) {
    await user.page.mouse.move(x + 80 * Math.sin(step / 9), y + 60 * Math.sin(step / 13));
  }
  const pace = (performance.now() - start) / FRAMES;
  await user.page.mouse.up();
  await user.sees(".inspector h2", /^Site/);
  const times = (await user.page.evaluate(() => window.frameTimes)).sort((a, b) => a - b);
  await user.page.evaluate(timeStop);
  await user.click("Stop");
  const stop = await user.page.evaluate(() => window.stopTime);
  return [times[times.length >> 1], times[Math.floor(times.length * 0.95)], pace, stop];
}

const [browser, site] = [await launchChromium(), await serveSite({ compress: true })];
try {
  console.log(
    `Chromium ${browser.version()}, headless, on ${cpus().length} × ${cpus()[0].model}\n`,
  );
  const { page } = await visit(browser, site);
  await eventually(() => page.evaluate(async () => (await caches.match("worker_bg.wasm")).ok));
  await page.close();
  const bytes = site.requests.reduce((sum, { size }) => sum + size, 0);
  console.log(
    `First load, up to a solved example that works offline: ${Math.round(bytes / 1000)} KB with gzip (target 700)\n`,
  );
  console.log(
    "| instance | median frame | 95th percentile | target | move to move | Stop |\n|---|---|---|---|---|---|",
  );
  for (const [size, target] of [
    [[80, 320, 240], 16],
    [[800, 3200, 2400], 50],
  ]) {
    const user = await visit(browser, site);
    const [median, slow, pace, stop] = (await dragDuringSolve(user, size)).map(
      (time) => `${time.toFixed(1)} ms`,
    );
    console.log(
      `| ${size.join("/")} | ${median} | ${slow} | ${target} ms | ${pace} | ${stop} |`,
    );
    await user.page.close();
  }
} finally {
  await browser.close();
  site.close();
}
