// Runs beside the content script in tests, and shows in the page's `dataset` what that script does:
// `asking` counts the messages that await an answer and `asked` all requests; `sent` is the last text
// and `state` and `site` the last of those. The event "probe" fills `drawn`.
// A test may set `delay`, in milliseconds, to make every answer late. While `hold` is set, an answer with
// edits does not arrive, and `holding` is set.
{
  const send = chrome.runtime.sendMessage.bind(chrome.runtime);
  const sleep = (time) => new Promise((wake) => setTimeout(wake, time));
  let [asking, asked] = [0, 0];

  chrome.runtime.sendMessage = async (message) => {
    const seen = document.documentElement.dataset;
    seen.asking = ++asking;
    if (message.kind === "field") [seen.sent, seen.asked] = [message.request.text, ++asked];
    if (message.kind === "state") seen.state = message.state;
    try {
      const answer = await send(message);
      if (message.kind === "site") seen.site = JSON.stringify(answer);
      if (seen.delay) await sleep(Number(seen.delay));
      while (seen.hold && answer?.reply?.edits.length) {
        seen.holding = "yes";
        await sleep(5);
        delete seen.holding;
      }
      return answer;
    } finally {
      seen.asking = --asking;
    }
  };

  const describe = (part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    const kind = part.localName === "span" ? "underline" : part.getAttribute("role");
    return [kind, part.textContent, [x + width / 2, y + height / 2]];
  };

  addEventListener("probe", () => {
    const layer = document.querySelector("aigu-layer");
    const root = layer && (layer.openOrClosedShadowRoot ?? chrome.dom.openOrClosedShadowRoot(layer));
    const parts = [...(root?.querySelectorAll("span, [role]:not(.spoken)") ?? [])];
    const shown = parts.filter((part) => part.checkVisibility({ visibilityProperty: true }));
    document.documentElement.dataset.drawn = JSON.stringify(shown.map(describe));
  });
}
