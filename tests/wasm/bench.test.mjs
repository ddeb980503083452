// The benchmark's arithmetic and plumbing. No speed is asserted.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { DRAWN } from "../../bench/families.js";
import { better, contradictions, table } from "../../bench/report.js";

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
