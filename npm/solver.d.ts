// Stands in for the module that wasm-bindgen writes, so that ndsr.js is type-checked unbuilt.
import type { WasmSource } from "./types.js";

export { check, countPaths, exportModel, generate, read, solve, toGeoJson } from "./types.js";
export default function instantiate(from: {
  module_or_path: WasmSource;
}): Promise<{ memory: WebAssembly.Memory }>;
