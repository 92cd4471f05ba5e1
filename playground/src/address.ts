// Keeps the grammar and the input in the fragment of the address, which no server is sent.
//
// Compressing takes a moment, and browsers ration changes of the address. So each edit is also
// noted at once in the tab's storage, beside the fragment that it is newer than.

import { FLAGS, OPTIONS, type Source } from "./protocol";

export type State = Source & { input: string };

/** In milliseconds. */
const DELAY = 350;
/** The characters of a fragment that every common browser takes. */
const LONGEST = 1_000_000;
/** The bytes that a fragment may expand to. */
const LARGEST = 16_000_000;

/** The state that `value` has, whatever it lacks or has besides. */
export function complete(value: unknown): State {
  const fields: Record<string, unknown> = Object(value);
  const texts = ["grammar", "input", ...OPTIONS].map((name) => [
    name,
    typeof fields[name] === "string" ? fields[name] : "",
  ]);
  const given: unknown[] = Array.isArray(fields.flags) ? fields.flags : [];
  return { ...Object.fromEntries(texts), flags: FLAGS.filter((flag) => given.includes(flag)) };
}

async function encode(state: State): Promise<string> {
  const given = Object.entries(state).filter(([, value]) => value.length > 0);
  const text = new Blob([JSON.stringify(Object.fromEntries(given))]).stream();
  const packed = await new Response(
    text.pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(
    Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""),
  );
  return `#${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function decode(fragment: string): Promise<State> {
  const binary = atob(fragment.slice(1).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > LARGEST) throw new RangeError("too large");
      controller.enqueue(chunk);
    },
  });
  const packed = new Blob([Uint8Array.from(binary, (c) => c.charCodeAt(0))]).stream();
  const text = packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
  return complete(await new Response(text).json());
}

/** Notes `state` in the tab's storage, if that is neither full nor turned off. */
function draft(state: State): void {
  try {
    sessionStorage.setItem("draft", JSON.stringify({ fragment: location.hash, state }));
  } catch {
    // The address will have it in a moment.
  }
}

function drafted(): State | null {
  try {
    const { fragment, state } = JSON.parse(sessionStorage.getItem("draft") ?? "{}");
    return fragment === location.hash ? complete(state) : null;
  } catch {
    return null;
  }
}

export class Address {
  /** What the address does not have yet. */
  #unsaved: State | null = null;
  #timer = 0;
  readonly #warn: (message: string) => void;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  /** What the address holds, if anything. */
  async load(): Promise<State | null> {
    this.#unsaved = null;
    try {
      return drafted() ?? (location.hash.length > 1 ? await decode(location.hash) : null);
    } catch {
      this.#warn("This link is damaged or cut short, so here is an example instead.");
      return null;
    }
  }

  save(state: State): void {
    this.#unsaved = state;
    draft(state);
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.flush(), DELAY);
  }

  /** Brings the address up to date, and tells whether it is. */
  async flush(): Promise<boolean> {
    const state = this.#unsaved;
    if (!state) return true;
    const fragment = await encode(state);
    if (state !== this.#unsaved) return this.flush();
    if (fragment.length > LONGEST) {
      this.#warn("This is too much text for a link, so the address does not hold it.");
      return false;
    }
    history.replaceState(null, "", fragment);
    this.#unsaved = null;
    draft(state);
    return true;
  }

  /** Starts a new entry of the history for `state`, so that Back returns to what is there now. */
  async branch(state: State): Promise<void> {
    await this.flush();
    history.pushState(null, "", await encode(state));
  }
}
