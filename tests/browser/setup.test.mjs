// Setting up a network in bulk: from a list of sites, on a selection, and on a phone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { A, B, C, PHONE, between, eventually, visit, visitTriangle } from "./harness.mjs";

const choose = (user, label, option) => user.field(label).selectOption({ label: option });

const CITIES = `City,Latitude,Longitude
Amsterdam,52.37,4.90
Barcelona,41.39,2.17
Berlin,52.52,13.40
Brussels,50.85,4.35
Budapest,47.50,19.04
Copenhagen,55.68,12.57
Dublin,53.35,-6.26
Frankfurt,50.11,8.68
Hamburg,53.55,9.99
London,51.51,-0.13
Lyon,45.76,4.84
Madrid,40.42,-3.70
Milan,45.46,9.19
Munich,48.14,11.58
Paris,48.86,2.35
Prague,50.08,14.44
Rome,41.90,12.50
Vienna,48.21,16.37
Warsaw,52.23,21.01
Zurich,47.38,8.54
`;

/** Counts each click, each drop and each value entered, as the page receives them. */
function countActions() {
  window.actions = 0;
  for (const type of ["pointerdown", "drop", "change"]) {
    window.addEventListener(type, () => window.actions++, true);
  }
}

test("a list of 20 cities becomes a proven design on a map, and its report, in 10 actions", async (t) => {
  const user = await visit(t, { prepare: (user) => user.page.addInitScript(countActions) });
  await user.click("New");
  await user.drop(CITIES, "cities.csv");
  await user.sees("dialog label:has([aria-label='Limit on latency (ms)'])", /Needs at least 11\.6/);
  await user.field("Limit on latency (ms)").click();
  await user.page.keyboard.type("18");
  await user.sees(".outcome", /20 sites, \d+ two-way links, 190 demands.*"time \(ms\)" is 18\./s);
  await user.click("Open network");
  const cost = await user.seesOptimum();
  await eventually(async () => assert.ok((await user.pixels("--sea")) > 1000));
  const [download] = await Promise.all([user.page.waitForEvent("download"), user.click("Download report")]);
  const report = readFileSync(await download.path(), "utf8");
  const actions = await user.page.evaluate("actions");
  assert.ok(actions >= 6 && actions <= 10, `${actions} actions`);

  assert.ok(report.includes(cost.toLocaleString("en")) && report.includes("Warsaw"));
  const { commodities } = await user.saved();
  assert.deepEqual(commodities.map((one) => one.limits), Array(190).fill({ "time (ms)": 18 }));
});

test("an opened file is set up in place, on a selection too, and one undo takes it back", async (t) => {
  const user = await visit(t);
  await user.drop(readFileSync(new URL("../fixtures/sndlib.txt", import.meta.url)), "net.txt");
  await user.seesOptimum(50);
  const network = async () => ({ ...(await user.saved()), solution: undefined });
  const before = await network();
  await user.click("Demands");
  await user.field("Select demand 2").check();
  await user.click("Set up");
  await user.seesValue("Set up", "the 1 selected demand");
  await user.type("Limit on latency (ms)", "40");
  await user.click("Apply");
  await user.seesValue("Max time (ms) of demand 2", "40");
  await user.seesValue("Max time (ms) of demand 1", "");
  await user.click("Undo");
  assert.deepEqual(await network(), before);
});

test("a demand shows what another route would add, and then its backup", async (t) => {
  const user = await visitTriangle(t);
  await user.click("A → C");
  await user.sees("#other-routes li", /A → C\s+\+30$/);
  await choose(user, "Backup", "no shared link");
  await user.seesOptimum(70);
  await user.type("Max time", "6");
  await user.type("Backup detour factor", "1.5");
  await user.sees("#backup", /A → B → C\s+time\s+8 of 9/);
});

test("a capacity column is enforced if the user says so", async (t) => {
  const user = await visit(t);
  const links = "from,to,cost,time,capacity\nA,B,10,1,4\nA,B,30,1,9\n";
  await user.drop(`${links}\nfrom,to,demand,max time\nA,B,5,2\n`, "links.csv");
  await choose(user, "The capacity column is", "enforced");
  await user.click("Open network");
  await user.seesOptimum(30);
  await user.click("Links");
  await user.field("Select link 2").check();
  await user.sees("#load", /Load\s+5 of 9/);
  await user.type("Capacity of link 1", "5");
  await user.seesOptimum(10);
});

test("a phone shows the selected item's fields and a table's first rows without scrolling", async (t) => {
  const user = await visitTriangle(t, { ...PHONE, viewport: { width: 390, height: 664 } });
  const seesWhole = (label) =>
    eventually(async () => {
      const { y, height } = await user.field(label).boundingBox();
      assert.equal(await user.page.evaluate("scrollY"), 0);
      assert.ok(y + height <= 664, `${label} ends at ${y + height}`);
    });
  for (const [position, label] of [[between(A, B), "Build cost"], [C, "Name"]]) {
    await user.pick(position);
    await seesWhole(label);
  }
  await user.click("Links");
  await seesWhole("From of link 3");
});
