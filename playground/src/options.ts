// The form that says how to read the grammar.

import { byId } from "./dom";
import { FLAGS, OPTIONS, type Source } from "./protocol";

export type Options = Omit<Source, "grammar">;

export class OptionsForm {
  readonly #form = byId("options", HTMLFormElement);

  constructor(onEdit: () => void) {
    this.#form.oninput = onEdit;
    this.#form.onsubmit = (event) => event.preventDefault();
  }

  #field(name: string): HTMLInputElement | HTMLSelectElement {
    return this.#form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
  }

  get value(): Options {
    const data = new FormData(this.#form);
    const texts = OPTIONS.map((name) => [name, data.get(name) ?? ""]);
    return { ...Object.fromEntries(texts), flags: FLAGS.filter((flag) => data.has(flag)) };
  }

  set value(options: Options) {
    for (const name of OPTIONS) this.#field(name).value = options[name];
    for (const flag of FLAGS)
      (this.#field(flag) as HTMLInputElement).checked = options.flags.includes(flag);
    // An option that is given should not be out of sight.
    const { flags, ...texts } = this.value;
    byId("more", HTMLDetailsElement).open =
      flags.length > 0 || Object.entries(texts).some(([name, text]) => name !== "format" && text);
  }

  /** Names the notation that the engine found. */
  set detected(format: string | null) {
    const [automatic, ...others] = (this.#field("format") as HTMLSelectElement).options;
    const name = automatic?.selected && others.find((option) => option.value === format)?.text;
    automatic?.replaceChildren(name ? `Detected: ${name}` : "Detect the notation");
  }
}
