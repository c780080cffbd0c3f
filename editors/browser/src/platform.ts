// What differs between the programs that run the extension.

/** Thunderbird's additions to the API, as far as Aigu uses them. */
export interface Messenger {
  composeAction: typeof chrome.action;
  menus: typeof chrome.contextMenus;
  tabs: { query(filter: { type: "messageCompose" }): Promise<{ id: number }[]> };
  scripting: {
    compose: {
      getRegisteredScripts(): Promise<unknown[]>;
      registerScripts(scripts: { id: string; js: string[] }[]): Promise<void>;
    };
  };
  compose: {
    getComposeDetails(tab: number): Promise<Draft>;
    setComposeDetails(tab: number, details: Draft): Promise<void>;
    onBeforeSend: {
      addListener(listener: (tab: chrome.tabs.Tab, draft: Draft) => Promise<{ details?: Draft }>): void;
    };
  };
}

export interface Draft {
  subject: string;
  selectedEncryptionTechnology?: { encryptBody?: boolean };
}

export const thunderbird = "composeAction" in chrome ? (chrome as unknown as Messenger) : undefined;

export function isOwnPage(url: string | undefined): boolean {
  return url?.startsWith(chrome.runtime.getURL("")) ?? false;
}

/** This program's name, as `aigu setup` takes it. */
export function setupName(): string {
  if (thunderbird) return "thunderbird";
  if (chrome.runtime.getURL("").startsWith("moz-")) return "firefox";
  const { userAgentData } = navigator as { userAgentData?: { brands: { brand: string }[] } };
  const brands = userAgentData?.brands.map(({ brand }) => brand) ?? [];
  if (brands.includes("Brave")) return "brave";
  if (brands.includes("Microsoft Edge")) return "edge";
  return brands.includes("Google Chrome") ? "chrome" : "chromium";
}
