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
];

for (const name of NAMES) {
  test(`HiGHS finds our optimum for ${name}`, async () => {
    for (let seed = 1; seed <= 3; seed++) {
      const file = drawn(name, seed);
      const peer = await solveWithHighs(exportModel(file, { model: "all-path", format: "mps" }), "mps");
      for (const method of ["auto", "branch-and-price"]) {
        const { status, objective } = solve(file, { method });
        assert.deepEqual([status, objective], [peer.status, Math.round(peer.objective)], `${seed} ${method}`);
      }
    }
  });
}
