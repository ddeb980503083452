// Times ndsr beside a general solver on the all-path model, and cross-checks their answers.
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { browser, native, wasm } from "./platforms.js";
import { contradictions, table } from "./report.js";

const HELP = `Usage: ./dev bench [OPTION...] [FILE...]
       ./dev bench page

Times the shipped WASM beside HiGHS in WASM. With no files it takes the published 30/120/90
instances from NDSR_SHARED, or generates three of that size. "page" times the page's
drawing and weighs its first load.

  --methods LIST        ndsr's methods [default: branch-and-price,auto]
  --alpha LIST          Multipliers of every limit [default: 1]
  --time-limit SECONDS  For each run [default: 600]
  --native              The native command line beside SCIP instead
  --browser             The built page in headless Chromium instead
  --threads N           With --native or --browser; the peer always has one [default: 1]
  --alone               Run no peer

Exits with 1 if two runs contradict each other.`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      methods: { type: "string", default: "branch-and-price,auto" },
      alpha: { type: "string", default: "1" },
      "time-limit": { type: "string", default: "600" },
      threads: { type: "string", default: "1" },
      native: { type: "boolean", default: false },
      browser: { type: "boolean", default: false },
      alone: { type: "boolean", default: false },
      help: { type: "boolean", short: "h", default: false },
    },
  });
  /** @type {(flag: string, text: string) => number} */
  const positive = (flag, text) => {
    if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
    throw new Error(`--${flag} must be a number above 0, not "${text}"`);
  };
  const threads = positive("threads", values.threads);
  if (values.native && values.browser) throw new Error("choose --native or --browser, not both");
  if (threads !== 1 && !values.native && !values.browser) {
    throw new Error("--threads needs --native or --browser");
  }
  const missing = positionals.find((file) => !existsSync(file));
  if (missing) throw new Error(`there is no file ${missing}`);
  return {
    ...values,
    threads,
    files: positionals,
    methods: values.methods.split(","),
    alphas: values.alpha.split(",").map((text) => positive("alpha", text)),
    timeLimit: positive("time-limit", values["time-limit"]),
  };
}

/**
 * @param {import("./platforms.js").Platform} platform
 * @param {string} scratch
 * @returns {string[]}
 */
function defaultFiles(platform, scratch) {
  const folder = process.env.NDSR_SHARED ? join(process.env.NDSR_SHARED, "instances") : "";
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const published = names.filter((name) => name.includes("N30A120C90")).sort();
  if (published.length > 0) return published.map((name) => join(folder, name));
  console.error("No published instances under NDSR_SHARED; generating three.");
  return [1, 2, 3].map((seed) => {
    const file = join(scratch, `generated-30-120-90-S${seed}.json`);
    writeFileSync(file, platform.generate(seed));
    return file;
  });
}

/** @param {string} scratch */
async function main(scratch) {
  const { help, files, methods, alphas, timeLimit, threads, alone, ...flags } = readArguments();
  if (help) return console.log(HELP);
  const platform = flags.native ? native(threads) : await (flags.browser ? browser(threads) : wasm());
  /** @type {import("./report.js").Row[]} */
  const rows = [];
  for (const file of files.length > 0 ? files : defaultFiles(platform, scratch)) {
    for (const alpha of alphas) {
      const label = basename(file) + (alpha === 1 ? "" : `, alpha ${alpha}`);
      /** @type {(name: string, result: import("./platforms.js").Result) => typeof result} */
      const logged = (name, result) => {
        console.error(`${label}: ${name} ${result.status} in ${result.seconds.toFixed(2)} s`);
        return result;
      };
      const ours = methods.map((it) => logged(it, platform.solve(file, it, alpha, timeLimit)));
      const model = join(scratch, "all-path.mps");
      const listed = !alone && platform.exportModel(file, alpha, model);
      const peer = listed ? logged(platform.peer, platform.solvePeer(model, timeLimit)) : null;
      rows.push({ label, ours, peer });
    }
  }
  console.log(table(rows, methods, alone ? null : platform.peer, timeLimit));
  console.log(`\n${platform.name}, ${threads} thread(s), on ${cpus()[0]?.model}.`);
  for (const message of contradictions(rows)) {
    console.error(`error: ${message}`);
    process.exitCode = 1;
  }
}

const scratch = mkdtempSync(join(tmpdir(), "ndsr-bench-"));
try {
  await main(scratch);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true });
}
