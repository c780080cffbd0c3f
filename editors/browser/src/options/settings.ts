// The server's settings. Each control's id is the name of its setting.
import { changeSettings, DEFAULT_SETTINGS, type Settings } from "../preferences";
import { find } from "../ui/dom";

const SWITCHES = ["capitals", "ligatures", "doubts", "learn"] as const;

const spelling = find(HTMLSelectElement, "#spelling");
const windowSize = find(HTMLInputElement, "#window");

export function showSettings(chosen: Partial<Settings>): void {
  const settings = { ...DEFAULT_SETTINGS, ...chosen };
  for (const name of SWITCHES) find(HTMLInputElement, `#${name}`).checked = settings[name];
  spelling.value = settings.spelling;
  windowSize.valueAsNumber = settings.window;
}

export function startSettings(): void {
  for (const name of SWITCHES) {
    const control = find(HTMLInputElement, `#${name}`);
    control.onchange = () => changeSettings({ [name]: control.checked });
  }
  spelling.onchange = () => changeSettings({ spelling: spelling.value });
  windowSize.onchange = async () => {
    if (windowSize.reportValidity()) await changeSettings({ window: windowSize.valueAsNumber });
  };
}
