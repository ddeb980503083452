// Serves the page from the network when it can, so that a new release shows at once, and from the
// copy of the last visit when it cannot.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = worker.registration.scope;
/** One cache per sub-path, since several copies of the site may share a host. */
const CACHE = `ndsr-1 ${HOME}`;
/** How long a network that does not answer may hold up a file of which there is a copy. */
const PATIENCE_MS = 3000;
/** Trunk names these files after their content, so a copy never goes stale. */
const HASHED = /-[0-9a-f]{8,16}(_bg)?\.\w+$/;

/**
 * Copies `files`, all or none. A complete list also ends the copies of earlier releases.
 * @param {{ files: string[], complete?: boolean }} order
 */
async function keep({ files, complete }) {
  const cache = await caches.open(CACHE);
  const urls = new Set(files.map((file) => new URL(file, HOME).href));
  const held = new Set((await cache.keys()).map((request) => request.url));
  const wanted = [...urls].filter((url) => !(HASHED.test(url) && held.has(url)));
  // The page has just loaded a complete list, so the browser's own cache holds that very release.
  const mode = (/** @type {string} */ url) =>
    complete && url !== HOME ? "force-cache" : "no-cache";
  await cache.addAll(wanted.map((url) => new Request(url, { cache: mode(url) })));
  const stale = [...held].filter((url) => complete && HASHED.test(url) && !urls.has(url));
  await Promise.all(stale.map((url) => cache.delete(url)));
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const isPage = [HOME, `${HOME}index.html`].includes(request.url.split(/[?#]/)[0]);
  const copy = await caches.match(isPage ? HOME : request, { cacheName: CACHE, ignoreVary: true });
  if (!copy) return fetch(request);
  if (HASHED.test(request.url)) return copy;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) =>
    response.status < 500 ? response : copy,
  );
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, copy));
  return Promise.race([fresh.catch(() => copy), late]);
}

worker.addEventListener("install", (event) => event.waitUntil(worker.skipWaiting()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(keep(event.data)));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method === "GET" && request.url.startsWith(HOME)) event.respondWith(respond(request));
});
