// Runs beside the content script in tests, and shows in the page's `dataset` what that script sends:
// `asking` counts the messages that await an answer and `asked` all requests; `sent` is the last text
// and `state` the last state.
// A test may set `delay`, in milliseconds, to make every answer late.
{
  const send = chrome.runtime.sendMessage.bind(chrome.runtime);
  let [asking, asked] = [0, 0];
  chrome.runtime.sendMessage = async (message) => {
    const seen = document.documentElement.dataset;
    seen.asking = ++asking;
    if (message.kind === "field") [seen.sent, seen.asked] = [message.request.text, ++asked];
    if (message.kind === "state") seen.state = message.state;
    try {
      const answer = await send(message);
      if (seen.delay) await new Promise((wake) => setTimeout(wake, Number(seen.delay)));
      return answer;
    } finally {
      seen.asking = --asking;
    }
  };
}
