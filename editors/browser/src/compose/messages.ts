// A compose script cannot reach the subject line, so the background reads and writes it.

/** The start of the id of its fields. */
export const SUBJECT = "subject";

export type SubjectRequest =
  /** Answered with the subject. */
  | { kind: "readSubject" }
  /** Writes only if the subject is still `from`, and answers whether it did. */
  | { kind: "writeSubject"; from: string; to: string };

/** To the compose script, which answers with the subject to send, if that has gained accents. */
export interface Sending {
  kind: "sending";
}
