// The tabs. A panel gets the events "enter" and "leave", and the address names the open one.

import { setUpTextHooks } from "./hooks.js";
import { setUpLearning } from "./learn.js";
import { $$ } from "./page.js";
import { setUpSearch } from "./search.js";

const tabs = $$("[role=tab]");
const panelOf = (tab) => document.getElementById(tab.getAttribute("aria-controls"));

function open(wanted) {
  for (const tab of tabs) {
    const [panel, isWanted] = [panelOf(tab), tab === wanted];
    if (!isWanted && !panel.hidden) panel.dispatchEvent(new Event("leave"));
    panel.hidden = !isWanted;
    tab.ariaSelected = String(isWanted);
    tab.tabIndex = isWanted ? 0 : -1;
  }
  panelOf(wanted).dispatchEvent(new Event("enter"));
}

function openFromAddress() {
  open(tabs.find((tab) => `#/${panelOf(tab).id}` === location.hash) ?? tabs[0]);
}

for (const [place, tab] of tabs.entries()) {
  tab.addEventListener("click", () => {
    history.replaceState(null, "", `#/${panelOf(tab).id}`);
    open(tab);
  });
  tab.addEventListener("keydown", (event) => {
    const next = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    tabs.at(next % tabs.length).focus();
    tabs.at(next % tabs.length).click();
  });
}

setUpLearning();
setUpTextHooks();
setUpSearch();
addEventListener("hashchange", openFromAddress);
openFromAddress();
