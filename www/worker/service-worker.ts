// Serves the site's own files from a cache, so that it works offline. It never sees a visitor's table.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by build.mjs. */
declare const SITE: { files: string[]; digest: string; policy: string };

// Copies of the site under other paths share this origin's caches.
const prefix = `gems-site ${self.registration.scope} `;
const cacheName = prefix + SITE.digest;

async function fill(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(SITE.files.map((file) => new Request(file, { cache: "no-cache" })));
}

async function takeOver(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request: Request, file: string): Promise<Response> {
  const response = await caches.match(file, { cacheName, ignoreVary: true });
  if (response === undefined) return fetch(request);
  // A worker takes its policy from a header, not from the page, and static hosts send none.
  const headers = new Headers(response.headers);
  headers.append("Content-Security-Policy", SITE.policy);
  return new Response(response.body, { headers });
}

self.addEventListener("install", (event) => event.waitUntil(fill()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("message", (event) => event.data === "activate" && self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  const file = address.slice(self.registration.scope.length) || "index.html";
  const own =
    event.request.method === "GET" && address.startsWith(self.registration.scope) && SITE.files.includes(file);
  if (own) event.respondWith(respond(event.request, file));
});

export {};
