// What the editors of the grammar and of the input share: keys, and problems underlined and listed.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { button, byId, type Child, h, prose } from "../dom";
import type { Place } from "../offsets";

export interface Problem {
  severity: "error" | "warning";
  message: string;
  help: string | null;
  place: Place | null;
  repair: (Place & { label: string; insert: string }) | null;
}

export class Editor {
  readonly view: EditorView;
  readonly #list: HTMLElement;

  /** Fills the page's elements `${id}-editor` and `${id}-problems`. */
  constructor(id: string, onEdit: () => void, extensions: Extension) {
    this.#list = byId(`${id}-problems`, HTMLElement);
    this.view = new EditorView({
      parent: byId(`${id}-editor`, HTMLElement),
      extensions: [
        extensions,
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        // Tab is left alone, so that it moves on.
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-labelledby": `${id}-title` }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) onEdit();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces all the text, in one step that can be undone. */
  set text(insert: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: 0 },
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  /** Shows the `problems` of the present text, which has `count` in all. */
  report(problems: Problem[], count: number): void {
    const { state } = this.view;
    const underline = (problem: Problem): Diagnostic[] => {
      const { place, severity, message } = problem;
      const renderMessage = (): Node =>
        h("div", { className: "problem" }, ...this.#words(problem, state.doc));
      return place ? [{ ...place, severity, message, renderMessage }] : [];
    };
    const items = problems.map((problem) =>
      h(
        "li",
        { className: `problem ${problem.severity}` },
        this.#link(problem),
        ...this.#words(problem, state.doc),
      ),
    );
    if (count > problems.length)
      items.push(h("li", { className: "problem" }, `and ${count - problems.length} more`));
    this.#list.replaceChildren(...items);
    this.view.dispatch(setDiagnostics(state, problems.flatMap(underline)));
  }

  #link({ place, severity }: Problem): HTMLElement {
    if (!place) return h("span", { className: "place" }, severity);
    const line = this.view.state.doc.lineAt(place.from);
    const column = [...line.text.slice(0, place.from - line.from)].length + 1;
    const select = (): void => {
      const end = this.view.state.doc.length;
      const selection = { anchor: Math.min(place.from, end), head: Math.min(place.to, end) };
      this.view.dispatch({ selection, scrollIntoView: true });
      this.view.focus();
    };
    const link = button(`${line.number}:${column}`, select, "place");
    link.ariaLabel = `${severity} at line ${line.number}, column ${column}`;
    return link;
  }

  #words({ message, help, repair }: Problem, text: Text): Child[] {
    const apply = (changes: NonNullable<Problem["repair"]>): void => {
      // It was worked out for that text, and another report is on its way.
      if (this.view.state.doc !== text) return;
      const selection = { anchor: changes.from + changes.insert.length };
      this.view.dispatch({
        changes,
        selection,
        scrollIntoView: true,
        annotations: isolateHistory.of("full"),
      });
      this.view.focus();
    };
    return [
      h(
        "span",
        { className: "message" },
        ...prose(message),
        help !== null && h("span", { className: "help" }, "help: ", ...prose(help)),
      ),
      repair && button(repair.label, () => apply(repair), "repair"),
    ];
  }
}
