// One timed run in WASM, printed as JSON. Arguments: METHOD|highs FILE TIME_LIMIT [ALPHA [watch]].
// With "watch", ndsr reports its progress, which gives the time of its first design.
// Loading a module is not timed. Reading the instance counts for ndsr; reading the model, and
// enumerating its paths, does not count for HiGHS.
import { readFileSync } from "node:fs";
import { solveWithHighs } from "./highs.js";

const [method, file, timeLimit, alpha, watch] = process.argv.slice(2);

/** @returns {Promise<import("./platforms.js").Result>} */
async function solveWithNdsr() {
  /** @type {typeof import("../npm/types.js")} */
  const ndsr = await import(new URL("../pkg/ndsr.js", import.meta.url).href);
  const { memory } = await ndsr.default();
  const content = readFileSync(file);
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  /** @type {number | undefined} */
  let first;
  const { status, objective, bound } = ndsr.solve(content, {
    method: /** @type {import("../npm/types.js").Method} */ (method),
    alpha: Number(alpha),
    timeLimit: Number(timeLimit),
    onProgress: watch ? ({ design }) => design && (first ??= elapsed()) : undefined,
  });
  const seconds = elapsed();
  // WASM memory never shrinks, so its size at the end is its peak.
  return { status, objective, bound, seconds, first, bytes: memory.buffer.byteLength };
}

try {
  const result =
    method === "highs"
      ? await solveWithHighs(readFileSync(file), "mps", { time_limit: Number(timeLimit) })
      : await solveWithNdsr();
  console.log(JSON.stringify(result));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
