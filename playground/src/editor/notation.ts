// Colours for the text of a grammar. They are a guess from its look: only the engine reads it.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

/** For each format, the marks of a comment that ends with its line, and of one that is closed. */
const COMMENTS: Record<string, { line?: string; block?: { open: string; close: string } }> = {
  abnf: { line: ";" },
  gbnf: { line: "#" },
  nltk: { line: "#" },
  classroom: { line: "#" },
  iso: { block: { open: "(*", close: "*)" } },
  jflap: { block: { open: "<!--", close: "-->" } },
};
const USUAL = { line: "//", block: { open: "/*", close: "*/" } };

const NAME = /<[^<>"'=]+>|[\p{L}_](?:[\p{L}\p{N}_]|::(?=\p{L})|-(?=[\p{L}\p{N}]))*(?:'(?!\S'))?/u;
const ARROW = /-+>|→|::?=|=\/?|:/;
/** What follows the head of a rule: any parameters, and an arrow. */
const AFTER_HEAD = /(\([\w, ]*\))?\s*(-+>|→|::?=|=|:\s)/;

const STYLE = HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: tags.string, class: "string" },
  { tag: tags.number, class: "number" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.heading, class: "head" },
  { tag: tags.operator, class: "sign" },
]);

export function notation(format: string): Extension {
  const { line, block } = COMMENTS[format] ?? USUAL;
  const language = StreamLanguage.define<{ inComment: boolean }>({
    startState: () => ({ inComment: false }),
    languageData: { commentTokens: { line, block } },
    token(stream, state): string | null {
      if (block && (state.inComment || stream.match(block.open))) {
        const end = stream.string.indexOf(block.close, stream.pos);
        state.inComment = end < 0;
        stream.pos = end < 0 ? stream.string.length : end + block.close.length;
        return "comment";
      }
      if (stream.eatSpace()) return null;
      if (line && stream.match(line)) {
        stream.skipToEnd();
        return "comment";
      }
      // Sticky, so that a long line is not searched again for each of its tokens.
      const sees = (pattern: RegExp): RegExpExecArray | null => {
        const sticky = new RegExp(pattern, `${pattern.flags}y`);
        sticky.lastIndex = stream.pos;
        return sticky.exec(stream.string);
      };
      const takes = (pattern: RegExp): boolean => {
        const length = sees(pattern)?.[0].length ?? 0;
        stream.pos += length;
        return length > 0;
      };
      if (takes(/#!?\[\w+\]?|(?<=\))\]/)) return "keyword";
      if (takes(format === "abnf" ? /"[^"]*"/ : /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/)) return "string";
      if (takes(/[%#]x[\da-fA-F.-]+|\[[\d./e-]+\]|\d+/)) return "number";
      if (takes(NAME)) return sees(AFTER_HEAD) ? "heading" : null;
      if (takes(ARROW) || takes(/[|/*+?!&%;]/)) return "operator";
      stream.next();
      return null;
    },
  });
  return [language, syntaxHighlighting(STYLE)];
}
