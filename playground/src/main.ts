// Connects the session to the address, the menu of examples and the header's buttons.

import { Address, type State } from "./address";
import { byId, copy, h } from "./dom";
import { EXAMPLES } from "./examples";
import { Session } from "./session";

const menu = byId("examples", HTMLSelectElement);
const notice = byId("notice", HTMLElement);
const share = byId("share", HTMLButtonElement);

const address = new Address((message) => notice.replaceChildren(message));
const session = new Session((state: State) => {
  menu.value = EXAMPLES.find((example) => example.state.grammar === state.grammar)?.name ?? "";
  address.save(state);
});

async function load(): Promise<void> {
  notice.replaceChildren();
  session.state = (await address.load()) ?? EXAMPLES[0].state;
}

menu.append(...EXAMPLES.map(({ name }) => h("option", {}, name)));
menu.onchange = async () => {
  const example = EXAMPLES.find(({ name }) => name === menu.value);
  if (!example) return;
  menu.ariaBusy = "true";
  await address.branch(example.state);
  menu.ariaBusy = "false";
  notice.replaceChildren();
  session.state = example.state;
};
share.onclick = async () => {
  if (await address.flush()) await copy(share, location.href);
};
addEventListener("hashchange", load);
await load();
