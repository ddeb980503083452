import assert from "node:assert/strict";
import { test } from "node:test";
import {
  A,
  B,
  C,
  TRIANGLE,
  between,
  eventually,
  needsShared,
  sharedFile,
  visit,
  visitTriangle,
} from "./harness.mjs";

const METHODS = [
  "branch-and-price",
  "branch-cut-and-price",
  "all-path",
  "arc-flow",
  "arc-flow-cuts",
  "auto",
];

test("the first screen is a solved example, sharp on a dense screen", async (t) => {
  const user = await visit(t, { deviceScaleFactor: 2 });
  await user.seesOptimum();
  assert.ok((await user.pixels("--open")) > 5000);
  const ratio = await user.page
    .locator("canvas")
    .evaluate((canvas) => canvas.width / canvas.clientWidth);
  assert.equal(ratio, 2);
});

test(
  "a dropped published file is laid out, solved to 3431 and shows a route",
  needsShared,
  async (t) => {
    const user = await visit(t);
    await user.drop(sharedFile("instances/RBWQN30A120C90W2MM_S1943_net.txt"), "S1943.txt");
    await user.seesOptimum(3431);
    assert.ok((await user.pixels("--open")) > 2000);
    await user.click("16 → 30");
    await user.sees("#route", /^16 → .*30[^]*of 535[^]*of 671/);
    assert.ok((await user.pixels("--route")) > 200);
  },
);

test("a running solve says what the user has, and Solve after Stop goes on from there", async (t) => {
  const user = await visit(t);
  await user.page.getByText("Settings").click();
  await user.generate(120, 480, 360);
  await user.click("Keep going");
  await user.sees("#meaning", /^At most [\d.]+% above the cheapest possible; you can use this now/);
  await user.sees(".figures", /Lower bound\s+[1-9][\d.,]*\s+Gap\s+[\d.]+%/);
  await user.sees(".course", /Best design\s+Lowest possible/);
  const seen = await user.cost();
  await user.click("Stop");
  await user.sees("#verdict", "Feasible, not proven optimal");
  await user.sees("button:focus", "Solve");
  assert.ok((await user.cost()) <= seen);
  assert.ok((await user.pixels("--open")) > 1000);
  await eventually(() => assert.equal(user.page.workers().length, 0));

  // A solver that never answers shows what the page has kept.
  const kept = (await user.page.locator(".figures").innerText()).split("Time")[0];
  await user.page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await user.click("Solve");
  await user.sees("#verdict", "Solving…");
  assert.equal((await user.page.locator(".figures").innerText()).split("Time")[0], kept);
});

test("a solve that nobody asked for ends by itself, and one that was asked for does not", async (t) => {
  const user = await visit(t, { prepare: ({ page }) => page.clock.install() });
  await user.seesOptimum();
  await user.page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await user.drop(TRIANGLE);
  await user.button("Keep going").waitFor();
  await user.page.clock.fastForward(11_000);
  await user.sees(".status", /Stopped before a design was found\s+One may still exist/);
  await user.page.getByText("Settings").click();
  await user.click("Solve");
  await user.sees(".figures", /Time\s+\d\.\d s/);
  await user.page.clock.fastForward(60_000);
  await user.sees(".status", /Solving…[^]*Time\s+1 min/);
});

test(
  "a long solve is shared among workers and still proves the optimum",
  needsShared,
  async (t) => {
    const twoCores = () => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 });
    const user = await visit(t, { prepare: ({ page }) => page.addInitScript(twoCores) });
    await user.seesOptimum();
    await user.page.getByText("Settings").click();
    await user.type("Time limit (s)", "0");
    await user.drop(sharedFile("instances/RBWQN50A200C150W2MM_S1788_net.txt"));
    await user.sees("#verdict", "Not solved yet");
    await user.type("Time limit (s)", "");
    let workers = 0;
    user.page.on("worker", () => workers++);
    await user.click("Solve");
    await user.seesOptimum(7037);
    assert.equal(workers, 2);
  },
);

