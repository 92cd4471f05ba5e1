// Offers the words with which the input can go on.

import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { Completion, Outcome } from "../protocol";

/** `ask` is given the text before the cursor. */
export function completion(ask: (input: string) => Promise<Outcome<Completion> | null>): Extension {
  const source = async (context: CompletionContext): Promise<CompletionResult | null> => {
    const outcome = await ask(context.state.sliceDoc(0, context.pos));
    if (!outcome || "Err" in outcome) return null;
    const { typed, words, expected } = outcome.Ok;
    // Unasked, it only finishes a word, so that Enter after a whole one still breaks the line.
    const isWanted = context.explicit || (/[\p{L}\p{N}]$/u.test(typed) && !words.includes(typed));
    if (!isWanted) return null;
    const options = words.map((word) => ({
      label: /\s|\p{C}/u.test(word) ? JSON.stringify(word) : word,
      apply: word,
    }));
    if (options.length === 0 && context.explicit)
      options.push({ label: `expected ${expected}`, apply: typed });
    return { from: context.pos - typed.length, options, filter: false };
  };
  return autocompletion({ override: [source], icons: false });
}
