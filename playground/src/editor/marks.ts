// Classes for stretches of an editor's text. They move with edits until they are replaced.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Place } from "../offsets";

export type Mark = Place & { kind: string };

export class Marks {
  readonly extension: Extension;
  readonly #replace = StateEffect.define<DecorationSet>();

  constructor() {
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, { effects, changes }) =>
        effects.findLast((effect) => effect.is(this.#replace))?.value ?? marks.map(changes),
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  show(view: EditorView, marks: Mark[]): void {
    const ranges = marks
      .filter(({ from, to }) => from < to && to <= view.state.doc.length)
      .map(({ from, to, kind }) => Decoration.mark({ class: kind }).range(from, to));
    view.dispatch({ effects: this.#replace.of(Decoration.set(ranges, true)) });
  }
}
