// The tabs, and the view under them. Only the view that is open is worked out.

import { byId, type Child, h, noAnswer, note } from "../dom";
import type { Engine } from "../engine";
import type { Answer, Kind, Question, Source } from "../protocol";
import { chart } from "./chart";
import { parses } from "./parses";
import { rust } from "./rust";
import { steps } from "./steps";
import type { Light } from "./view";
import { words } from "./words";

/** How many parses are shown at first, and at most. */
const PARSES = { first: 4, most: 64 };
const VIEWS: readonly Kind[] = ["parses", "chart", "steps", "words", "rust"];

export class Panel {
  readonly #engine: Engine;
  readonly #tree: HTMLElement;
  readonly #light: Light;
  readonly #use: (input: string) => void;
  readonly #tabs = [...byId("tabs", HTMLElement).querySelectorAll("button")];
  readonly #element = byId("view", HTMLElement);
  readonly #helpers = h("input", { type: "checkbox", onchange: () => this.#draw() });
  #subject: { source: Source; input: string } | null = null;
  #open = "tree";
  #parses = PARSES.first;
  #seed = 1;

  /** `tree` is the first view, which is kept up to date elsewhere. `use` replaces the input. */
  constructor(engine: Engine, tree: HTMLElement, light: Light, use: (input: string) => void) {
    this.#engine = engine;
    this.#tree = tree;
    this.#light = light;
    this.#use = use;
    this.#element.append(tree);
    this.#tabs.forEach((tab, at) => {
      tab.onclick = () => this.#select(tab);
      tab.onkeydown = (event) => {
        const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
        const other = to !== undefined && !event.altKey && this.#tabs.at(to % this.#tabs.length);
        if (!other) return;
        event.preventDefault();
        this.#select(other);
      };
    });
  }

  /** Shows the open view for `input`, and a grammar that has no errors. */
  show(source: Source, input: string): void {
    const isSameGrammar = source === this.#subject?.source;
    this.#subject = { source, input };
    this.#parses = PARSES.first;
    this.#element.classList.remove("stale");
    if (!isSameGrammar || !["steps", "words"].includes(this.#open)) this.#draw();
  }

  /** Dims what is there, since its grammar is gone. */
  suspend(): void {
    this.#subject = null;
    this.#element.classList.add("stale");
    if (!this.#element.textContent) this.#draw();
  }

  #select(chosen: HTMLButtonElement): void {
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
    }
    chosen.focus();
    this.#open = chosen.value;
    this.#element.setAttribute("aria-labelledby", chosen.id);
    this.#element.replaceChildren();
    this.#draw();
  }

  #draw(): void {
    this.#engine.cancel((kind) => VIEWS.includes(kind));
    this.#element.ariaBusy = "false";
    if (!this.#subject) {
      this.#element.replaceChildren(note("This needs a grammar that has no errors."));
      return;
    }
    const { source, input } = this.#subject;
    const ask = async <K extends Kind>(
      kind: K,
      question: Question<K>,
      view: (answer: Answer<K>) => Child[],
    ): Promise<void> => {
      this.#element.ariaBusy = "true";
      const outcome = await this.#engine.ask(source, kind, question);
      if (outcome) this.#fill(() => ("Ok" in outcome ? view(outcome.Ok) : [noAnswer(outcome.Err)]));
    };
    const more = (): void => {
      this.#parses *= 2;
      this.#draw();
    };
    const again = (): void => {
      this.#seed++;
      this.#draw();
    };
    switch (this.#open) {
      case "parses":
        ask("parses", { input, count: this.#parses }, (it) =>
          parses(it, this.#light, this.#parses < PARSES.most ? more : null),
        );
        break;
      case "chart":
        ask("chart", { input, helpers: this.#helpers.checked }, (it) =>
          chart(it, this.#light, this.#helpers),
        );
        break;
      case "steps":
        ask("steps", {}, steps);
        break;
      case "words":
        ask("words", { seed: this.#seed }, (it) => words(it, this.#use, again));
        break;
      case "rust":
        ask("rust", { input }, (it) => rust(it, source.grammar));
        break;
      default:
        if (!this.#tree.isConnected) this.#element.replaceChildren(this.#tree);
    }
  }

  /** Replaces the view. If its toolbar had the focus, the new one has it. */
  #fill(view: () => Child[]): void {
    const hadFocus = this.#element.querySelector(".toolbar :focus") !== null;
    this.#element.replaceChildren(h("div", { className: "scroll" }, ...view()));
    this.#element.ariaBusy = "false";
    if (hadFocus)
      (
        this.#element.querySelector<HTMLElement>(".toolbar :is(button, input)") ?? this.#element
      ).focus();
  }
}
