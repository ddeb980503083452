// Times ndsr beside a general solver on our model files, and cross-checks their answers.
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { SUITES, drawn } from "./families.js";
import { browser, native, wasm } from "./platforms.js";
import { better, contradictions, proved, progressTable, table } from "./report.js";

const HELP = `Usage: ./dev bench [OPTION...] [FILE...]
       ./dev bench page

Times the shipped WASM beside HiGHS in WASM. With no files it takes the published 30/120/90
instances from NDSR_SHARED, or generates three of that size. "page" times the page's
drawing and weighs its first load.

  --methods LIST        ndsr's methods [default: branch-and-price,auto]
  --drawn SEEDS         Forty networks of the kinds that people draw, for each seed
  --suite NAME          With --drawn: plain, or the twenty with a backup or the twelve with a
                        capacity instead [default: plain]
  --sites N             Only those of them with at most so many sites
  --models LIST         The peer's models, of which the better run counts
                        [default: all-path; with --drawn, all-path,arc-flow; with another
                        suite, arc-flow]
  --alpha LIST          Multipliers of every limit [default: 1]
  --time-limit SECONDS  For each run [default: 600]
  --peer-limit SECONDS  For each of the peer's runs [default: the same]
  --progress            Add a table of the times to the first design, and of the gaps
  --native              The native command line beside SCIP instead
  --browser             The built page in headless Chromium instead
  --threads N           With --native or --browser; the peer always has one [default: 1]
  --alone               Run no peer

Exits with 1 if two runs contradict each other.`;

const MODELS = ["all-path", "arc-flow"];

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      methods: { type: "string", default: "branch-and-price,auto" },
      drawn: { type: "string" },
      suite: { type: "string", default: "plain" },
      sites: { type: "string" },
      models: { type: "string" },
      alpha: { type: "string", default: "1" },
      "time-limit": { type: "string", default: "600" },
      "peer-limit": { type: "string" },
      progress: { type: "boolean", default: false },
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
  if (values.sites && !values.drawn) throw new Error("--sites needs --drawn");
  if (!Object.hasOwn(SUITES, values.suite)) {
    throw new Error(`unknown suite "${values.suite}"; choose from ${Object.keys(SUITES).join(", ")}`);
  }
  const isPlain = values.suite === "plain";
  if (!isPlain && !values.drawn) throw new Error("--suite needs --drawn");
  const usual = isPlain ? MODELS.slice(0, values.drawn ? 2 : 1) : ["arc-flow"];
  const models = values.models?.split(",") ?? usual;
  const unknown = models.find((model) => !MODELS.includes(model));
  if (unknown !== undefined) throw new Error(`unknown model "${unknown}"; choose from ${MODELS.join(", ")}`);
  const missing = positionals.find((file) => !existsSync(file));
  if (missing) throw new Error(`there is no file ${missing}`);
  return {
    ...values,
    threads,
    models,
    seeds: values.drawn?.split(",").map((text) => positive("drawn", text)) ?? [],
    sites: values.sites ? positive("sites", values.sites) : Infinity,
    files: positionals,
    methods: values.methods.split(","),
    alphas: values.alpha.split(",").map((text) => positive("alpha", text)),
    timeLimit: positive("time-limit", values["time-limit"]),
    peerLimit: positive("peer-limit", values["peer-limit"] ?? values["time-limit"]),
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

/** @type {(suite: string, seeds: number[], sites: number, scratch: string) => string[]} */
function drawnFiles(suite, seeds, sites, scratch) {
  const names = SUITES[suite].filter((name) => Number(name.split("-")[1]) <= sites);
  if (names.length === 0) throw new Error(`every drawn network has more than ${sites} sites`);
  return seeds.flatMap((seed) =>
    names.map((name) => {
      const file = join(scratch, `${name}-S${seed}.json`);
      writeFileSync(file, drawn(name, seed));
      return file;
    }),
  );
}

/** @param {string} scratch */
async function main(scratch) {
  const { help, files, methods, models, alphas, timeLimit, peerLimit, threads, alone, ...flags } = readArguments();
  if (help) return console.log(HELP);
  const platform = flags.native ? native(threads) : await (flags.browser ? browser(threads) : wasm(flags.progress));
  /** @type {import("./report.js").Row[]} */
  const rows = [];
  files.push(...drawnFiles(flags.suite, flags.seeds, flags.sites, scratch));
  for (const file of files.length > 0 ? files : defaultFiles(platform, scratch)) {
    for (const alpha of alphas) {
      const label = basename(file) + (alpha === 1 ? "" : `, alpha ${alpha}`);
      /** @type {(name: string, result: import("./platforms.js").Result) => typeof result} */
      const logged = (name, result) => {
        console.error(`${label}: ${name} ${result.status} in ${result.seconds.toFixed(2)} s`);
        return result;
      };
      const ours = methods.map((it) => logged(it, platform.solve(file, it, alpha, timeLimit)));
      /** @type {import("./platforms.js").Result | null} */
      let peer = null;
      for (const model of alone ? [] : models) {
        const written = join(scratch, `${model}.mps`);
        if (!platform.exportModel(file, model, alpha, written)) continue;
        // A model that is not done by the time of an earlier one's proof has lost.
        const result = platform.solvePeer(written, peer && proved(peer) ? peer.seconds : peerLimit);
        peer = better(peer, logged(`${platform.peer} on ${model}`, result));
      }
      rows.push({ label, ours, peer });
    }
  }
  const peerName = alone ? null : platform.peer;
  console.log(table(rows, methods, peerName, timeLimit, models, peerLimit));
  if (flags.progress) console.log(`\n${progressTable(rows, methods, peerName)}`);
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