test("a time limit ends a solve with its best design", async (t) => {
  const user = await visit(t);
  await user.page.getByText("Settings").click();
  await user.type("Time limit (s)", "2");
  await user.generate(120, 480, 360);
  await user.sees("#verdict", /Feasible, not proven|Stopped before/);
  await user.sees(".figures", /Time\s+\d+\.\d s/);
});

test("the canvas sets opened arcs and a picked route apart", async (t) => {
  const user = await visitTriangle(t);
  assert.ok((await user.pixels("--open", between(A, B))) > 0);
  assert.equal(await user.pixels("--open", between(A, C)), 0);
  await user.click("A → C");
  await user.sees("#route", /A → B → C\s+time\s+8 of 10/);
  assert.ok((await user.pixels("--route", between(B, C))) > 0);
  assert.equal(await user.pixels("--route", between(A, C)), 0);
  await user.pick(between(A, B));
  await user.sees(".inspector", /Used by 1 demand\s+A → C/);
});

test("every method is chosen by name and finds the same optimum", async (t) => {
  const user = await visit(t);
  await user.example("Parcel hubs");
  await user.seesValue("Network name", "Parcel hubs");
  const optimum = await user.seesOptimum();
  await user.page.getByText("Settings").click();
  for (const method of METHODS) {
    await user.field("Method").selectOption(method);
    if (method === "branch-cut-and-price") await user.field("Cuts").selectOption("paper");
    await user.seesOptimum(optimum);
    assert.equal(JSON.parse((await user.download("JSON", "Solution")).bytes).method, method);
  }
});

test("backups, risks and the currency pass through the solver and storage", async (t) => {
  const user = await visit(t, { serviceWorkers: "block" });
  const [first, second, direct] = TRIANGLE.arcs;
  await user.drop({
    ...TRIANGLE,
    currency: "€",
    arcs: [{ ...first, risks: ["duct"] }, second, { ...direct, risks: ["duct"] }, { ...direct, opening_cost: 1000 }],
    commodities: [{ ...TRIANGLE.commodities[0], backup: "link" }],
  });
  await user.seesOptimum(1020);
  user.site.change = (name, bytes) => (name === "worker_bg.wasm" ? null : bytes);
  await user.page.reload();
  await user.sees(".status", /€1,020\s+Solve\s+Proven optimal/);
  const [route] = JSON.parse((await user.download("JSON", "Solution")).bytes).routes;
  assert.deepEqual([route.arcs, route.backup.arcs].sort(), [[1, 2], [4]]);
});

test("capacities that cannot be met, and methods that refuse them, are explained", async (t) => {
  const user = await visit(t);
  const twoLinks = (capacity) => ({
    ...TRIANGLE,
    arcs: Array(2).fill({ ...TRIANGLE.arcs[2], capacity }),
    commodities: Array(3).fill({ from: "A", to: "C", demand: 2 }),
  });
  await user.drop(twoLinks(2));
  await user.sees("#verdict", "Infeasible: too little capacity");
  await user.drop(twoLinks(3));
  await user.sees("#verdict", "Infeasible: the demands do not all fit");
  await user.drop(twoLinks(4));
  await user.seesOptimum(100);
  await user.page.getByText("Settings").click();
  await user.field("Method").selectOption("all-path");
  await user.sees(".status .error", /all-path cannot handle capacities/);
  await user.click("Use auto");
  await user.sees(".status .error", "");
  await user.click("Compare");
  await user.click("Run");
  await user.sees("#comparison", /branch-and-price.*100.*optimal.*arc-flow cannot handle/s);
});

test("alpha scales the limits", async (t) => {
  const user = await visitTriangle(t);
  await user.page.getByText("Settings").click();
  await user.type("Limit multiplier (alpha)", "0,5");
  await user.seesOptimum(50);
});

