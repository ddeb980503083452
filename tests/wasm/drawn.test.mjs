// HiGHS judges drawn networks that are too large for brute force.
import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn } from "../../bench/families.js";
import { solveWithHighs } from "../../bench/highs.js";
import init, { exportModel, solve } from "../../pkg/ndsr.js";

await init();

const NAMES = [
  "mesh-12-1.5",
  "traffic-10-1.5",
  "budget-7-1.3",
  "hops-7-1",
  "hub-11-2",
  "corner-8-3",
  "delay-14-1.3",
  "homes-14-1.4",
  "freight-9-1.3",
  "mesh-5-1.5-link",
  "hub-4-2-node",
  "delay-6-1.3-link",
  "homes-7-1.3-node",
  "traffic-5-1.5-cap1.5",
  "traffic-5-1.5-cap1",
];

for (const name of NAMES) {
  test(`HiGHS finds our optimum for ${name}`, async () => {
    for (let seed = 1; seed <= 3; seed++) {
      const file = drawn(name, seed);
      const model = /link|node/.test(name) ? "arc-flow" : "all-path";
      const peer = await solveWithHighs(exportModel(file, { model, format: "mps" }), "mps");
      for (const method of ["auto", "branch-and-price"]) {
        const { status, objective } = solve(file, { method });
        assert.deepEqual([status, objective], [peer.status, peer.objective && Math.round(peer.objective)], `${seed} ${method}`);
      }
    }
  });
}
