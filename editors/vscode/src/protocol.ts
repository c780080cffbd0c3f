// The messages of "aigu/sync" and "aigu/kind", which docs/dev/clients.md describes. Positions are offsets.
import { Range, type TextDocument } from "vscode";

export const PROTOCOL = 3;

export interface Span {
  start: number;
  end: number;
}

export type Change = Span & { text: string; typed: boolean; undo?: boolean };
export type Edit = Span & { old: string; text: string };

export interface Action {
  action: "settle" | "pause" | "leave" | "cycle" | "accent" | "strip" | "always" | "never";
  cursor: number;
  range?: Span;
  count?: number;
}

export interface Reply {
  edits: Edit[];
  marks: (Span & { flash: boolean })[];
  waiting: boolean;
  again?: boolean;
  midWord?: boolean;
  message?: string;
}

export interface Verdict {
  on: boolean;
  reason?: string;
}

export function toRange(document: TextDocument, { start, end }: Span): Range {
  return new Range(document.positionAt(start), document.positionAt(end));
}
