// The npm tarball, installed into an empty project.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { launchChromium } from "../browser/site.mjs";
import { example, root, run, scratchFolder, serveFolder, triangle } from "./support.mjs";

const project = scratchFolder();
const write = (name, text) => writeFileSync(join(project, name), text);
const node = (...line) => run(project, process.execPath, ...line);
const manual = join(root, "docs/interfaces.md");

before(() => {
  const tarball = run(project, "npm", "pack", "--silent", join(root, "pkg")).trim();
  write("package.json", '{ "type": "module" }');
  run(project, "npm", "install", "--offline", "--no-audit", `./${tarball}`);
  cpSync(triangle, join(project, "network.txt"));
});

test("the examples in the manual and the package's README run in Node", () => {
  write("manual.js", example(manual, "js"));
  assert.match(node("manual.js"), /^optimal 37\n/);
  write("readme.js", example(join(project, "node_modules/ndsr/README.md"), "js"));
  assert.match(node("readme.js"), /^optimal \d+ /);
});

test("the types fit a real result and catch a wrong option", () => {
  const program = `import init, { solve, type Solution } from "ndsr";
    await init();
    const text = ${JSON.stringify(readFileSync(triangle, "utf8"))};
    const results = [{}, { alpha: 0.5 }, { rootOnly: true }].map((it) => solve(text, it));
    console.log(JSON.stringify(results));`;
  write("results.js", program.replace(", type Solution", ""));
  write(
    "typed.ts",
    `${program}
    export const real: Solution[] = ${node("results.js")};
    // @ts-expect-error
    solve(text, { method: "simplex" });`,
  );
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022"];
  assert.equal(node(tsc, ...flags, "typed.ts"), "");
});

test("the manual's plain page solves an instance", async (t) => {
  write("index.html", example(manual, "html"));
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await serveFolder(t, project));
  assert.equal(await page.locator("output:not(:empty)").textContent(), "optimal 37");
});
