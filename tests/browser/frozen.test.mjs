// What people stored with earlier releases opens whole in the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture, visit } from "./harness.mjs";

const parsed = (name) => JSON.parse(fixture(name));

/** The page adds only the positions that are missing, and its own proof of the same routes. */
async function seesWhole(user, { solution, ...expected }, cost) {
  await user.seesValue("Network name", expected.name);
  await user.seesOptimum(cost);
  const { solution: design, ...saved } = await user.saved();
  const nodes = expected.nodes.map((node, at) => ({ ...saved.nodes[at], ...node }));
  assert.deepEqual(saved, { ...expected, nodes });
  if (solution) assert.deepEqual(design.routes, solution.routes);
  await user.click("New");
}

test("links and files of earlier releases open whole", async (t) => {
  const user = await visit(t);
  const saved = parsed("saved-v1.json");
  const { nodes } = parsed("instance-v1-locations.json");
  for (const [name, expected] of [
    ["link-v1.txt", saved],
    ["link-v2.txt", { ...saved, nodes }],
  ]) {
    await user.page.goto(`${user.site.url}#${String(fixture(name)).trim()}`);
    await user.sees("#route", /Köln/);
    await user.page.locator("canvas").press("Escape");
    await seesWhole(user, expected, 1232.25);
  }
  for (const name of ["saved-v1.json", "instance-v1.json", "instance-v1-locations.json"]) {
    await user.drop(fixture(name), name);
    await seesWhole(user, parsed(name), 1232.25);
  }
});

test("a network that an earlier release kept in the browser opens whole", async (t) => {
  const keep = (text) => {
    localStorage.setItem("ndsr.network.old", text);
    localStorage.setItem("ndsr.latest", "old");
  };
  const prepare = ({ page }) => page.addInitScript(keep, String(fixture("stored-v1.json")));
  const user = await visit(t, { prepare });
  await user.sees("#route", /A → B → C/);
  await user.page.locator("canvas").press("Escape");
  await seesWhole(user, JSON.parse(parsed("stored-v1.json").file), 20);
});
