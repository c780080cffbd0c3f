// Thunderbird locks its editor before it tells of a sending, when the last word may still lack its accents.

/** Makes the edit that the content script offers, if the editor would refuse it. */
export function editWhileLocked(offer: InputEvent): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  if (offer.isTrusted || offer.data === null || document.queryCommandEnabled("insertText")) return;
  const [range] = offer.getTargetRanges();
  if (!(range?.startContainer instanceof Text) || range.endContainer !== range.startContainer) return;
  offer.preventDefault();
  range.startContainer.replaceData(range.startOffset, range.endOffset - range.startOffset, offer.data);
}
