// The benchmark's arithmetic and plumbing. No speed is asserted.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { DRAWN, SUITES, drawn } from "../../bench/families.js";
import { better, contradictions, progressTable, table } from "../../bench/report.js";

const optimal = (objective, seconds) => ({ status: "optimal", objective, bound: objective, seconds });
const stopped = (objective, bound) => ({ status: "feasible", objective, bound, seconds: 33 });
const cells = (line) => line.split("|").slice(1, -1).map((cell) => cell.trim());

test("a peer's time limit is counted at the limit and marked", () => {
  const rows = [
    { label: "a", ours: [optimal(10, 1)], peer: optimal(10, 2) },
    { label: "b", ours: [optimal(10, 4)], peer: stopped(10, 9) },
  ];
  const lines = table(rows, ["auto"], "HiGHS", 32).split("\n");
  assert.deepEqual(cells(lines[3]), ["b", "10", "32.000* (10.00%)", "4.000", "≥ 8.0x"]);
  assert.deepEqual(cells(lines[4]), ["geometric mean", "", "8.000", "2.000", "≥ 4.0x"]);
});

test("our own time limit gives no ratio", () => {
  const rows = [{ label: "a", ours: [stopped(10, 9)], peer: optimal(10, 2) }];
  assert.equal(cells(table(rows, ["auto"], "HiGHS", 32).split("\n")[3]).at(-1), "–");
});

test("each side is counted at its own limit, and compared by first design and gap", () => {
  const rows = [
    { label: "a", ours: [{ ...optimal(10, 1), first: 0.5 }], peer: { ...optimal(10, 4), first: 3 } },
    { label: "b", ours: [stopped(10, 8)], peer: stopped(10, 9) },
    { label: "c", ours: [stopped(10, 8)], peer: stopped(null, 9) },
    { label: "d", ours: [stopped(null, 8)], peer: stopped(null, 9) },
  ];
  const times = table(rows, ["auto"], "HiGHS", 10, ["arc-flow"], 60).split("\n");
  assert.deepEqual(cells(times[3]), ["b", "10", "60.000* (10.00%)", "10.000* (20.00%)", "–"]);
  const lines = progressTable(rows, ["auto"], "HiGHS").split("\n");
  assert.deepEqual(cells(lines[2]), ["a", "3.000", "0.00%", "0.500", "0.00%"]);
  assert.deepEqual(cells(lines[4]), ["c", "–", "–", "–", "20.00%"]);
  assert.match(lines.at(-1), /on 2 of 4. Of the 1 that HiGHS proves, it proves 1, 4.0x/);
});

test("the suites with backups and capacities add those to the plain networks", () => {
  assert.deepEqual([new Set(SUITES.backup).size, new Set(SUITES.capacity).size], [20, 12]);
  const [plain, safe, tight, loose] = ["", "-node", "-cap1", "-cap1.5"].map((ending) =>
    JSON.parse(drawn(`freight-10-1.3${ending}`, 1)),
  );
  assert.deepEqual([safe.arcs, tight.commodities], [plain.arcs, plain.commodities]);
  for (const { backup, limits, backup_limits: own } of safe.commodities) {
    assert.ok(backup === "node" && own.weight > limits.weight && own.hops > limits.hops);
  }
  assert.equal(loose.arcs[0].capacity, Math.ceil(1.5 * tight.arcs[0].capacity));
});

test("runs that contradict each other are reported", () => {
  const count = (ours, peer) => contradictions([{ label: "a", ours: [ours], peer }]).length;
  assert.equal(count(optimal(10, 1), stopped(12, 9)), 0);
  assert.equal(count(optimal(10, 1), optimal(11, 1)), 1);
  assert.equal(count(optimal(10, 1), stopped(9, 8)), 1);
  assert.equal(count({ status: "infeasible", objective: null, bound: null }, optimal(10, 1)), 1);
});

test("the benchmark runs both methods and HiGHS on a file", () => {
  const line = ["bench/main.js", "tests/fixtures/published.txt"];
  const lines = execFileSync(process.execPath, line, { encoding: "utf8", stdio: "pipe" }).split("\n");
  const headings = "file,cost,HiGHS s,MB,branch-and-price s,MB,ratio,auto s,MB,ratio";
  assert.equal(cells(lines[0]).join(), headings);
  assert.match(cells(lines[2]).join(), /^published.txt,37,[\d.]+,\d+(,[\d.]+,\d+,[\d.]+x){2}$/);
});

test("of the peer's two models, the sooner proof or else the smaller gap counts", () => {
  const ranked = [optimal(10, 1), optimal(10, 40), stopped(10, 9), stopped(10, 8), stopped(null, 9)];
  ranked.forEach((first, at) => {
    assert.equal(better(null, first), first);
    for (const later of ranked.slice(at + 1)) {
      assert.ok(better(first, later) === first && better(later, first) === first);
    }
  });
});

test("the benchmark draws its own networks", () => {
  assert.equal(new Set(DRAWN).size, 40);
  const line = "bench/main.js --drawn 1 --sites 15 --alone --methods auto --time-limit 0.2".split(" ");
  const lines = execFileSync(process.execPath, line, { encoding: "utf8", stdio: "pipe" }).split("\n");
  const files = lines.slice(2, 5).map((it) => cells(it)[0]);
  assert.deepEqual(files, ["budget-15-1.3-S1.json", "hops-15-2-S1.json", "geometric mean"]);
});
