// Assembles the npm package in pkg/ from the compiled library, whose path is the one argument.
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

/** @type {(program: string, ...values: string[]) => string} */
const run = (program, ...values) => execFileSync(program, values, { encoding: "utf8" });

/**
 * The wasm-opt flags of the page's solver worker, so that the two cannot drift apart.
 * @returns {string[]}
 */
function workerFlags() {
  const link = readFileSync("index.html", "utf8").match(/<link[^>]*data-bin="worker"[^>]*>/)?.[0];
  const level = link?.match(/data-wasm-opt="(\w+)"/)?.[1];
  const features = link?.match(/data-wasm-opt-params="([^"]*)"/)?.[1];
  if (!level || !features) throw new Error("index.html gives no wasm-opt flags for the worker");
  return [`-O${level}`, ...features.trim().split(/\s+/)];
}

/** @returns {object} package.json, with what Cargo.toml says of the project. */
function manifest() {
  const metadata = JSON.parse(run("cargo", "metadata", "--no-deps", "--format-version", "1"));
  const { name, version, description, license, keywords } = metadata.packages[0];
  const layout = JSON.parse(readFileSync("npm/package.json", "utf8"));
  return { name, version, description, license, keywords, ...layout };
}

rmSync("pkg", { recursive: true, force: true });
const flags = ["--target", "web", "--no-typescript", "--out-dir", "pkg", "--out-name", "solver"];
run("wasm-bindgen", ...flags, process.argv[2]);
run("wasm-opt", ...workerFlags(), "pkg/solver_bg.wasm", "-o", "pkg/solver_bg.wasm");
for (const file of ["npm/ndsr.js", "npm/types.d.ts", "npm/README.md", "LICENSE"]) {
  copyFileSync(file, `pkg/${basename(file)}`);
}
writeFileSync("pkg/package.json", `${JSON.stringify(manifest(), null, 2)}\n`);
