// The crate, installed and depended on as a user would.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { example, root, run, scratchFolder, triangle } from "./support.mjs";

const scratch = scratchFolder();
const crate = join(scratch, "crate");
const installed = join(scratch, "from-crate/bin/ndsr");
const inScratch = (...line) => run(scratch, ...line);

// Unoptimised builds that share their dependencies between tests and between runs.
Object.assign(process.env, {
  CARGO_TARGET_DIR: join(process.env.NDSR_CACHE ?? scratch, "packages-target"),
  CARGO_PROFILE_DEV_OPT_LEVEL: "0",
  CARGO_PROFILE_DEV_DEBUG: "false",
  CARGO_INCREMENTAL: "0",
});

function install(to, ...source) {
  inScratch("cargo", "install", "--debug", "--locked", "--root", to, ...source);
}

const optimum = (program) => JSON.parse(inScratch(program, "solve", triangle, "--json")).objective;

before(() => {
  run(root, "cargo", "package", "--locked", "--allow-dirty", "--no-verify", "--target-dir", scratch);
  inScratch("sh", "-c", "mkdir crate && tar -xzf package/*.crate -C crate --strip-components 1");
  install("from-crate", "--path", crate);
});

after(() => run(crate, "cargo", "clean", "--package", "ndsr"));

test("the command line installs from the packaged crate", () => {
  assert.equal(optimum(installed), 37);
  assert.match(inScratch(installed, "--help"), /solve[^]*Examples:/);
});

test("the command line installs from a git URL", () => {
  // A snapshot rather than a clone, so that uncommitted work is what gets tested.
  const repository = join(scratch, "repository");
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(repository, file));
  }
  const git = (...line) => run(repository, "git", ...line);
  git("init");
  git("add", ".");
  git("-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "Snapshot");
  install("from-git", "--git", pathToFileURL(repository).href);
  assert.equal(optimum(join(scratch, "from-git/bin/ndsr")), 37);
});

test(
  "a terminal shows progress, and Ctrl-C writes the best design",
  { skip: process.platform !== "linux" && "needs the script command of util-linux" },
  async () => {
    writeFileSync(join(scratch, "large"), inScratch(installed, "generate", "--scenario", "18"));
    const line = "exec from-crate/bin/ndsr solve large --json --time-limit 300 > best.json";
    const env = { ...process.env, TERM: "xterm" };
    const terminal = spawn("script", ["-qec", line, "/dev/null"], { cwd: scratch, env });
    let [screen, pressed] = ["", false];
    terminal.stdout.on("data", (text) => {
      screen += text;
      if (pressed || !/cost \d+ +gap [\d.]+% +bound/.test(screen)) return;
      pressed = true;
      terminal.stdin.write("\x03");
    });
    assert.equal((await once(terminal, "close"))[0], 0, screen);
    assert.match(screen, /interrupted/);
    const { status, objective } = JSON.parse(readFileSync(join(scratch, "best.json")));
    assert.equal(status, "feasible");
    assert.ok(inScratch(installed, "check", "large", "best.json").endsWith(`cost ${objective}\n`));
  },
);

test("the manual's Rust example runs, and pulls in nothing for the web", (t) => {
  const project = join(scratch, "planner");
  inScratch("cargo", "new", "--vcs", "none", project);
  const dependency = 'ndsr = { path = "../crate", default-features = false }\n';
  appendFileSync(join(project, "Cargo.toml"), dependency);
  cpSync(join(crate, "Cargo.lock"), join(project, "Cargo.lock"));
  t.after(() => run(project, "cargo", "clean", "--package", "planner"));
  cpSync(triangle, join(project, "network.txt"));
  writeFileSync(join(project, "src/main.rs"), example(join(root, "docs/interfaces.md"), "rust"));
  assert.match(run(project, "cargo", "run"), /^Optimal, cost 37\n1 → 2\n1 → 2 → 3\n$/);

  const tree = (folder) => run(folder, "cargo", "tree", "--edges", "normal,build", "--prefix", "none");
  assert.match(tree(project), /^microlp /m);
  assert.doesNotMatch(tree(project), /^(clap|ctrlc|indicatif)/m);
  // The crate's own tree has its default features.
  assert.doesNotMatch(tree(crate), /^(.*wasm-bindgen|js-sys|web-sys|yew|gloo)/m);
});
