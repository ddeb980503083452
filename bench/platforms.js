// The contestants on each platform. Each timed run has a process of its own, so that it starts cold
// and its memory is its own.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * @typedef {object} Result
 * @property {string} status As in a solution.
 * @property {number | null} objective
 * @property {number | null} bound
 * @property {number} seconds
 * @property {number} [first] The seconds until the first design, where they were measured.
 * @property {number} [bytes] The peak size of the WASM memory.
 * @property {string} [version]
 */

/**
 * @typedef {object} Platform
 * @property {string} name
 * @property {string} peer
 * @property {(seed: number) => string} generate
 * @property {(file: string, method: string, alpha: number, timeLimit: number) => Result} solve
 * @property {(file: string, model: string, alpha: number, to: string) => boolean} exportModel False
 *   when the model is too large to write, or cannot hold the instance.
 * @property {(model: string, timeLimit: number) => Result} solvePeer
 */

/** @type {(name: string) => string} */
const script = (name) => fileURLToPath(new URL(name, import.meta.url));

/** @type {(program: string, ...values: (string | number)[]) => string} */
function output(program, ...values) {
  const ended = spawnSync(program, values.map(String), { encoding: "utf8", maxBuffer: Infinity });
  // A solve that ends with no design exits with 1, but still prints its result.
  if (ended.stdout) return ended.stdout;
  throw ended.error ?? new Error(ended.stderr.trim().replace(/^error: /, ""));
}

/** @type {(to: string, text: () => string) => boolean} */
function writeUnlessRefused(to, text) {
  try {
    writeFileSync(to, text());
    return true;
  } catch (error) {
    if (/too many feasible paths|flow variables, more than|cannot hold backups/.test(String(error))) return false;
    throw error;
  }
}

/**
 * @param {boolean} [watch] Whether to time our first design too.
 * @returns {Promise<Platform>}
 */
export async function wasm(watch = false) {
  /** @type {typeof import("../npm/types.js")} */
  const ndsr = await import(new URL("../pkg/ndsr.js", import.meta.url).href);
  await ndsr.default();
  /** @type {(...values: (string | number)[]) => Result} */
  const timed = (...values) => JSON.parse(output(process.execPath, script("wasm.js"), ...values));
  return {
    name: `WASM in Node ${process.versions.node}`,
    peer: "HiGHS",
    generate: (seed) => ndsr.generate({ scenario: 1, seed }),
    solve: (file, method, alpha, timeLimit) => timed(method, file, timeLimit, alpha, watch ? "watch" : ""),
    exportModel: (file, model, alpha, to) =>
      writeUnlessRefused(to, () =>
        ndsr.exportModel(readFileSync(file), {
          model: /** @type {"all-path" | "arc-flow"} */ (model),
          format: "mps",
          alpha,
        }),
      ),
    solvePeer: (model, timeLimit) => timed("highs", model, timeLimit),
  };
}

/**
 * The built page in headless Chromium, with the same peer as in Node.
 * @param {number} workers
 * @returns {Promise<Platform>}
 */
export async function browser(workers) {
  const driver = script("../tests/browser/timed-solve.mjs");
  return {
    ...(await wasm()),
    name: "The page in Chromium",
    solve: (file, method, alpha, timeLimit) =>
      JSON.parse(output(process.execPath, driver, method, file, timeLimit, alpha, workers)),
  };
}

/**
 * @param {number} threads
 * @returns {Platform}
 */
export function native(threads) {
  /** @type {(...values: (string | number)[]) => string} */
  const ndsr = (...values) => output(process.env.NDSR_BIN ?? "ndsr", ...values);
  return {
    name: "Native",
    peer: "SCIP",
    generate: (seed) => ndsr("generate", "--scenario", 1, "--seed", seed, "--format", "json"),
    solve(file, method, alpha, timeLimit) {
      const limits = ["--alpha", alpha, "--time-limit", timeLimit, "--threads", threads];
      const start = performance.now();
      const json = ndsr("solve", file, "--json", "--method", method, ...limits);
      const seconds = (performance.now() - start) / 1000;
      const { status, objective, bound } = JSON.parse(json);
      return { status, objective, bound, seconds };
    },
    exportModel: (file, model, alpha, to) =>
      writeUnlessRefused(to, () =>
        ndsr("export", file, "--model", model, "--format", "mps", "--alpha", alpha),
      ),
    solvePeer: (model, timeLimit) => JSON.parse(output("python", script("scip.py"), model, timeLimit)),
  };
}
