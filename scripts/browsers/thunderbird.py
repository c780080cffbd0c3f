"""Thunderbird, offline, with one local account. It is driven as Firefox is."""

import mailbox
import shutil
from collections.abc import Sequence
from email import message_from_binary_file, policy
from email.message import EmailMessage
from pathlib import Path
from types import MappingProxyType
from typing import Any, cast

from marionette_driver.wait import Wait

from browsers.firefox import Firefox
from browsers.keys import Key

SIGNATURE = "Equipe du marche"
SEND_LATER = Key("Enter", 13, ("Control", "Shift"))
PATIENCE = 60

OFFLINE = {
    "app.donation.eoy.version.viewed": 999,
    "mail.accounthub.enabled": False,
    "mail.inappnotifications.enabled": False,
    "mail.provider.suppress_dialog_on_startup": True,
    "mail.shell.checkDefaultClient": False,
    "mail.spotlight.firstRunDone": True,
    "mailnews.start_page.enabled": False,
    "network.manage-offline-status": False,
    "offline.autoDetect": False,
    "offline.startup_state": 3,
}
ACCOUNT = {
    "mail.account.account1.identities": "id1",
    "mail.account.account1.server": "server1",
    "mail.accountmanager.accounts": "account1",
    "mail.accountmanager.localfoldersserver": "server1",
    "mail.identity.id1.htmlSigText": SIGNATURE,
    "mail.identity.id1.reply_on_top": 1,
    "mail.identity.id1.useremail": "me@example.invalid",
    "mail.server.server1.hostname": "Local Folders",
    "mail.server.server1.type": "none",
    "mail.server.server1.userName": "nobody",
}
# So that an HTML mail is sent as HTML alone, and with no question asked.
SENDING = {"mail.default_send_format": 2, "mail.warn_on_send_accel_key": False}

WRITE = """
const [original, html, done] = arguments;
const { MailServices } = ChromeUtils.importESModule("resource:///modules/MailServices.sys.mjs");
const root = MailServices.accounts.localFoldersServer.rootFolder
  .QueryInterface(Ci.nsIMsgLocalMailFolder);
const folder = (root.getChildNamed("Received") ?? root.createLocalSubfolder("Received"))
  .QueryInterface(Ci.nsIMsgLocalMailFolder);
const header = original ? folder.addMessage(original) : null;
Services.obs.addObserver(function opened(writer) {
  Services.obs.removeObserver(opened, "domwindowopened");
  writer.addEventListener("extension-scripts-added", () => done(), { once: true, capture: true });
}, "domwindowopened");
MailServices.compose.OpenComposeWindow(
  null, header, header && folder.getUriForMsg(header),
  original ? Ci.nsIMsgCompType.Reply : Ci.nsIMsgCompType.New,
  html ? Ci.nsIMsgCompFormat.HTML : Ci.nsIMsgCompFormat.PlainText,
  MailServices.accounts.allIdentities[0], null, null);
"""
# Until its spell checker is ready, Thunderbird fails to fill the menu, so this tries again.
CHOOSE = """
const [label, done] = arguments, menu = document.getElementById("msgComposeContext");
const { contentWindow: body } = document.getElementById("messageEditor");
const trying = window.setInterval(() => {
  const entry = menu.state === "open" && menu.querySelector(`[label="${label}"]`);
  if (entry) {
    window.clearInterval(trying);
    menu.activateItem(entry);
    done();
  } else if (menu.state === "closed") {
    const click = { bubbles: true, cancelable: true, button: 2 };
    body.document.body.dispatchEvent(new body.PointerEvent("contextmenu", click));
  } else if (menu.state === "open") menu.hidePopup();
}, 100);
"""
SLEEP = """
const [id, done] = arguments;
WebExtensionPolicy.getByID(id).extension
  .terminateBackground({ disableResetIdleForTest: true }).then(() => done());
"""
RESTART = """
const [id, done] = arguments;
const { AddonManager } = ChromeUtils.importESModule("resource://gre/modules/AddonManager.sys.mjs");
AddonManager.getAddonByID(id).then(async (addon) => {
  await addon.disable();
  await addon.enable();
  done();
});
"""


def find_thunderbird() -> str | None:
    """Return the program's path."""
    return shutil.which("thunderbird")


class Thunderbird(Firefox):
    """Keys and scripts go to the window in which a mail is being written, while there is one."""

    name = "thunderbird"
    find_program = staticmethod(find_thunderbird)
    preferences = MappingProxyType({**Firefox.preferences, **OFFLINE, **ACCOUNT, **SENDING})
    _main_window = ""

    def _wait_for_first_run(self) -> None:
        self.marionette.timeout.script = PATIENCE
        tabs = "document.getElementById('tabmail').tabInfo.length"
        Wait(self.marionette, PATIENCE).until(lambda _: self.eval(tabs) > 1)

    def _in_window(self, script: str, *arguments: object) -> None:
        if not self._main_window:
            # Marionette starts in no window, as it finds no browser's tab.
            self.marionette.set_context("chrome")
            [self._main_window] = self.marionette.chrome_window_handles
            self.marionette.switch_to_window(self._main_window)
        self.marionette.execute_async_script(script, arguments)

    def press(self, keys: Sequence[Key], gap: float = 0) -> None:
        # The body is in this very process. With no gap, no script would run between two keys.
        super().press(keys, gap or 0.001)

    def write(self, *, html: bool, replying_to: EmailMessage | None = None) -> None:
        """Open a window for a new mail or a reply, and wait until the extension is in it."""
        others = set(self.marionette.chrome_window_handles)
        self._in_window(WRITE, replying_to and replying_to.as_string(), html)
        [writer] = set(self.marionette.chrome_window_handles) - others
        self.marionette.switch_to_window(writer, focus=True)

    def send_later(self, *, by_keys: bool = False) -> EmailMessage:
        """Send the mail to the outbox, as its button or its shortcut does, and return it."""
        count = len(self.outbox())
        if by_keys:
            self.press([SEND_LATER])
        else:
            self.eval("setTimeout(() => document.getElementById('button-send').click())")
        self.marionette.switch_to_window(self._main_window, focus=False)
        Wait(self.marionette, PATIENCE).until(lambda it: len(it.chrome_window_handles) == 1)
        [mail] = self.outbox()[count:]
        return mail

    def choose_in_context_menu(self, label: str) -> None:
        """Right-click in the body, and choose an entry."""
        self._in_window(CHOOSE, label)

    def put_background_to_sleep(self) -> None:
        """Stop the extension's background script, as Thunderbird does when that is idle."""
        self._in_window(SLEEP, self._id)

    def restart_extension(self) -> None:
        """Switch the extension off and on."""
        self._in_window(RESTART, self._id)

    def leave_writer(self) -> None:
        """Go back to the main window, and drop the mail unless it was sent."""
        self.marionette.switch_to_window(self._main_window, focus=True)
        self._in_window(
            """for (const writer of Services.wm.getEnumerator("msgcompose")) writer.close();
            arguments[0]();"""
        )

    def outbox(self) -> list[EmailMessage]:
        """Return the mails that "Send Later" has written."""
        mails = []
        for path in (self.home / "profile" / "Mail").glob("*/Unsent Messages"):
            mails += _read_mailbox(path)
        return mails


def _read_mailbox(path: Path) -> list[EmailMessage]:
    box = mailbox.mbox(path, create=False)
    try:
        files = (cast(Any, box.get_file(key)) for key in box.iterkeys())
        return [message_from_binary_file(file, policy=policy.default) for file in files]
    finally:
        box.close()
