// HiGHS reads our MPS and LP files, and is the independent judge of the formulations.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { solveWithHighs } from "../../bench/highs.js";
import init, { exportModel, solve } from "../../pkg/ndsr.js";
import { fixture, needsShared, shared } from "./support.mjs";

await init();

const NAMES = [
  "a b",
  "End",
  "x\nENDATA\nEnd\n",
  "y\r z1 >= 1",
  "\\ * : <= +",
  "1e5",
  "z1",
  "東京\u2028Łódź\u0000",
  "é".repeat(300),
];

/** A small instance that draws on every feature of the model, with the names above. */
function randomInstance(seed, { backups = false, capacities = false } = {}) {
  let state = seed * 7919;
  const below = (end) => (state = (state * 48271) % 2147483647) % end;
  const pick = (...values) => values[below(values.length)];
  const list = (length, make) => Array.from({ length }, (_, at) => make(at));
  const nodes = list(3 + below(3), (at) => ({ name: NAMES[(seed + at) % NAMES.length] }));
  const [time, uptime] = [NAMES[seed % NAMES.length], NAMES[(seed + 1) % NAMES.length]];
  const ends = () => ({ name: pick(...NAMES), from: pick(...nodes).name, to: pick(...nodes).name });
  const weights = () => ({ [time]: below(5) / 10, [uptime]: pick(1, 1, 0.9, 0.99, 0.999999) });
  const arcs = list(8 + below(8), () => ({
    ...ends(),
    two_way: pick(true, false),
    opening_cost: below(200) / 10,
    flow_cost: pick(0, 0.00001, 1.5, 4),
    weights: weights(),
    fixed: pick("open", "closed", ...list(8, () => undefined)),
  }));
  const commodities = list(below(5), () => ({
    ...ends(),
    demand: pick(0, 1, 2.5),
    limits: { [time]: pick(undefined, 0.3, 0.6), [uptime]: pick(undefined, 0.81, 0.999998, 1) },
    overrides: [{ arc: 1 + below(arcs.length), flow_cost: below(9), weights: weights() }],
  }));
  const metrics = [
    { name: time, kind: "sum" },
    { name: uptime, kind: "product" },
  ];
  const name = pick(...NAMES);
  for (const arc of arcs) {
    if (backups) arc.risks = NAMES.filter(() => below(16) === 0);
    if (capacities) arc.capacity = pick(undefined, 0, 1, 2.5, 3.5, 5);
  }
  for (const commodity of backups ? commodities : []) {
    commodity.backup = pick(undefined, "link", "node");
    if (commodity.backup) commodity.backup_limits = { [time]: pick(undefined, 0.2, 0.9), [uptime]: pick(undefined, 0.5) };
  }
  return JSON.stringify({ format: "ndsr", version: 1, name, metrics, nodes, arcs, commodities });
}

/** Solves the files of every model that holds an instance, and returns the status that they share with ndsr. */
async function assertAgreement(file, alpha) {
  const ours = solve(file, { alpha });
  for (const model of file.includes('"backup"') ? ["arc-flow"] : ["arc-flow", "all-path"]) {
    for (const format of ["mps", "lp"]) {
      const text = exportModel(file, { model, format, alpha });
      assert.ok(text.split("\n").every((line) => Buffer.byteLength(line) < 255));
      const { status, objective } = await solveWithHighs(text, format);
      assert.equal(status, ours.status, text);
      assert.ok(Math.abs(objective - ours.objective) < 2e-6, `${objective}, ${ours.objective}\n${text}`);
    }
  }
  return ours.status;
}

test("HiGHS finds our optimum in both models and formats, whatever the names", async () => {
  const counts = { optimal: 0, infeasible: 0 };
  for (let seed = 1; seed <= 200; seed++) {
    counts[await assertAgreement(randomInstance(seed), [1, 1, 1.5, 2][seed % 4])]++;
  }
  assert.ok(counts.optimal > 80 && counts.infeasible > 10, JSON.stringify(counts));
});

for (const features of [{ backups: true }, { capacities: true }, { backups: true, capacities: true }]) {
  test(`HiGHS finds our optimum with ${Object.keys(features).join(" and ")}`, async () => {
    const counts = { optimal: 0, infeasible: 0 };
    for (let seed = 1; seed <= 80; seed++) {
      counts[await assertAgreement(randomInstance(seed, features), [1, 1.5, 2][seed % 3])]++;
    }
    assert.ok(counts.optimal > 25 && counts.infeasible > 5, JSON.stringify(counts));
  });
}

test("capacities hold at any scale of the demands, and a load may equal one", async () => {
  for (const unit of [1e-9, 0.1, 1, 1e7, 1e14]) {
    for (const [most, cost] of [[0, 10], [2.9, 10], [3, 1]]) {
      const arc = (opening_cost, capacity) => ({ from: "A", to: "B", two_way: true, opening_cost, capacity });
      const commodities = [{ from: "A", to: "B", demand: unit }, { from: "B", to: "A", demand: 2 * unit }];
      const arcs = [arc(1, Number((most * unit).toPrecision(2))), arc(10, 1e15)];
      const file = JSON.stringify({ version: 1, nodes: ["A", "B"], arcs, commodities });
      assert.equal(await assertAgreement(file, 1), "optimal");
      assert.equal(solve(file).objective, cost);
    }
  }
});

test("a route exactly on a decimal limit and a product limit stays feasible", async () => {
  assert.equal(await assertAgreement(fixture("instance-v1.json"), 1), "optimal");
  assert.equal(await assertAgreement(fixture("instance-v1.json"), 0.99), "infeasible");
});

test("an instance with no arcs is written too", async () => {
  const nodes = [{ name: "A" }, { name: "B" }];
  const file = (to) =>
    JSON.stringify({ format: "ndsr", version: 1, nodes, arcs: [], commodities: [{ from: "A", to }] });
  assert.equal(await assertAgreement(file("A"), 1), "optimal");
  assert.equal(await assertAgreement(file("B"), 1), "infeasible");
});

test("the all-path relaxation of a published file has its reference value", needsShared, async () => {
  const file = readFileSync(`${shared}/instances/RBWQN30A120C90W2MM_S1943_net.txt`);
  for (const format of ["mps", "lp"]) {
    const text = exportModel(file, { model: "all-path", format });
    const { objective } = await solveWithHighs(text, format, { solve_relaxation: true });
    assert.equal(objective.toFixed(6), "3248.294118");
  }
});

test("limits hold in the arc-flow file at any scale of the weights", async () => {
  for (const unit of [1e-12, 1e-7, 1e-3, 1, 1e7, 2e14]) {
    for (const limit of [0, 5, 6, 10]) {
      const arc = (from, to, cost, t) => ({ from, to, opening_cost: cost, weights: { t } });
      const arcs = [arc("A", "B", 1, 5 * unit), arc("B", "C", 1, 5 * unit), arc("A", "C", 10, 0)];
      if (unit < 1e7) arcs.push(arc("A", "C", 0.5, 1e15));
      const commodities = [{ from: "A", to: "C", limits: { t: Math.min(limit * unit, 1e15) } }];
      const file = JSON.stringify({ version: 1, metrics: ["t"], nodes: ["A", "B", "C"], arcs, commodities });
      assert.equal(await assertAgreement(file, 1), "optimal");
    }
  }
});
