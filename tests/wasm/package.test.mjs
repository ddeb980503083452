import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import init, { check, countPaths, exportModel, generate, read, solve, toGeoJson } from "../../pkg/ndsr.js";
import { fixture, native, needsShared, shared } from "./support.mjs";

const triangle = fixture("published.txt");
const METHODS = "auto branch-and-price branch-cut-and-price all-path arc-flow arc-flow-cuts";

test("a call before init says what to do, and a failed init can be repeated", async () => {
  assert.throws(() => solve(triangle), /await init\(\) first/);
  await assert.rejects(init(new Uint8Array([1, 2, 3])), WebAssembly.CompileError);
  assert.equal((await init()).memory, (await init()).memory);
});

test("a result is the command line's JSON, with null for what is absent", async () => {
  await init();
  for (const alpha of [1, 0.5]) {
    const expected = JSON.parse(native(`solve - --json --threads 1 --alpha ${alpha}`, triangle).stdout);
    assert.deepEqual({ ...solve(triangle, { alpha }), seconds: 0 }, { ...expected, seconds: 0 });
  }
  assert.equal(solve(triangle, { alpha: 0.5 }).objective, null);
});

test("every method finds the native optimum", async () => {
  await init();
  for (let seed = 1; seed <= 5; seed++) {
    const file = generate({ nodes: 7, arcs: 18, commodities: 6, seed, levels: "MMLH" });
    const { objective } = JSON.parse(native("solve - --json", file).stdout);
    for (const method of METHODS.split(" ")) {
      const result = solve(file, { method });
      assert.deepEqual([result.status, result.method], ["optimal", method]);
      assert.deepEqual([result.objective, check(file, result)], [objective, objective]);
    }
  }
});

test("text, bytes and several tables are all input", async () => {
  await init();
  const bytes = new TextEncoder().encode(triangle);
  for (const input of [triangle, bytes, bytes.buffer, Buffer.from(triangle, "utf16le")]) {
    assert.equal(countPaths(input), 3);
  }
  const tables = ["from;to;Preis\nA;B;1,500\n", "source;sink;demand\nB;A;1\n"];
  const options = { columns: ["Preis=opening-cost"], decimal: "comma", twoWay: true };
  assert.equal(solve(tables, options).objective, 1.5);
});

test("a plain object is input, and a fault in it is named by its item", async () => {
  await init();
  const arcs = [{ from: "A", to: "B", opening_cost: 5, weights: { time: 2 } }];
  const network = (time) => ({ metrics: ["time"], nodes: ["A", "B"], arcs, commodities: [{ from: "A", to: "B", limits: { time } }] });
  assert.deepEqual([2, 1, undefined].map((time) => solve(network(time)).objective), [5, null, 5]);
  assert.throws(() => solve(network(NaN)), new Error('commodities[0]: "NaN" is not a finite number'));
  assert.throws(() => solve({ ...network(2), nodes: ["A"] }), new Error('arcs[0]: unknown node "B"'));
  const commodities = [{ from: "A", to: "B", limits: new Map([["time", 1]]) }];
  assert.equal(solve({ ...network(2), commodities }).status, "infeasible");
  assert.equal(solve(read(triangle).instance).objective, 37);
});

test("sites get links and limits as on the command line, and give a map", async () => {
  await init();
  const sites = fixture("faults/sites-only.csv");
  const options = { links: "delaunay", costPerKm: 2, speed: 80, demands: "hub:Berlin", limit: { hops: 2, time: "9:00" } };
  const flags = "--links delaunay --cost-per-km 2 --speed 80 --demands hub:Berlin --limit hops=2 --limit time=9:00";
  const [{ instance, notes }, expected] = [read(sites, options), native(`convert - ${flags}`, sites)];
  assert.deepEqual({ ...instance, name: "-" }, JSON.parse(expected.stdout));
  assert.equal(notes.map((note) => `note: ${note}\n`).join(""), expected.stderr);
  const solution = solve(instance);
  const { features } = JSON.parse(toGeoJson(instance, solution));
  assert.equal(features.filter(({ properties }) => properties.load > 0).length, solution.open_arcs.length);
  assert.equal(solve(fixture("steiner.stp")).objective, 6);
  assert.equal(solve(readFileSync(new URL("../fixtures/faults/merged-limit.xlsx", import.meta.url))).objective, 60);
});

test("init takes a path or a file: address", () => {
  const address = new URL("../../pkg/solver_bg.wasm", import.meta.url);
  for (const source of [address.href, fileURLToPath(address)]) {
    const script = `const it = await import("${new URL("ndsr.js", address).href}"); await it.default(process.argv[1]);`;
    assert.equal(spawnSync(process.execPath, ["--input-type=module", "-e", script, source]).status, 0, source);
  }
});

