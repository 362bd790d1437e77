// Opens folded figures and tables: one that a link leads to, those of a section, or all for print.

/** @param {string} fragment The part of an address from its `#` on. */
function openTarget(fragment) {
  const target = document.getElementById(fragment.slice(1));
  if (target instanceof HTMLDetailsElement) {
    target.open = true;
  }
}

/**
 * @param {Element} heading
 * @returns {HTMLDetailsElement[]} The folds between `heading` and the next section.
 */
function foldsOf(heading) {
  const folds = [];
  let next = heading.nextElementSibling;
  for (; next && !next.matches(".section"); next = next.nextElementSibling) {
    for (const element of [next, ...next.querySelectorAll(".fold")]) {
      if (element instanceof HTMLDetailsElement) {
        folds.push(element);
      }
    }
  }
  return folds;
}

/** @param {Element} heading */
function addSwitch(heading) {
  const folds = foldsOf(heading);
  if (folds.length < 2) {
    return;
  }
  const button = document.createElement("button");
  const areAllOpen = () => folds.every((fold) => fold.open);
  const relabel = () => (button.textContent = areAllOpen() ? "Close all" : "Open all");
  button.className = "action";
  button.addEventListener("click", () => {
    const open = !areAllOpen();
    folds.forEach((fold) => (fold.open = open));
  });
  folds.forEach((fold) => fold.addEventListener("toggle", relabel));
  relabel();
  heading.lastElementChild?.before(button);
}

document.querySelectorAll(".section").forEach(addSwitch);

openTarget(location.hash);
addEventListener("hashchange", () => openTarget(location.hash));
// A link to the address that the page already has changes no hash.
document.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement && target.href === location.href) {
    openTarget(target.hash);
  }
});

addEventListener("beforeprint", () => {
  const closed = [...document.querySelectorAll("details")].filter(
    (fold) => !fold.open && !fold.closest("#filter"),
  );
  closed.forEach((fold) => (fold.open = true));
  const restore = () => closed.forEach((fold) => (fold.open = false));
  addEventListener("afterprint", restore, { once: true });
});
