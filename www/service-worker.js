// Serves the page from the network when it can, so that a new release shows at once, and from a
// copy when it cannot. A copy holds one release, whole or not at all. Every file but the page has
// its content or its release in its address, so none can stand in for another.

/**
 * Filled in by scripts/release.js: the release's folder, the files that every visit needs, and the
 * rest.
 * @type {{ folder: string, first: string[], later: string[] }}
 */
const RELEASE = { folder: "./", first: [], later: [] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = worker.registration.scope;
/** Several copies of the site may share a host, so a cache's name ends in its own sub-path. */
const CACHE = `ndsr-2 ${RELEASE.folder} ${HOME}`;
/** How long a network that does not answer may hold up a page of which there is a copy. */
const PATIENCE_MS = 3000;

/** @type {(file: string) => string} */
const address = (file) => new URL(file, HOME).href;
/** @type {(url: string) => string | undefined} */
const baseName = (url) => url.split("/").pop();

/** @returns {Promise<string[]>} The caches of this site, oldest first. */
async function siteCaches() {
  return (await caches.keys()).filter((name) => /^ndsr-\d /.test(name) && name.endsWith(` ${HOME}`));
}

/**
 * Copies a file of this release. The browser's own cache has it if the page has just loaded it.
 * @param {string} url
 */
async function keep(url) {
  const cache = await caches.open(CACHE);
  if (await cache.match(url, { ignoreVary: true })) return;
  for (const mode of /** @type {const} */ (["force-cache", "reload"])) {
    const response = await fetch(url, { cache: mode });
    // Some hosts answer with the page for a file that is gone.
    const fits =
      url === HOME
        ? (await response.clone().text()).includes(RELEASE.folder)
        : !response.headers.get("content-type")?.startsWith("text/html");
    if (response.ok && fits) return cache.put(url, response);
  }
  throw new Error(`${url} is not served for this release`);
}

/** Takes over only once all that worked offline before will do so again. */
async function install() {
  const held = new Set();
  for (const name of await siteCaches()) {
    for (const { url } of await (await caches.open(name)).keys()) held.add(baseName(url));
  }
  const used = RELEASE.later.filter((file) => held.has(baseName(file)));
  await Promise.all(["./", ...RELEASE.first, ...used].map(address).map(keep));
  await worker.skipWaiting();
}

/**
 * Copies what a page of this release wants. If no other page is open, none needs an older release.
 * @param {{ folder?: string, wanted: string[] }} message
 */
async function hear({ folder, wanted }) {
  if (folder !== RELEASE.folder) return;
  const pages = await worker.clients.matchAll({ includeUncontrolled: true });
  if (pages.filter(({ url }) => url.startsWith(HOME)).length === 1) {
    const names = await siteCaches();
    const older = names.slice(0, Math.max(names.indexOf(CACHE), 0));
    await Promise.all(older.map((name) => caches.delete(name)));
  }
  const files = RELEASE.later.map(address).filter((url) => wanted.includes(url));
  await Promise.allSettled(files.map(keep));
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  if (![HOME, `${HOME}index.html`].includes(request.url.split(/[?#]/)[0])) {
    return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
  }
  const copy = await caches.match(HOME, { cacheName: CACHE, ignoreVary: true });
  if (!copy) return fetch(request);
  const fresh = fetch(request, { cache: "no-cache" }).then(async (response) => {
    await response.clone().arrayBuffer();
    return response.status < 500 ? response : copy;
  });
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, copy));
  return Promise.race([fresh.catch(() => copy), late]);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(hear(event.data)));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method === "GET" && request.url.startsWith(HOME)) event.respondWith(respond(request));
});
