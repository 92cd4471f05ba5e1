// What the engine is asked, and what it answers. `engine/src` has the same types in Rust.

/** A range of UTF-8 bytes. */
export interface Span {
  start: number;
  end: number;
}

/** An answer, or why there is none. */
export type Outcome<T> = { Ok: T } | { Err: string };

/** The options that are text. An empty one is not given. */
export const OPTIONS = ["format", "start", "unit", "skip", "tokens", "epsilon"] as const;
export const FLAGS = ["ignore_case", "contextual", "ordered", "assume_predicates"] as const;

/** The text of a grammar, and how to read it. */
export type Source = Record<"grammar" | (typeof OPTIONS)[number], string> & { flags: string[] };

export interface Lint {
  format: string | null;
  facts: { start: string; unit: string; rules: number } | null;
  problems: {
    severity: "error" | "warning";
    message: string;
    help: string | null;
    span: Span | null;
  }[];
  errors: number;
  warnings: number;
}

export interface TreeNode extends Span {
  kind: string;
  label: string;
  depth: number;
}

export interface Tree {
  /** In preorder. */
  nodes: TreeNode[];
  svg: string | null;
}

export interface Colour extends Span {
  kind: string;
}

export interface Parsed {
  tree: Outcome<Tree>;
  colours: Colour[];
  mistakes: { message: string; span: Span; repair: { label: string; span: Span; text: string } }[];
  errors: number;
}

export interface Completion {
  typed: string;
  words: string[];
  expected: string;
}

export interface Parses {
  count: string;
  total: string | null;
  parses: { tree: Tree; probability: string | null; share: number | null }[];
  stopped: string | null;
}

export interface Chart {
  svg: string;
  symbols: Span[];
  accepted: boolean;
}

/** The first few of `count` lines. */
export interface Listing {
  lines: string[];
  count: number;
}

export interface Step {
  title: string;
  grammar: Listing;
  added: Listing;
  removed: Listing;
}

export interface Sample {
  shown: string;
  text: string | null;
}

export type Words = Record<"shortest" | "random" | "misses", Outcome<Sample[]>>;

export interface Program {
  code: string;
  file: string | null;
}

type Nothing = Record<string, never>;

/** For each kind of question, what it holds and what its answer is. */
interface Questions {
  lint: [Nothing, Lint];
  conflict: [Nothing, string | null];
  parse: [{ input: string }, Parsed];
  complete: [{ input: string }, Completion];
  count: [{ input: string }, string];
  parses: [{ input: string; count: number }, Parses];
  chart: [{ input: string; helpers: boolean }, Chart];
  steps: [Nothing, Step[]];
  words: [{ seed: number }, Words];
  rust: [{ input: string }, Program];
}

export type Kind = keyof Questions;
export type Question<K extends Kind> = Questions[K][0];
export type Answer<K extends Kind> = Questions[K][1];

export interface Request {
  source: Source;
  question: Partial<Record<Kind, unknown>>;
}

/** What a worker posts. After `broken` its memory cannot be trusted. */
export type Reply = "ready" | { outcome: Outcome<unknown> } | { broken: string };
