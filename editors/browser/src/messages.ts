// What the content script and the background say to each other.

export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

export type Action =
  "settle" | "pause" | "leave" | "cycle" | "accent" | "strip" | "spellings" | "always" | "never";

/** The parameters of `aigu/field` (docs/dev/clients.md). The background adds the site's `language`. */
export interface FieldRequest {
  /** Unique in its document. */
  id: string;
  text: string;
  cursor: number;
  typed: boolean;
  undo?: boolean;
  /** For a change that no real key or click made. The background also sets it in a private window. */
  private?: boolean;
  hold?: boolean;
  ahead?: boolean;
  action?: Action;
  count?: number;
  range?: Span;
}

export interface FieldReply {
  edits: Edit[];
  doubts: Span[];
  waiting: boolean;
  again?: boolean;
  ahead?: Edit[];
  spellings?: Span & { spellings: string[] };
  message?: string;
}

export type FieldOutcome =
  /** `session` names the host process that answered. */
  | { status: "answered"; reply: FieldReply; session: string }
  /** That session is over, and nothing was sent. Send the last answered text with no session, then go on. */
  | { status: "restarted" }
  /** The host is missing, dead or hung, or the site is off. Try again at the next key. */
  | { status: "unavailable" }
  /** The host is well but will not take this request, as when the field is too long. */
  | { status: "refused"; message: string };

/** What the user chose for the site in the tab's address bar. */
export interface Site {
  on: boolean;
  /** Whether to work in fields with `spellcheck="false"` too. */
  codeEditors: boolean;
  /** A kind of document, such as "latex". Empty for plain text. */
  language: string;
}

/** Whether Aigu works in the field that has the focus, or why not. */
export type FieldState = "on" | "protected" | "code" | "unsupported";

/** `accent` and `strip` are for the selection, or else the whole field. */
export type Command = "cycle" | "accent" | "strip" | "spellings" | "settle";

export type ToBackground =
  | { kind: "field"; page: string; request: FieldRequest; session?: string }
  | { kind: "close"; page: string; id: string }
  | { kind: "site" }
  | { kind: "state"; state: FieldState };

export type ToContent =
  /** Every frame of the tab gets it, and the one that has the focus acts. */
  | { kind: "command"; command: Command }
  | { kind: "siteChanged" }
  /** A line to show the user, such as a word that was learned. */
  | { kind: "notice"; text: string };

// A frame keeps its number when it loads another document, whose fields are not the same ones.
const page = crypto.getRandomValues(new Uint32Array(2)).join("-");

/** Gives undefined once the extension has been removed or updated under the page. */
async function send<Answer>(message: ToBackground): Promise<Answer | undefined> {
  try {
    return (await chrome.runtime.sendMessage<ToBackground, Answer | null>(message)) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Starts the host if need be, so call it only once the user has typed or given a command. */
export async function askField(request: FieldRequest, session?: string): Promise<FieldOutcome> {
  return (await send<FieldOutcome>({ kind: "field", page, request, session })) ?? { status: "unavailable" };
}

export function closeField(id: string): void {
  void send({ kind: "close", page, id });
}

export async function askSite(): Promise<Site> {
  return (await send<Site>({ kind: "site" })) ?? { on: false, codeEditors: false, language: "" };
}

export function reportState(state: FieldState): void {
  void send({ kind: "state", state });
}

/** If `hear` returns a promise, the sender waits for it: Thunderbird sends no mail before `settle` is done. */
export function listen(hear: (message: ToContent) => Promise<void> | undefined): void {
  chrome.runtime.onMessage.addListener((message: ToContent, _sender, respond: () => void) => {
    // On the extension's own pages, messages meant for the background come here too.
    if (!["command", "siteChanged", "notice"].includes(message.kind)) return false;
    const work = hear(message);
    void work?.finally(respond);
    return work !== undefined;
  });
}
