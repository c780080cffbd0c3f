import type { FieldOutcome, FieldReply, Site, ToBackground, ToContent } from "../messages";
import { Refusal } from "./connection";
import { Host } from "./host";

const host = new Host();

async function answer(message: ToBackground, sender: chrome.runtime.MessageSender): Promise<unknown> {
  const tab = sender.tab?.id ?? -1;
  const name = (page: string, id: string) => [tab, sender.frameId, page, id].join("/");
  switch (message.kind) {
    case "site":
      return { on: true, codeEditors: false, language: "" } satisfies Site;
    case "close":
      return host.running?.request(
        "aigu/field",
        { id: name(message.page, message.id), action: "close" },
        5000,
      );
    case "state":
      return;
    case "field":
      host.onNotice = (text) => {
        const notice: ToContent = { kind: "notice", text };
        chrome.tabs.sendMessage(tab, notice, { frameId: sender.frameId }).catch(() => undefined);
      };
      try {
        const connection = await host.connect();
        const { session } = connection;
        if (message.session && message.session !== session)
          return { status: "restarted" } satisfies FieldOutcome;
        const id = name(message.page, message.request.id);
        const params = { ...message.request, id, private: sender.tab?.incognito ?? false };
        const reply = (await connection.request("aigu/field", params, 10_000)) as FieldReply;
        return { status: "answered", reply, session } satisfies FieldOutcome;
      } catch (error) {
        if (error instanceof Refusal)
          return { status: "refused", message: error.message } satisfies FieldOutcome;
        return { status: "unavailable" } satisfies FieldOutcome;
      }
  }
}

chrome.runtime.onMessage.addListener((message: ToBackground, sender, respond: (answer?: unknown) => void) => {
  answer(message, sender).then(respond, () => {
    respond();
  });
  return true;
});
