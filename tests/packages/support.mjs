import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
/** Its optimum is 37. */
export const triangle = join(root, "tests/fixtures/published.txt");

export const run = (cwd, program, ...values) =>
  execFileSync(program, values, { cwd, encoding: "utf8", stdio: "pipe" });

/** A folder outside the checkout, removed when the tests end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ndsr-package-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The first code block of that language in a Markdown file. */
export function example(file, language) {
  return readFileSync(file, "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];
}

/** Serves a folder with Python's plain static server, until the test `t` ends. */
export function serveFolder(t, folder) {
  const line = ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", folder];
  const server = spawn("python3", line, { stdio: ["ignore", "pipe", "ignore"] });
  t.after(() => server.kill());
  return new Promise((resolve, reject) => {
    server.on("error", reject).on("exit", () => reject(new Error("the static server ended")));
    server.stdout.on("data", (text) => {
      const port = String(text).match(/port (\d+)/)?.[1];
      if (port) resolve(`http://127.0.0.1:${port}`);
    });
  });
}
