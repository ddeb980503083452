// Opening tables, SNDlib and graph files in the page.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { PHONE, eventually, needsShared, shared, sharedFile, visit, visitTriangle } from "./harness.mjs";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const choose = (user, label, option) => user.field(label).selectOption({ label: option });

const PARCELS = fixture("parcels.csv").toString();
/** Both arcs through Zürich, 10 units over both and 1500 over the first. */
const PARCELS_COST = 1200.5 + 300 + 10 * 2.5 + 1500 * 2;
const UNSURE = PARCELS.replace("flow cost", "toll").replace("max time (h)", "<img src=x onerror=alert(1)>");

test("plain tables open at once by drop, picker and paste, and only then load the reader", async (t) => {
  const requests = [];
  const prepare = (user) => user.page.on("request", (request) => requests.push(request.url()));
  const user = await visitTriangle(t, { prepare });
  const loadedReader = () => requests.some((url) => url.endsWith("reader_bg.wasm"));
  assert.equal(loadedReader(), false);

  await user.drop(PARCELS, "parcels.csv");
  await user.seesOptimum(PARCELS_COST);
  await user.sees(".inspector", /each row is a one-way link\./);
  assert.equal(loadedReader(), true);

  await user.paste(PARCELS.replaceAll(",", "\t").replace("300", "301"));
  await user.seesOptimum(PARCELS_COST + 1);

  const workbook = { name: "parcels.xlsx", mimeType: "application/octet-stream", buffer: fixture("parcels.xlsx") };
  await user.page.locator("#picker").setInputFiles(workbook);
  await user.seesOptimum(PARCELS_COST);
  await user.sees(".inspector", /hidden sheet "Old lanes"/);
});

test("unsure columns are assigned in a preview", async (t) => {
  const user = await visit(t);
  await user.drop(UNSURE, "parcels.csv");
  await user.sees("li.doubt", /"toll" could be .*"<img src=x onerror=alert\(1\)>" holds numbers/s);
  assert.equal(await user.page.locator("dialog img").count(), 0);
  assert.equal(await user.button("Open network").isDisabled(), true);

  await user.click("Keep “Carrying cost”");
  await choose(user, "Role of <img src=x onerror=alert(1)>", "Limit on time (h)");
  await user.sees(".outcome", /3 sites, 3 one-way links, 2 demands, 2 metrics/);
  await user.click("Open network");
  await user.seesOptimum(PARCELS_COST);
  assert.deepEqual((await user.saved()).commodities[1].limits, { "time (h)": 3.5 });
});

test("two files are joined, and the decimal mark and the direction are asked for", async (t) => {
  const user = await visit(t);
  const file = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  const files = [file("a.csv", "von;nach;Kosten\nUlm;Kiel;1.250\n"), file("b.csv", "von;nach;max hops\nKiel;Ulm;2\n")];
  await user.page.locator("#picker").setInputFiles(files);
  await user.sees("dialog [role=alert]", /line 2, column "Kosten": "1\.250" has either .* tells which\.$/);
  await choose(user, "The decimal mark is", "a comma: 1.234,5");
  await choose(user, "Each row of links is", "a two-way link");
  await user.click("Open network");
  await user.seesOptimum(1250);
});

test("a bare topology gets commodities and limits", async (t) => {
  const user = await visit(t);
  await user.drop(fixture("topology.graphml"), "coast.graphml");
  await user.seesValue("Demands", "between all pairs");
  await user.type("Detour factor", "0,5");
  await user.sees("dialog .error", /from 1 to 1000/);
  await user.field("Detour factor").fill("2");
  await user.click("Open network");
  await user.seesOptimum(1511.64);
  assert.deepEqual((await user.saved()).commodities.map((one) => one.limits.delay), [5, 19, 14]);
});

test("sites get links, limits and a map, and the reading can be changed afterwards", async (t) => {
  const user = await visit(t);
  await user.drop(fixture("faults/sites-only.csv"), "sites.csv");
  await user.seesValue("Add candidate links", "to the 6 nearest sites");
  await choose(user, "Demands", "to chosen hubs");
  await choose(user, "Hub", "Berlin");
  await user.type("Detour factor", "9");
  await user.click("Open network");
  await user.seesOptimum(1067.1);
  await user.sees(".inspector", /Added 6 two-way candidate links/);
  const { features } = JSON.parse((await user.download("GeoJSON", "Solution")).bytes);
  assert.deepEqual(features.slice(4).map(({ properties }) => properties.load).sort(), [1, 2, 3]);

  await user.click("Change how it was read…");
  await user.seesValue("Hub", "Berlin");
  await user.type("Build cost per km", "10");
  await user.click("Open network");
  await user.seesOptimum(10671);
  assert.equal((await user.saved()).nodes[0].longitude, 13.4);
});

