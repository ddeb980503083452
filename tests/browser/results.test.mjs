import assert from "node:assert/strict";
import { test } from "node:test";
import { A, B, C, between, visit } from "./harness.mjs";

const D = { name: "D", x: 600, y: 200 };
const link = (from, to, opening_cost, time, more) => ({
  from,
  to,
  two_way: true,
  opening_cost,
  weights: { "time (ms)": time },
  ...more,
});

/** The ring A, B, C with D hanging on C. Without backups, A ↔ B and the way from A to D are built. */
const ring = ({ mail, direct } = {}) => ({
  version: 1,
  name: "Ring",
  currency: "€",
  metrics: ["time (ms)"],
  nodes: [A, B, C, D],
  arcs: [
    link("A", "B", 1000, 4, { flow_cost: 1 }),
    link("B", "C", 2000, 4),
    link("A", "C", 3000, 5, direct),
    link("C", "D", 500, 1, { risks: ["Bridge"] }),
  ],
  commodities: [
    { from: "A", to: "B", demand: 2, limits: { "time (ms)": 8 }, ...mail },
    { from: "A", to: "D", demand: 3, limits: { "time (ms)": 6 } },
  ],
});

const ROWS = "#results tbody";
const section = (user, name) => user.page.locator("#results .segments").getByText(name).click();

test("the results sort and select, and go out as a report and as a workbook that reads back", async (t) => {
  const user = await visit(t);
  await user.drop(ring());
  await user.seesOptimum(4502);
  await user.click("See results");
  await user.sees("#results .figures", /Building\s+€4,500\s+Carrying\s+€2/);
  await user.sees(ROWS, /^3\s+A ↔ C\s+€3,000/);
  await user.page.locator("#results thead").getByText("Link").click();
  await user.sees(ROWS, /^1\s+A ↔ B\s+€1,000\s+€2\s+1\s+2/);
  await section(user, "Routes");
  await user.sees(ROWS, /^2\s+A → D\s+3\s+100%\s+6\s+6\s+0\s+€0\s+A → C → D/);
  await user.page.locator(`${ROWS} td`).first().click();
  assert.ok((await user.pixels("--route", between(A, C))) > 0);

  const report = await user.download("Report");
  assert.equal(report.name, "Ring-report.html");
  const reader = await user.context.newPage();
  await reader.setContent(String(report.bytes));
  const text = await reader.locator("body").innerText();
  assert.match(text, /Total cost\s+€4,502[^]*Proven optimal[^]*A → C → D[^]*Bridge\s+risk\s+3/);
  assert.match(await reader.locator("figure > svg").textContent(), /Built/);
  await reader.close();

  const [before, workbook] = [await user.saved(), await user.download("Workbook")];
  await user.click("New");
  await user.drop(workbook.bytes, workbook.name);
  await user.seesOptimum(4502);
  const after = await user.saved();
  assert.deepEqual([after.arcs, after.commodities], [before.arcs, before.commodities]);
});

test("a missing backup is mended and priced, and failures are tried on the design", async (t) => {
  const user = await visit(t);
  await user.drop(ring({ mail: { backup: "link" } }));
  await user.sees(".card.failure p", "A → B has no backup within max time 8 ms.");
  await user.click("Set the backup's max time to 9 ms");
  await user.seesOptimum(6502);
  await user.click("Results");
  await user.sees("#protection", /^Backups add €2,000 \(44.42%\) to the €4,502 of the cheapest/);

  await user.pick(between(A, B));
  await user.click("What if this fails?");
  await user.sees("#failure", /Switch to their backup\s+1 demand\s+A → C → B[^]*Keep their route/);
  await section(user, "Single points of failure");
  await user.click("Bridge");
  await user.sees("#failure", /risk Bridge fails[^]*Cut off\s+1 demand\s+A → D/);
  await user.click("Undo");
  await user.sees("#failure", "");
});

test("a full link stands out, and capacities that are too small are named", async (t) => {
  const user = await visit(t);
  await user.drop(ring({ direct: { capacity: 3 } }));
  await user.seesOptimum(4502);
  await user.click("Results");
  await user.sees(`${ROWS} .near`, /A ↔ C.*3\s+3\s+100%/s);
  await user.drop(ring({ direct: { capacity: 2 } }));
  await user.sees("#shortfall", /room for 2, but the volume is 3. That is 1 too much.\s+A ↔ C/);
});
