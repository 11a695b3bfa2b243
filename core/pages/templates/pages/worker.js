// Keeps the yard's forms and the site's own files, so that a page can be reloaded with no network.
// Pages are kept only where they ask for it (outbox.js), and are thrown away at log-out.
"use strict";

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !(request.mode === "navigate" || request.url.includes("/static/"))) return;
  event.respondWith(
    fetch(request).catch(async () => {
      const kept = await caches.match(request, { ignoreSearch: true, ignoreVary: true });
      return kept || (request.mode === "navigate" && (await caches.match("/static/castline/offline.html"))) || Response.error();
    }),
  );
});