test("a plain file says what was understood, and a limit can be taken back", async (t) => {
  const user = await visit(t);
  await user.drop(fixture("steiner.stp"), "tiny.stp");
  await user.seesOptimum(6);
  await user.drop(fixture("faults/distance-for-information.csv"), "lanes.csv");
  await user.seesOptimum(50);
  await user.sees(".inspector", /"Distance \(km\)" is a limit only by its name/);
  await user.click("Change how it was read…");
  await user.field("Role of Distance (km)").last().selectOption({ label: "Not used" });
  await user.click("Open network");
  await user.seesOptimum(20);
  await user.click("Set up…");
  await user.type("Limit on hops", "1");
  await user.click("Apply");
  await user.seesOptimum(50);
});

test("a choice keeps the focus and every key press while questions are added", async (t) => {
  const user = await visit(t);
  await user.drop(fixture("faults/bare-limit-deadline.csv"), "lanes.csv");
  await user.sees("li.doubt", /choose a travel time above/);
  await user.field("Travel time").focus();
  await user.keys("ArrowDown");
  await user.sees(".outcome", /light in fibre/);
  await user.keys("ArrowDown", "ArrowDown");
  await user.seesValue("Speed in km/h", "50");
  await user.keys("ArrowUp");
  await user.sees(".outcome", /"time \(h\)" is "km" at 70 km\/h/);
});

test("a table names a graph's nodes by their labels, or by their ids if the user says so", async (t) => {
  const user = await visit(t);
  const file = (name) => ({ name, mimeType: "text/plain", buffer: fixture(`faults/${name}`) });
  await user.page.locator("#picker").setInputFiles(["nx-numbered.gml", "nx-numbered-demands.csv"].map(file));
  await user.click("Open network");
  await user.seesOptimum(1);
  await user.click("Change how it was read…");
  await choose(user, "Role of name", "Not used");
  await user.click("Open network");
  await user.seesOptimum(10);
});

test("a failed or cancelled import leaves the open work as it was", async (t) => {
  const user = await visitTriangle(t);
  const before = await user.saved();
  await user.drop(fixture("sndlib.txt").subarray(0, 300), "cut.txt");
  await user.sees("dialog", /Could not open cut\.txt\s+Line 14: LINKS never closes; the file may be cut off/);
  await user.keys("Escape");
  await user.drop(UNSURE, "parcels.csv");
  await user.click("Cancel");
  assert.deepEqual(await user.saved(), before);
});

test("a reader that cannot be loaded is reported", async (t) => {
  const prepare = (user) => user.page.route("**/reader_bg.wasm", (route) => route.fulfill({ status: 404 }));
  const user = await visitTriangle(t, { prepare, serviceWorkers: "block", faults: true });
  await user.drop(PARCELS, "parcels.csv");
  await user.sees("dialog [role=alert]", /could not be loaded/);
  await user.keys("Escape");
  await user.seesOptimum(20);
});

test("the template solves, and exported tables read back the same", async (t) => {
  const user = await visitTriangle(t);
  const network = async () => ({ ...(await user.saved()), solution: undefined });
  const triangle = await network();
  const files = [];
  for (const item of ["Template", "Excel", "CSV"]) files.push(await user.download(item, "Network as tables"));
  const [template, ...exports] = files;
  for (const { name, bytes } of exports) {
    await user.drop(template.bytes, template.name);
    await user.seesOptimum(1355);
    await user.drop(bytes, name);
    await user.seesOptimum(20);
    assert.deepEqual(await network(), triangle);
  }
});

for (const [look, options] of Object.entries({ wide: {}, "on a dark phone": { ...PHONE, colorScheme: "dark" } })) {
  test(`the dialog fits and has no serious accessibility finding, ${look}`, async (t) => {
    const user = await visit(t, options);
    await user.page.evaluate(createRequire(import.meta.url)("axe-core").source);
    for (const content of [UNSURE, fixture("topology.gml")]) {
      await user.drop(content, "network");
      await user.page.locator("dialog table").first().waitFor();
      const { violations } = await user.page.evaluate("axe.run('dialog')");
      assert.deepEqual(violations.filter(({ impact }) => ["serious", "critical"].includes(impact)), []);
      assert.ok(await user.page.locator("dialog").evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth));
      await user.click("Cancel");
    }
  });
}

test("every public sample opens and draws, and the smaller ones solve to their optima", needsShared, async (t) => {
  const optima = { "sndlib-polska.txt": 2097, "sndlib-atlanta.txt": 39248310.6, "sndlib-dfn-gwin.txt": 12836 };
  const user = await visit(t);
  for (const name of readdirSync(join(shared, "samples")).filter((name) => name !== "README.md")) {
    await user.menu("New network");
    await user.drop(sharedFile(`samples/${name}`), name);
    if (!name.startsWith("sndlib")) await user.click("Open network");
    await user.sees(".inspector", /\d\d sites/);
    if (name in optima) {
      // A solve that nobody asked for has a time limit, and one by this key has none.
      await user.keys("Control+Enter");
      await user.seesOptimum(optima[name]);
    }
    await eventually(async () => assert.ok((await user.pixels("--open")) > 100, name));
  }
});
