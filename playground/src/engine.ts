// A worker with a queue. Only the newest question of each kind gets an answer.
//
// `Limits` bound the parser. The compiler's own bounds allow for minutes, so the clock ends that.

import type { Answer, Kind, Outcome, Question, Reply, Request, Source } from "./protocol";

/** How long any question may take. */
const SECONDS = 10;
/** How long a question may hold up others, in milliseconds, once nobody wants its answer. */
const PATIENCE = 1000;

interface Job {
  kind: Kind;
  request: Request;
  /** Is null once the answer is not wanted. */
  resolve: ((outcome: Outcome<unknown> | null) => void) | null;
}

export class Engine {
  #worker: Worker | null = null;
  #isReady = false;
  #waiting: Job[] = [];
  #running: { job: Job; since: number } | null = null;
  #timer = 0;

  /** The answer, or null if the question was replaced or cancelled. */
  ask<K extends Kind>(
    source: Source,
    kind: K,
    question: Question<K>,
  ): Promise<Outcome<Answer<K>> | null> {
    this.cancel((other) => other === kind);
    return new Promise((resolve) => {
      const request = { source, question: { [kind]: question } };
      this.#waiting.push({ kind, request, resolve: resolve as Job["resolve"] });
      this.#next();
    });
  }

  /** Drops the questions of some kinds, or of all. */
  cancel(isMeant: (kind: Kind) => boolean = () => true): void {
    for (const job of [...this.#waiting, this.#running?.job]) {
      if (job && isMeant(job.kind)) {
        job.resolve?.(null);
        job.resolve = null;
      }
    }
    this.#waiting = this.#waiting.filter((job) => job.resolve);
    this.#watch();
  }

  #next(): void {
    if (this.#running || this.#waiting.length === 0) return;
    this.#worker ??= this.#start();
    const job = this.#isReady && this.#waiting.shift();
    if (!job) return;
    this.#running = { job, since: performance.now() };
    this.#worker.postMessage(job.request);
    this.#watch();
  }

  #start(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onerror = () => this.#abandon("the engine could not be started");
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data === "ready") {
        this.#isReady = true;
        this.#next();
      } else if ("broken" in data) {
        this.#abandon(data.broken);
      } else {
        this.#finish(data.outcome);
      }
    };
    return worker;
  }

  #watch(): void {
    clearTimeout(this.#timer);
    if (!this.#running) return;
    const { job, since } = this.#running;
    const left = since + (job.resolve ? SECONDS * 1000 : PATIENCE) - performance.now();
    const reason = `it took over ${SECONDS} seconds, which is the playground's limit`;
    this.#timer = window.setTimeout(() => this.#abandon(reason), left);
  }

  /** Ends the worker, and fails the question that it had, or would have had first. */
  #abandon(reason: string): void {
    this.#worker?.terminate();
    this.#worker = null;
    this.#isReady = false;
    if (!this.#running) this.#waiting.shift()?.resolve?.({ Err: reason });
    this.#finish({ Err: reason });
  }

  #finish(outcome: Outcome<unknown>): void {
    clearTimeout(this.#timer);
    this.#running?.job.resolve?.(outcome);
    this.#running = null;
    this.#next();
  }
}