test("bad input throws an Error with the command line's message", async () => {
  await init();
  for (const [file, options, flags] of [
    [triangle.replace("2 2 3 20", "2 2 3 -20"), {}, ""],
    [triangle.slice(0, -20), {}, ""],
    ["", {}, ""],
    ["{", {}, ""],
    [triangle, { alpha: -1 }, " --alpha -1"],
    [triangle, { timeLimit: NaN }, " --time-limit NaN"],
  ]) {
    const message = native(`solve -${flags}`, file).stderr.replace(/^error: /, "").trimEnd();
    assert.throws(() => solve(file, options), new Error(message));
  }
});

test("a wrong option is refused by name, and the package works on", async () => {
  await init();
  for (const [call, message] of [
    [() => solve(triangle, { time_limit: 1 }), /unknown option "time_limit"; choose .*timeLimit/],
    [() => solve(triangle, { gap: "1" }), /option gap: invalid type/],
    [() => solve(triangle, { method: "simplex" }), /unknown method "simplex"/],
    [() => solve(triangle, { onProgress: 1 }), /onProgress must be a function/],
    [() => solve(triangle, "auto"), /options must be an object/],
    [() => solve({}), /must be a string/],
    [() => exportModel(triangle, { format: "lp" }), /option model is missing/],
    [() => generate({ nodes: 5 }), /option arcs is missing/],
    [() => generate({ scenario: 1, seed: -1 }), /option seed/],
    [() => check(triangle), /solution/],
    [() => check(triangle, { ...solve(triangle), objective: 36 }), /costs 37, not the stated 36/],
  ]) {
    assert.throws(call, { name: "Error", message });
  }
  assert.equal(solve(triangle).objective, 37);
});

test("onProgress sees checked designs and can stop the solve", async () => {
  await init();
  const file = generate({ scenario: 18 });
  let seen;
  const result = solve(file, { onProgress: ({ design }) => (seen ??= design) && "stop" });
  assert.equal(result.status, "feasible");
  assert.ok(result.bound < result.objective && result.objective <= check(file, seen));
  const fault = new RangeError("from the listener");
  const onProgress = () => {
    throw fault;
  };
  assert.throws(() => solve(file, { onProgress }), fault);
});

test("a time limit ends a solve that would take far longer", async () => {
  await init();
  assert.notEqual(solve(generate({ scenario: 18 }), { timeLimit: 0.05 }).status, "optimal");
});

test("a seed gives the same instance natively and in WASM", async () => {
  await init();
  for (let scenario = 1; scenario <= 18; scenario++) {
    const seed = 2n ** 63n + BigInt(scenario);
    const expected = native(`generate --scenario ${scenario} --seed ${seed} --format json`).stdout;
    assert.equal(generate({ scenario, seed }), expected);
  }
});

test("a published file gives its reference values", needsShared, async () => {
  await init();
  const file = readFileSync(`${shared}/instances/RBWQN30A120C90W2MM_S1943_net.txt`, "utf8");
  assert.equal(countPaths(file), 914);
  const root = solve(file, { method: "branch-and-price", rootOnly: true });
  assert.equal(root.root_bound.toFixed(6), "3248.294118");
  const { status, objective } = solve(file, { method: "auto", alpha: 1, timeLimit: 600 });
  assert.deepEqual([status, objective], ["optimal", 3431]);
});

test("backups and capacities are options of any input", () => {
  const table = "from,to,cost,time,capacity\nA,B,1,1,1\nA,B,5,3,2\nA,B,7,1,2\n\nfrom,to,demand,max time\nA,B,2,2\n";
  const loose = solve(table);
  assert.match(loose.warning, /arc 1 \(A → B\) carries 2, above its capacity of 1/);
  assert.equal(check(table, loose), 1);
  assert.throws(() => check(table, loose, { capacities: true }), /above its capacity/);
  const fitting = solve(table, { capacities: true });
  assert.deepEqual([fitting.objective, fitting.warning], [7, undefined]);
  assert.equal(solve(table, { backup: "link" }).objective, 8);
  const options = { backup: "node", backupStretch: 1.5, capacities: true };
  const both = solve(read(table, options).instance);
  assert.deepEqual(both.routes, [{ nodes: ["A", "B"], arcs: [3], backup: { nodes: ["A", "B"], arcs: [2] } }]);
  assert.equal(check(table, both, options), 12);
  assert.throws(() => solve(table, { backup: "ring" }), /link or node/);
});
