// What a Thunderbird compose window needs beside the content script, which takes care of the body.
import { editWhileLocked } from "./locked";
import type { Sending } from "./messages";
import { Subject } from "./subject";

const subject = new Subject();

addEventListener("beforeinput", editWhileLocked);
addEventListener("focus", () => void subject.accentInPlace());
chrome.runtime.onMessage.addListener((message: Sending | { kind: "other" }, _sender, respond) => {
  if (message.kind !== "sending") return false;
  void subject.accentForSending().then(respond);
  return true;
});
