// The program to paste.

import { button, type Child, copy, h } from "../dom";
import type { Program } from "../protocol";
import { toolbar } from "./view";

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}

export function rust({ code, file }: Program, grammar: string): Child[] {
  const copier = button("Copy", () => copy(copier, code));
  const place = "Paste this into src/main.rs of a crate that depends on cky";
  return [
    toolbar(
      file ? `${place}, and save the grammar beside Cargo.toml.` : `${place}.`,
      file !== null && button(`Save ${file}`, () => download(file, grammar)),
      copier,
    ),
    h("pre", { className: "card code", tabIndex: 0 }, code),
  ];
}
