// HiGHS, compiled to WASM, on a model file. That build has one thread.
import loadHighs from "highs";

const FEASIBLE_SOLUTION = 2;

/** @type {ReturnType<typeof loadHighs> | undefined} */
let loading;

/**
 * Solves to a relative gap of 0, as ndsr does. HiGHS's own default stops at 0.01%.
 * @param {string | Uint8Array} data
 * @param {"mps" | "lp"} format
 * @param {Record<string, boolean | number | string>} [options] Further options of HiGHS.
 * @returns {Promise<import("./platforms.js").Result>}
 */
export async function solveWithHighs(data, format, options = {}) {
  const highs = await (loading ??= loadHighs());
  const { optimal, infeasible, timeLimit } = highs.constants.modelStatus;
  return highs.withModel((model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, ...options });
    model.readModel({ format, data });
    const start = performance.now();
    const elapsed = () => (performance.now() - start) / 1000;
    /** @type {number | undefined} */
    let first;
    const { modelStatus } = model.run({
      [highs.constants.callbackType.mipImprovingSolution]: () => void (first ??= elapsed()),
    });
    const always = { seconds: elapsed(), first, bytes: highs.memoryBytes, version: highs.version.string };
    const value = model.getObjectiveValue();
    switch (modelStatus) {
      case optimal:
        return { status: "optimal", objective: value, bound: value, ...always };
      case infeasible:
        return { status: "infeasible", objective: null, bound: null, ...always };
      case timeLimit: {
        const found = model.info.get("primal_solution_status") === FEASIBLE_SOLUTION;
        const bound = Math.max(0, Number(model.info.get("mip_dual_bound")));
        const status = found ? "feasible" : "unknown";
        return { status, objective: found ? value : null, bound, ...always };
      }
      default:
        throw new Error(`HiGHS ended with model status ${modelStatus}`);
    }
  });
}
