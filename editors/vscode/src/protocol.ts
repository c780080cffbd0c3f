// The messages of "aigu/sync", which server/aigu_server/lsp/plugins.py describes.
import { Range } from "vscode";

export const PROTOCOL = 2;

export interface Place {
  line: number;
  character: number;
}

export interface Extent {
  start: Place;
  end: Place;
}

export interface Change extends Extent {
  text: string;
  typed: boolean;
}

export interface Word extends Extent {
  old: string;
  new: string;
  edits: (Extent & { text: string })[];
}

export interface Reply {
  words: Word[];
  message?: string;
}

export type Round = "round" | "pause" | "settle";
export type Action = "cycle" | "always" | "never" | "accent" | "strip";

export function toRange({ start, end }: Extent): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

export function toPlace({ line, character }: Place): Place {
  return { line, character };
}

// As JSON, a Range is an array.
export function toExtent({ start, end }: Extent): Extent {
  return { start: toPlace(start), end: toPlace(end) };
}
