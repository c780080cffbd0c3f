"use strict";
(() => {
  // src/presence/main.ts
  function announce() {
    chrome.runtime.sendMessage({ kind: "arrived" }).catch(() => void 0);
  }
  announce();
  addEventListener("pageshow", (event) => {
    if (event.isTrusted && event.persisted) announce();
  });
  chrome.runtime.onMessage.addListener((message, _sender, respond) => {
    if (message.kind === "where") respond(location.href);
  });
})();