test("the paper's figures show their root relaxations", async (t) => {
  const user = await visit(t);
  for (const [title, bounds] of [
    ["Why paths beat arcs", { "arc-flow": "0.5", "branch-and-price": "1" }],
    ["Why cuts help", { "branch-and-price": "1.5", "branch-cut-and-price": "2" }],
  ]) {
    await user.example(title);
    for (const [method, bound] of Object.entries(bounds)) {
      await user.click(`Relaxation of ${method}`);
      await user.sees("#relaxation p", `Root relaxation of ${method}\nBound ${bound}`);
      const picture = String((await user.download("SVG")).bytes);
      if (bound.endsWith(".5")) assert.match(picture, />0\.5<\/text>/);
    }
  }
});

test("Compare runs the chosen methods and plots each", async (t) => {
  const user = await visit(t);
  await user.example("Why cuts help");
  await user.click("Compare");
  await user.field("arc-flow").uncheck();
  await user.click("Run");
  await user.sees(
    "#comparison tbody",
    /^branch-and-price\s+1\.5\s+2\s+2\s.*optimal\s+branch-cut-and-price\s+2\s+2\s+2\s.*optimal\s*$/s,
  );
  assert.equal(await user.page.locator(".pane polyline:not(.dot)").count(), 4);
});

test("the generator refuses an impossible size and makes a preset", async (t) => {
  const user = await visit(t);
  await user.menu("Generate a random network…");
  await user.type("Arcs", "3");
  await user.click("Generate");
  await user.sees("dialog .error", /number of arcs must be from 30/);
  await user.field("Scenario").selectOption("40/160/120/MMMM");
  await user.click("Generate");
  await user.sees(".inspector", /40 sites · 160 links[^]*120 demands/);
});

test("a malformed file names its line and leaves the open work alone", async (t) => {
  const user = await visitTriangle(t);
  await user.drop(JSON.stringify(TRIANGLE, null, 1).replace("50", "-50"));
  await user.sees("dialog", /line \d+.*negative/i);
  await user.keys("Escape");
  await user.seesOptimum(20);
});

test("a file opens through the picker and by pasting too", async (t) => {
  const user = await visit(t);
  const [picker] = await Promise.all([user.page.waitForEvent("filechooser"), user.click("Open")]);
  await picker.setFiles({
    name: "t.json",
    mimeType: "text/plain",
    buffer: Buffer.from(JSON.stringify(TRIANGLE)),
  });
  await user.seesOptimum(20);
  await user.paste(JSON.stringify(TRIANGLE).replace("50", "15"));
  await user.seesOptimum(15);
});

test("the page says so when its WASM does not load", async (t) => {
  const prepare = ({ site }) =>
    (site.change = (name, bytes) => (/^page.*wasm$/.test(name) ? null : bytes));
  const user = await visit(t, { prepare, faults: true });
  await user.sees("#fatal:visible", /could not run/);
});

test("a solver that does not load is reported, and tried again on Solve", async (t) => {
  const prepare = ({ site }) =>
    (site.change = (name, bytes) => (name === "worker_bg.wasm" ? null : bytes));
  const user = await visit(t, { prepare });
  await user.sees(".status .error", /could not be loaded/);
  user.site.change = (_, bytes) => bytes;
  await user.click("Solve");
  await user.seesOptimum();
});

test("a worker that dies is reported, and its last design is kept", async (t) => {
  const dying = `const post = postMessage;
    postMessage = (reply) => { post(reply); if (JSON.stringify(reply).includes("routes")) throw new WebAssembly.RuntimeError("unreachable"); };`;
  const prepare = ({ site }) =>
    (site.change = (name, bytes) => (name === "worker.js" ? dying + bytes : bytes));
  const user = await visit(t, { prepare, faults: true });
  await user.sees(".status .error", /ran out of memory/);
  await user.sees(".status", /Total cost\s+.*\d.*\s+Solve\s+Feasible, not proven/);
});
