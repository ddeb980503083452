// The built site on a plain static server, under a sub-path, and the browsers that visit it.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

const DIST = process.env.NDSR_DIST ?? fileURLToPath(new URL("../../dist", import.meta.url));
const BASE = "/tools/ndsr/";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export function findProgram(...names) {
  const folders = process.env.PATH.split(delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`none of ${names.join(", ")} is on the PATH`);
  return found;
}

export const launchChromium = () =>
  chromium.launch({
    executablePath: findProgram("chromium", "chromium-browser", "google-chrome"),
    args: ["--disable-background-networking"],
  });

/**
 * Serves the folder `site.folder`. `site.change(name, bytes)` may give other bytes for a file, null
 * for "not found", or a promise of either. Names leave out the release's folder.
 */
export async function serveSite({ compress = false } = {}) {
  const site = { folder: DIST, requests: [], change: (_, bytes) => bytes };
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://localhost").pathname;
    const file = join(site.folder, path.slice(BASE.length) || "index.html");
    const [name, known] = [basename(file), path.startsWith(BASE) && existsSync(file)];
    const bytes = known ? await site.change(name, readFileSync(file)) : null;
    if (bytes === null) return response.writeHead(404).end();
    const body = compress ? gzipSync(bytes) : bytes;
    site.requests.push({ url: request.url, name, size: body.length });
    const encoding = compress ? { "content-encoding": "gzip" } : {};
    response.writeHead(200, { "content-type": TYPES[extname(name)], ...encoding }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.url = `http://127.0.0.1:${server.address().port}${BASE}`;
  site.close = () => server.close().closeAllConnections();
  return site;
}
