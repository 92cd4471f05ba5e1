// Words of the language, and near misses.

import { button, type Child, h, noAnswer } from "../dom";
import type { Outcome, Sample, Words } from "../protocol";
import { toolbar } from "./view";

export function words(answer: Words, use: (input: string) => void, again: () => void): Child[] {
  const item = ({ shown, text }: Sample): HTMLElement => {
    const word = button(shown || "ε", () => use(text ?? ""), shown ? "word" : "word faint");
    word.disabled = text === null;
    return h("li", {}, word);
  };
  const list = (title: string, samples: Outcome<Sample[]>): HTMLElement =>
    h(
      "section",
      { className: "card" },
      h("h3", {}, title),
      "Ok" in samples ? h("ul", {}, ...samples.Ok.map(item)) : noAnswer(samples.Err),
    );
  return [
    toolbar("Choose a word to make it the input.", button("Draw again", again)),
    h(
      "div",
      { className: "cards words" },
      list("The shortest", answer.shortest),
      list("At random", answer.random),
      list("One edit from a word", answer.misses),
    ),
  ];
}
