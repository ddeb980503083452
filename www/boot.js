// What has to work without the WASM: the theme of the first paint, failures, and offline use.

/** The workers that few visits need are fetched for offline use this long after the rest. */
const RARE_DELAY_MS = 8000;

try {
  document.documentElement.dataset.theme = localStorage.getItem("ndsr.theme") ?? "system";
} catch {
  // Storage is blocked, which the page reports once there is work to keep.
}

/** @param {unknown} cause */
function showFailure(cause) {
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

async function keepForOffline() {
  await navigator.serviceWorker.register("service-worker.js");
  const { active } = await navigator.serviceWorker.ready;
  const named = [...document.querySelectorAll("head > link, head > script[src]")];
  const files = named.map((element) => element.getAttribute("href") ?? element.getAttribute("src"));
  active?.postMessage({ files: ["./", ...files, "worker.js", "worker_bg.wasm"], complete: true });
  const rare = ["reader.js", "reader_bg.wasm", "extras.js", "extras_bg.wasm"];
  setTimeout(() => active?.postMessage({ files: rare }), RARE_DELAY_MS);
}

addEventListener("error", onError, true);
addEventListener("unhandledrejection", (event) => showFailure(event.reason));
addEventListener("TrunkApplicationStarted", () => {
  // Without a service worker (no TLS, or a private window) the page works as long as it is online.
  keepForOffline().catch(() => {});
});
