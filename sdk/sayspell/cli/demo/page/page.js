// Building elements and asking the server. Text is only ever added as text, never as HTML.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function table(headings, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return element("table", {}, element("thead", {}, row("th", headings)), body);
}

export function percent(share) {
  if (share > 0.995) return ">99%";
  return share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;
}

export function setShare(target, share) {
  target.style.setProperty("--share", `${100 * share}%`);
}

export const sentence = (text) => text[0].toUpperCase() + text.slice(1).replace(/\.?$/, ".");

export const UNREACHABLE = "the server doesn't answer; run sayspell demo again";

export async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new Error(error ?? "the server failed; its terminal says why");
}

export const ask = (hook, fields) =>
  request(`api/${hook}`, { method: "POST", body: JSON.stringify(fields) });

/** Run `work`, and show its failure in the panel's alert. */
export async function reporting(panel, work) {
  $(".error", panel).textContent = "";
  try {
    await work();
  } catch (error) {
    $(".error", panel).textContent = sentence(error.message);
  }
}

/** Make a button choose a file through a hidden input. */
export function onFile(button, input, use) {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = "";
    if (file) use(file);
  });
}
