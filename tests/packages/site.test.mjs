// dist/, copied to a sub-path of a static server that knows nothing about it.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { visit } from "../browser/harness.mjs";
import { root, scratchFolder, serveFolder, triangle } from "./support.mjs";

test("the site solves a dropped file from a sub-path", async (t) => {
  const host = scratchFolder();
  cpSync(join(root, "dist"), join(host, "team/tools/planner"), { recursive: true });
  const user = await visit(t, { site: { url: `${await serveFolder(t, host)}/team/tools/planner/` } });
  await user.drop(readFileSync(triangle), "network.txt");
  await user.seesOptimum(37);
});
