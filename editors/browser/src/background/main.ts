// The background script. Its listeners are all added at once, so that their events can wake it.
import type { SubjectRequest } from "../compose/messages";
import type { FieldState, ToBackground } from "../messages";
import { isOwnPage, thunderbird } from "../platform";
import { onPreferencesChanged } from "../preferences";
import type { Arrived } from "../presence/messages";
import type { PageRequest } from "../requests";
import { forgetPrivateSites, siteNameOf, siteOf } from "./choices";
import { createMenu, relayCommands } from "./commands";
import { answerAboutSubject, joinComposeWindows } from "./mail";
import { checkHost, closeField, host, relayField, relayWords } from "./relay";
import { tellAll } from "./tabs";
import { fieldStateIn, forgetTab, lastTrouble, paintAll, showTab } from "./toolbar";

type Sender = chrome.runtime.MessageSender;
type Message = ToBackground | Arrived | SubjectRequest | PageRequest;

function showState(sender: Sender, field: FieldState): void {
  if (sender.tab?.id === undefined || isOwnPage(sender.url)) return;
  showTab({ tab: sender.tab.id, site: siteNameOf(sender), isPrivate: sender.tab.incognito, field });
}

async function answer(message: Message, sender: Sender): Promise<unknown> {
  switch (message.kind) {
    case "field":
      return relayField(sender, message.page, message.request, message.session);
    case "close":
      return closeField(sender, message.page, message.id);
    case "site":
      return siteOf(sender);
    case "state":
      showState(sender, message.state);
      return;
    case "arrived":
      // A page that is loaded ahead of time is not yet the one in its tab.
      if (sender.frameId === 0) showState(sender, "on");
      return;
    case "readSubject":
    case "writeSubject":
      return sender.tab?.id === undefined ? undefined : answerAboutSubject(message, sender.tab.id);
    default:
      // A content script shares its process with a web page, so it gets no more than its own fields.
      return isOwnPage(sender.url) ? answerOwnPage(message) : undefined;
  }
}

function answerOwnPage(request: PageRequest): Promise<unknown> {
  switch (request.kind) {
    case "check":
      return checkHost();
    case "words":
      return relayWords(request.change);
    case "fieldState":
      return fieldStateIn(request.tab);
  }
}

async function startUp(): Promise<void> {
  paintAll();
  await createMenu();
  // The user may have mended the set-up since. A host that worked last time waits for a key.
  if (await lastTrouble()) await checkHost();
}

chrome.runtime.onMessage.addListener((message: Message, sender, respond: (answer?: unknown) => void) => {
  answer(message, sender).then(respond, () => {
    respond();
  });
  return true;
});

chrome.runtime.onStartup.addListener(() => void startUp());
chrome.runtime.onInstalled.addListener(({ reason }) => {
  void startUp();
  if (reason === "install") void chrome.tabs.create({ url: "/welcome.html" });
});

onPreferencesChanged((changed) => {
  if (changed.includes("settings")) void host.sendSettings();
  if (changed.every((name) => name === "settings")) return;
  paintAll();
  void tellAll({ kind: "siteChanged" });
});

chrome.tabs.onRemoved.addListener(forgetTab);
chrome.windows.onRemoved.addListener(() => void forgetPrivateSites());
relayCommands();
if (thunderbird) joinComposeWindows(thunderbird);
