/** Keeps a copy of the site for use without a connection, and says in `status` how that stands. */
export async function keepOffline(status: HTMLElement): Promise<void> {
  const unavailable = "This browser keeps no copy of the page, so run one analysis before you disconnect.";
  try {
    const workers = navigator.serviceWorker;
    const registration = await workers.register("service-worker.js");
    const show = () => {
      if (registration.waiting && workers.controller) offerUpdate(status, registration.waiting);
      else if (workers.controller) status.textContent = "The page is saved on this device and works offline.";
      else if (!registration.installing && !registration.waiting && !registration.active)
        status.textContent = unavailable;
    };
    const watch = () => registration.installing?.addEventListener("statechange", show);
    registration.addEventListener("updatefound", watch);
    workers.addEventListener("controllerchange", show);
    watch();
    show();
  } catch {
    status.textContent = unavailable;
  }
}

/** A new version waits to be asked for, because loading it clears the visitor's table. */
function offerUpdate(status: HTMLElement, waiting: ServiceWorker): void {
  const button = document.createElement("button");
  button.className = "plain";
  button.textContent = "Reload to use it";
  button.onclick = () => {
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    waiting.postMessage("activate");
  };
  status.replaceChildren("A newer version of this page is ready. ", button);
}
