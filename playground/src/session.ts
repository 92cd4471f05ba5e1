// Carries each edit through: the grammar is compiled, the input is parsed, and the views follow.
//
// An edit cancels the questions that it outdates, so an answer that arrives is about the present text.

import { Compartment, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { State } from "./address";
import { byId, counted } from "./dom";
import { completion } from "./editor/completion";
import { Editor, type Problem } from "./editor/editor";
import { Marks } from "./editor/marks";
import { notation } from "./editor/notation";
import { Engine } from "./engine";
import { type Locate, locator } from "./offsets";
import { OptionsForm } from "./options";
import type { Lint, Parsed, Source, Span } from "./protocol";
import { Panel } from "./views/panel";
import { TreeView } from "./views/tree";

type Mood = "good" | "warning" | "error" | "idle";

const UNITS: Record<string, string> = { chars: "characters" };

function setStatus(id: string, mood: Mood, text: string, title = ""): void {
  const status = byId(`${id}-status`, HTMLElement);
  Object.assign(status, { className: `status ${mood}`, title, ariaBusy: "false" });
  if (status.textContent !== text) status.textContent = text;
}

function setBusy(id: string): void {
  byId(`${id}-status`, HTMLElement).ariaBusy = "true";
}

function unanswered(reason: string): Problem {
  return {
    severity: "error",
    message: `No answer: ${reason}.`,
    help: null,
    place: null,
    repair: null,
  };
}

export class Session {
  /** A keystroke waits only for the first, which is never given the slow questions. */
  readonly #quick = new Engine();
  readonly #slow = new Engine();
  readonly #notation = new Compartment();
  readonly #colours = new Marks();
  readonly #lit = new Marks();
  readonly #tree = new TreeView((span) => this.#light(span));
  readonly #options = new OptionsForm(() => this.#edited(true));
  readonly #grammar = new Editor("grammar", () => this.#edited(true), this.#notation.of([]));
  readonly #input = new Editor("input", () => this.#edited(false), [
    // A carriage return is input like any other.
    EditorState.lineSeparator.of("\n"),
    this.#lit.extension,
    this.#colours.extension,
    completion(
      async (input) => this.#source && this.#quick.ask(this.#source, "complete", { input }),
    ),
    EditorView.updateListener.of((update) => {
      if (update.selectionSet && !update.docChanged) this.#follow();
    }),
  ]);
  readonly #panel = new Panel(
    this.#slow,
    this.#tree.element,
    (span) => this.#light(span),
    (text) => {
      this.#input.text = text;
    },
  );
  readonly #onEdit: (state: State) => void;
  /** The grammar, once it is known to have no errors. */
  #source: Source | null = null;
  #format: string | null = null;
  /** Finds spans in the input that the views show. */
  #locate: Locate = locator("");
  /** What has been edited since the last question. */
  #dirty: { grammar: boolean } | null = null;

  constructor(onEdit: (state: State) => void) {
    this.#onEdit = onEdit;
  }

  get state(): State {
    return { ...this.#options.value, grammar: this.#grammar.text, input: this.#input.text };
  }

  set state(state: State) {
    this.#options.value = state;
    this.#grammar.text = state.grammar;
    this.#input.text = state.input;
    this.#edited(true);
  }

  /** An editor cannot be changed while it reports an edit, so the work begins just after. */
  #edited(grammar: boolean): void {
    if (!this.#dirty) queueMicrotask(() => this.#refresh());
    this.#dirty = { grammar: grammar || (this.#dirty?.grammar ?? false) };
  }

  #refresh(): void {
    const { state } = this;
    const { input, ...source } = state;
    if (this.#dirty?.grammar) this.#compile(source);
    else if (this.#source) this.#parse(this.#source, input);
    this.#dirty = null;
    this.#onEdit(state);
  }

  async #compile(source: Source): Promise<void> {
    this.#source = null;
    this.#quick.cancel();
    this.#slow.cancel();
    setBusy("grammar");
    setBusy("input");
    const outcome = await this.#quick.ask(source, "lint", {});
    if (!outcome) return;
    if ("Err" in outcome) {
      this.#grammar.report([unanswered(outcome.Err)], 1);
      setStatus("grammar", "error", "no answer");
    } else {
      this.#showLint(source, outcome.Ok);
    }
    if ("Ok" in outcome && outcome.Ok.facts) {
      this.#source = source;
      this.#parse(source, this.#input.text);
    } else {
      this.#input.report([], 0);
      this.#colours.show(this.#input.view, []);
      this.#panel.suspend();
      byId("count", HTMLElement).replaceChildren();
      setStatus("input", "idle", "waits for the grammar");
    }
  }

  async #showLint(
    source: Source,
    { format, facts, problems, errors, warnings }: Lint,
  ): Promise<void> {
    const locate = locator(source.grammar);
    const placed = problems.map((it) => ({
      ...it,
      place: it.span && locate(it.span),
      repair: null,
    }));
    this.#grammar.report(placed, errors + warnings);
    this.#options.detected = format;
    if (format && format !== this.#format) {
      this.#format = format;
      this.#grammar.view.dispatch({ effects: this.#notation.reconfigure(notation(format)) });
    }
    if (!facts) return setStatus("grammar", "error", counted(errors, "error"));

    const mood = warnings > 0 ? "warning" : "good";
    const size = `${counted(facts.rules, "rule")} · reads ${UNITS[facts.unit] ?? facts.unit}`;
    const summary = warnings > 0 ? `${counted(warnings, "warning")} · ${size}` : size;
    setStatus("grammar", mood, summary);
    const conflict = await this.#slow.ask(source, "conflict", {});
    if (!conflict || "Err" in conflict) return;
    const verdict = conflict.Ok === null ? "deterministic" : "not deterministic";
    setStatus("grammar", mood, `${summary} · ${verdict}`, conflict.Ok ?? "");
  }

  async #parse(source: Source, input: string): Promise<void> {
    this.#slow.cancel((kind) => kind === "count");
    setBusy("input");
    const asked = this.#quick.ask(source, "parse", { input });
    this.#panel.show(source, input);
    const outcome = await asked;
    if (!outcome) return;
    this.#locate = locator(input);
    this.#light(null);
    const badge = byId("count", HTMLElement);
    if ("Err" in outcome) {
      this.#input.report([unanswered(outcome.Err)], 1);
      this.#colours.show(this.#input.view, []);
      this.#tree.show(outcome, false);
      setStatus("input", "warning", "no answer");
    } else {
      this.#showParsed(outcome.Ok);
    }
    if ("Err" in outcome || outcome.Ok.errors > 0) return badge.replaceChildren();
    const count = await this.#slow.ask(source, "count", { input });
    if (!count) return;
    const digits = "Ok" in count ? count.Ok : "";
    badge.textContent = digits.length > 4 ? "many" : digits;
    if (digits && digits !== "1")
      setStatus("input", "good", `accepted · ${counted(digits, "parse")}`);
  }

  #showParsed({ tree, colours, mistakes, errors }: Parsed): void {
    const locate = this.#locate;
    const problems = mistakes.map(
      ({ message, span, repair }): Problem => ({
        severity: "error",
        message,
        help: null,
        place: locate(span),
        repair: { ...locate(repair.span), label: repair.label, insert: repair.text },
      }),
    );
    this.#input.report(problems, errors);
    this.#colours.show(
      this.#input.view,
      colours.map((colour) => ({ ...locate(colour), kind: colour.kind })),
    );
    this.#tree.show(tree, errors > 0);
    this.#follow();
    if (errors > 0) setStatus("input", "error", counted(errors, "error"));
    else setStatus("input", "good", "accepted");
  }

  /** Shows in the tree where the cursor is. */
  #follow(): void {
    const cursor = this.#input.view.state.selection.main.head;
    this.#tree.reveal((node) => {
      const { from, to } = this.#locate(node);
      return from < cursor && cursor <= to;
    });
  }

  #light(span: Span | null): void {
    const { view } = this.#input;
    const place = span && this.#locate(span);
    this.#lit.show(view, place ? [{ ...place, kind: "lit" }] : []);
    if (!place || place.from > view.state.doc.length) return;
    // Only the editor scrolls: the page must stay still under the pointer.
    const { top, bottom } = view.lineBlockAt(place.from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight)
      view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}
