// Trunk's last step. Trunk names the files that the page links after their content, but not those
// that it fetches later. They move into a folder named after the whole release, which the page and
// the service worker are told, so that a page can never be given another release's file.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [PAGE, SERVICE_WORKER] = ["index.html", "service-worker.js"];
/** Every visit needs the solver. */
const SOLVER = ["worker.js", "worker_bg.wasm"];

const site = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;
/** @type {(file: string) => Buffer} */
const read = (file) => readFileSync(join(site, file));

/** @type {(file: string, blank: RegExp, value: string) => void} */
function fillIn(file, blank, value) {
  const text = String(read(file));
  if (!blank.test(text)) throw new Error(`${file} has no ${blank}`);
  writeFileSync(join(site, file), text.replace(blank, value));
}

const files = readdirSync(site).sort();
const hash = files.reduce((hash, file) => hash.update(file).update(read(file)), createHash("sha256"));
const folder = `release-${hash.digest("hex").slice(0, 16)}/`;

const page = String(read(PAGE));
const assets = files.filter((file) => file !== PAGE && file !== SERVICE_WORKER);
const linked = assets.filter((file) => page.includes(`/${file}`));
const fetched = assets.filter((file) => !linked.includes(file));
mkdirSync(join(site, folder));
for (const file of fetched) renameSync(join(site, file), join(site, folder, file));

const first = [...linked, ...SOLVER.map((file) => folder + file)];
const later = fetched.filter((file) => !SOLVER.includes(file)).map((file) => folder + file);
fillIn(PAGE, /(?<=data-release=")[^"]*/, folder);
fillIn(SERVICE_WORKER, /(?<=const RELEASE = ).*(?=;)/, JSON.stringify({ folder, first, later }));
