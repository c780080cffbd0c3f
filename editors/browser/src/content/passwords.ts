// A password stays one when a "show" button turns its field into a text field.

const passwords = new WeakSet<Node>();
const observer = new MutationObserver(note);

function note(records: MutationRecord[]): void {
  for (const { target, oldValue } of records)
    if (oldValue?.toLowerCase() === "password") passwords.add(target);
}

/** An observer does not see into shadow roots, so each must be watched too. */
export function watchPasswords(root: Node): void {
  observer.observe(root, { subtree: true, attributeFilter: ["type"], attributeOldValue: true });
}

export function isOrWasPassword(input: HTMLInputElement): boolean {
  note(observer.takeRecords());
  if (input.type === "password") passwords.add(input);
  return passwords.has(input);
}
