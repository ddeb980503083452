// The package's entry point: loads the WASM wherever it runs, and explains its failures.
import instantiate, * as solver from "./solver.js";

/** @type {Promise<{ memory: WebAssembly.Memory }> | undefined} */
let loading;
let loaded = false;

/** @type {typeof import("./types.js").default} */
export default function init(source = new URL("./solver_bg.wasm", import.meta.url)) {
  loading ??= load(source).catch((error) => {
    // A later call may try again.
    loading = undefined;
    throw error;
  });
  return loading;
}

function inNode() {
  return Reflect.get(globalThis, "process")?.versions?.node !== undefined;
}

/** @param {import("./types.js").WasmSource} source */
async function load(source) {
  if (typeof source === "string" && /^file:/i.test(source)) source = new URL(source);
  // An address has a scheme of two letters or more, where a Windows path has a drive.
  const isPath = typeof source === "string" && inNode() && !/^[a-z][a-z\d+.-]+:/i.test(source);
  if (isPath || (source instanceof URL && source.protocol === "file:")) {
    // Node cannot fetch a file. The comments keep bundlers from looking for the module.
    const name = "node:fs/promises";
    const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
    source = await readFile(source);
  }
  const { memory } = await instantiate({ module_or_path: source });
  loaded = true;
  return { memory };
}

/**
 * @template {unknown[]} Arguments
 * @template Result
 * @param {(...values: Arguments) => Result} run
 * @returns {(...values: Arguments) => Result}
 */
function guarded(run) {
  return (...values) => {
    if (!loaded) throw new Error("ndsr is not loaded yet: await init() first");
    try {
      return run(...values);
    } catch (error) {
      // Panics throw their own text, which leaves a failed allocation as the one such trap.
      if (error instanceof WebAssembly.RuntimeError && /unreachable/i.test(error.message)) {
        throw new Error("the solver ran out of memory", { cause: error });
      }
      throw error;
    }
  };
}

export const solve = guarded(solver.solve);
export const read = guarded(solver.read);
export const toGeoJson = guarded(solver.toGeoJson);
export const check = guarded(solver.check);
export const countPaths = guarded(solver.countPaths);
export const exportModel = guarded(solver.exportModel);
export const generate = guarded(solver.generate);
