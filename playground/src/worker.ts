// Runs the engine, off the page's thread. It is sent a request only once it is ready.

import type { Reply, Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): number;
  reply(): number;
}

function post(reply: Reply): void {
  postMessage(reply);
}

/** Half of a surrogate pair is no text to Rust. What replaces it is as long. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}

function respond(engine: Exports, request: Request): Reply {
  const bytes = (address: number, length: number): Uint8Array =>
    new Uint8Array(engine.memory.buffer, address >>> 0, length);
  try {
    const text = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    bytes(engine.reserve(text.length), text.length).set(text);
    const length = engine.answer();
    return { outcome: JSON.parse(new TextDecoder().decode(bytes(engine.reply(), length))) };
  } catch (error) {
    return { broken: `the engine ran out of memory, or has a fault (${error})` };
  }
}

try {
  const response = await fetch("engine.wasm");
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer());
  const engine = instance.exports as unknown as Exports;
  addEventListener("message", (event: MessageEvent<Request>) => post(respond(engine, event.data)));
  post("ready");
} catch (error) {
  post({ broken: `the engine could not be loaded (${error})` });
}
