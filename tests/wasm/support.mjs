import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

export const fixture = (name) =>
  readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");

/** Runs the native command line, which ./dev test names in NDSR_BIN. */
export function native(line, input = "") {
  const program = process.env.NDSR_BIN ?? "target/debug/ndsr";
  const ended = spawnSync(program, line.split(" "), { input, encoding: "utf8", maxBuffer: 1e8 });
  if (ended.error && ended.error.code !== "EPIPE") throw ended.error;
  return ended;
}

export const shared = process.env.NDSR_SHARED;
export const needsShared = { skip: !shared && "NDSR_SHARED is not set" };
