// The engine counts UTF-8 bytes, and an editor the units of UTF-16.

import type { Span } from "./protocol";

/** A range of an editor's text. */
export interface Place {
  from: number;
  to: number;
}

export type Locate = (span: Span) => Place;

/** Finds spans in `text`. One that cuts a character, as a grammar of bytes may, is widened. */
export function locator(text: string): Locate {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length === text.length) {
    return ({ start, end }) => ({
      from: Math.min(start, text.length),
      to: Math.min(end, text.length),
    });
  }
  const continues = (at: number): boolean => ((bytes[at] ?? 0) & 0xc0) === 0x80;
  // For each byte, the units of the characters that begin before it.
  const before = new Uint32Array(bytes.length + 1);
  let units = 0;
  bytes.forEach((byte, at) => {
    if (!continues(at)) units += byte >= 0xf0 ? 2 : 1;
    before[at + 1] = units;
  });
  return ({ start, end }) => {
    let first = start;
    while (continues(first)) first--;
    return { from: before[first] ?? units, to: before[end] ?? units };
  };
}
