// What has to work without the WASM: the first paint's theme, old browsers, failures, offline use.

/** The workers that few visits need are fetched for offline use this long after the rest. */
const RARE_DELAY_MS = 8000;
/** A WASM module whose one function has a local variable of the SIMD type. */
const SIMD_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

/** Popovers are the newest feature that the page needs. SIMD can be switched off in any browser. */
const isSupported =
  typeof WebAssembly === "object" &&
  WebAssembly.validate(new Uint8Array(SIMD_MODULE)) &&
  "popover" in HTMLElement.prototype;

try {
  document.documentElement.dataset.theme = localStorage.getItem("ndsr.theme") ?? "system";
} catch {
  // Storage is blocked, which the page reports once there is work to keep.
}

/** @param {unknown} cause */
function showFailure(cause) {
  if (!isSupported) return;
  const loading = document.getElementById("loading");
  // Once the page runs, only a trap or a panic ends it; an extension's error does not.
  if (
    !loading &&
    !(cause instanceof WebAssembly.RuntimeError) &&
    !String(cause).includes("ndsr panicked")
  )
    return;
  loading?.remove();
  document.querySelector("dialog")?.close();
  document.getElementById("fatal-cause")?.replaceChildren(String(cause));
  document.getElementById("fatal")?.removeAttribute("hidden");
  document.getElementById("reload")?.addEventListener("click", () => location.reload());
}

/** @param {Event} event */
function onError(event) {
  if (event instanceof ErrorEvent) showFailure(event.error ?? event.message);
  else if (event.target instanceof HTMLScriptElement) showFailure("A script could not be loaded.");
}

/** Tells the service worker of each file that the page fetches, and later of the rare workers. */
async function keepForOffline() {
  await navigator.serviceWorker.register("service-worker.js");
  const registration = await navigator.serviceWorker.ready;
  const folder = document.documentElement.dataset.release;
  /** @type {string[]} */
  const wanted = [];
  /** @param {string[]} urls */
  const want = (urls) => {
    wanted.push(...urls);
    registration.active?.postMessage({ folder, wanted });
  };
  navigator.serviceWorker.addEventListener("controllerchange", () => want([]));
  const fetches = new PerformanceObserver((list) => want(list.getEntries().map((it) => it.name)));
  fetches.observe({ type: "resource", buffered: true });
  const rare = ["reader.js", "reader_bg.wasm", "extras.js", "extras_bg.wasm"];
  const urls = rare.map((file) => new URL(folder + file, location.href).href);
  setTimeout(want, RARE_DELAY_MS, urls);
}

addEventListener("DOMContentLoaded", () => {
  if (isSupported) return;
  document.getElementById("app")?.remove();
  document.getElementById("unsupported")?.removeAttribute("hidden");
});
addEventListener("error", onError, true);
addEventListener("unhandledrejection", (event) => showFailure(event.reason));
addEventListener("TrunkApplicationStarted", () => {
  // Without a service worker (no TLS, or a private window) the page works as long as it is online.
  keepForOffline().catch(() => {});
});
