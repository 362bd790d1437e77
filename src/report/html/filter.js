// One filter by k, δ, family and algorithm, over all that has a `data-topic` and over the curves.
// A thing is hidden if, for some facet, it has values and none of them is chosen.

/** @typedef {Record<string, string[] | undefined>} Topic The values of each facet. */
/** @typedef {{element: Element, topic: Topic}} Item */
/** @typedef {{name: string, title: string, chosen: Set<string>}} Facet */

/** @type {Facet[]} */
const facets = [
  { name: "k", title: "k", chosen: new Set() },
  { name: "delta", title: "δ", chosen: new Set() },
  { name: "family", title: "family", chosen: new Set() },
  { name: "algorithm", title: "algorithm", chosen: new Set() },
];
/** The kinds of item that the bar counts. */
const COUNTED = ["finding", "row", "panel"];
const IDLE = "Nothing is hidden.";

/** @returns {Item[]} */
function findItems() {
  const items = [];
  for (const element of document.querySelectorAll("[data-topic]")) {
    const topic = JSON.parse(element.getAttribute("data-topic") ?? "{}");
    items.push({ element, topic });
  }
  for (const element of document.querySelectorAll("g[data-algorithm]")) {
    const topic = { algorithm: [element.getAttribute("data-algorithm") ?? ""] };
    items.push({ element, topic });
  }
  return items;
}

const items = findItems();
const bar = /** @type {HTMLElement} */ (document.getElementById("filter"));
const status = document.createElement("output");
const reset = make("button", "Show all", "action");

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} [className]
 * @returns {HTMLElement}
 */
function make(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * @param {Topic} topic
 * @returns {boolean}
 */
function isWanted(topic) {
  return facets.every(({ name, chosen }) => {
    const values = topic[name];
    return chosen.size === 0 || !values || values.some((value) => chosen.has(value));
  });
}

/**
 * @param {ParentNode} scope
 * @param {string} kind
 * @returns {{hidden: number, all: number, words: string}} The words are such as `3 of 8 rows`.
 */
function count(scope, kind) {
  const all = scope.querySelectorAll(`[data-kind=${kind}]`).length;
  const hidden = scope.querySelectorAll(`.filtered[data-kind=${kind}]`).length;
  return { hidden, all, words: `${hidden} of ${all} ${kind}${all === 1 ? "" : "s"}` };
}

/** @returns {number} For each panel that is shown, how many algorithms it has lost, in sum. */
function countHiddenCurves() {
  let sum = 0;
  for (const panel of document.querySelectorAll(".panel:not(.filtered)")) {
    const groups = [...panel.querySelectorAll("g.filtered")];
    sum += new Set(groups.map((group) => group.getAttribute("data-algorithm"))).size;
  }
  return sum;
}

/** Says in each figure, table and list how much of it is hidden. */
function markGaps() {
  document.querySelectorAll(".hiding").forEach((mark) => mark.remove());
  for (const exhibit of document.querySelectorAll(".exhibit")) {
    const { hidden, all, words } = count(exhibit, exhibit.querySelector("table") ? "row" : "panel");
    exhibit.classList.toggle("emptied", hidden > 0 && hidden === all);
    if (hidden > 0) {
      exhibit.querySelector("summary b")?.after(make("span", ` ${words} hidden.`, "hiding"));
    }
  }
  for (const list of document.querySelectorAll(".findings, .cases ul")) {
    const { hidden, words } = count(list, list.matches(".findings") ? "finding" : "case");
    if (hidden > 0) {
      list.after(make("p", `${words} hidden.`, "hiding"));
    }
  }
}

/** @returns {string} */
function describe() {
  const counts = COUNTED.map((kind) => count(document, kind));
  const parts = counts.filter(({ hidden }) => hidden > 0).map(({ words }) => words);
  const curves = countHiddenCurves();
  if (curves > 0) {
    parts.push(`${curves} curve${curves === 1 ? "" : "s"}`);
  }
  if (parts.length === 0) {
    return IDLE;
  }
  return `Hidden: ${parts.join(", ")}. Sentences still count all series.`;
}

function apply() {
  for (const { element, topic } of items) {
    element.classList.toggle("filtered", !isWanted(topic));
  }
  markGaps();
  const isActive = facets.some(({ chosen }) => chosen.size > 0);
  bar.classList.toggle("active", isActive);
  reset.hidden = !isActive;
  status.textContent = describe();
}

/**
 * @param {Facet} facet
 * @returns {string[]} All its values on this page, in order.
 */
function valuesOf({ name }) {
  const values = new Set(items.flatMap(({ topic }) => topic[name] ?? []));
  const isNumeric = name === "k" || name === "delta";
  return [...values].sort((a, b) => (isNumeric ? Number(a) - Number(b) : a.localeCompare(b)));
}

/**
 * @param {Facet} facet
 * @returns {HTMLElement} A menu in which any of its values can be ticked.
 */
function menuOf(facet) {
  const menu = make("details", "");
  const summary = make("summary", facet.title);
  const choices = make("div", "", "choices");
  const boxes = valuesOf(facet).map((value) => {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", value });
    const label = make("label", "");
    label.append(box, value);
    choices.append(label);
    return box;
  });
  const read = () => {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    facet.chosen = new Set(ticked);
    summary.textContent = facet.title + (ticked.length > 0 ? `: ${ticked.join(", ")}` : "");
    menu.classList.toggle("chosen", ticked.length > 0);
  };
  menu.addEventListener("change", read);
  reset.addEventListener("click", () => {
    boxes.forEach((box) => (box.checked = false));
    read();
  });
  menu.dataset.facet = facet.name;
  menu.append(summary, choices);
  return menu;
}

/** @param {EventTarget | null} kept The menu that holds this stays open. */
function closeMenus(kept) {
  for (const menu of bar.querySelectorAll("details")) {
    menu.open &&= kept instanceof Node && menu.contains(kept);
  }
}

const menus = facets.filter((facet) => valuesOf(facet).length > 1).map(menuOf);
if (menus.length > 0) {
  bar.append(make("b", "Filter"), ...menus, status, reset);
  bar.addEventListener("change", apply);
  reset.addEventListener("click", () => {
    apply();
    bar.querySelector("summary")?.focus({ preventScroll: true });
  });
  document.addEventListener("click", ({ target }) => closeMenus(target));
  document.addEventListener("focusin", ({ target }) => closeMenus(target));
  bar.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") {
      /** @type {HTMLElement | null} */ (bar.querySelector("[open] summary"))?.focus();
      closeMenus(null);
    }
  });
  reset.hidden = true;
  status.textContent = IDLE;
  bar.hidden = false;
}
