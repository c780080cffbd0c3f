// One host process, and JSON-RPC with it over native messaging.

const HOST_NAME = "aigu";

interface Incoming {
  id?: number;
  method?: string;
  params?: { message?: string };
  result?: unknown;
  error?: { message: string };
}

interface Pending {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
  patience: number;
}

/** The host answered, with an error. */
export class Refusal extends Error {}

export class Connection {
  readonly session = crypto.randomUUID();
  private readonly port = chrome.runtime.connectNative(HOST_NAME);
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private watchdog?: number;
  private ended = false;

  constructor(
    private readonly onNotice: (text: string) => void,
    private readonly onFailure: (reason: string) => void,
  ) {
    this.port.onMessage.addListener((message: Incoming) => {
      this.receive(message);
    });
    this.port.onDisconnect.addListener((port) => {
      // Firefox puts the reason on the port.
      const error = (port as { error?: Error | null }).error ?? chrome.runtime.lastError;
      this.fail(error?.message ?? chrome.i18n.getMessage("hostStopped"));
    });
  }

  /** The host is given up if it spends more than `patience` milliseconds on this request. */
  request(method: string, params: object, patience: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      this.port.postMessage({ jsonrpc: "2.0", id, method, params });
      this.pending.set(id, { resolve, reject, patience });
      if (this.pending.size === 1) this.watch();
    });
  }

  notify(method: string, params: object): void {
    if (!this.ended) this.port.postMessage({ jsonrpc: "2.0", method, params });
  }

  get isBusy(): boolean {
    return this.pending.size > 0;
  }

  /** The host saves what it has learned, and exits, when its pipe closes. */
  close(): void {
    this.ended = true;
    clearTimeout(this.watchdog);
    this.port.disconnect();
  }

  fail(reason: string): void {
    if (this.ended) return;
    this.close();
    this.onFailure(reason);
    for (const { reject } of this.pending.values()) reject(new Error(reason));
  }

  private receive({ id, method, params, result, error }: Incoming): void {
    if (method === "window/showMessage" && params?.message) this.onNotice(params.message);
    if (method !== undefined || id === undefined) return;
    const pending = this.pending.get(id);
    this.pending.delete(id);
    this.watch();
    if (error) pending?.reject(new Refusal(error.message));
    else pending?.resolve(result);
  }

  // The host answers in order, so only the oldest request's time is running.
  private watch(): void {
    clearTimeout(this.watchdog);
    const [oldest] = this.pending.values();
    if (!oldest) return;
    this.watchdog = setTimeout(() => {
      this.fail(chrome.i18n.getMessage("hostSilent"));
    }, oldest.patience);
  }
}
