"use strict";

/** Functions from a pointer's event to the text of a tip. The first that gives one is used. */
const tipSources = [
  (event) => event.target.closest("[data-tip]")?.dataset.tip,
  // A task's details are kept on its name, and serve its whole row.
  (event) => event.target.closest(".row:not(.profile)")?.querySelector(".name").dataset.tip,
];

function showTips(tip) {
  document.addEventListener("pointermove", (event) => {
    const text = tipSources.map((source) => source(event)).find(Boolean);
    tip.hidden = !text;
    if (tip.hidden) return;
    tip.textContent = text;
    const beside = (at, size, room) => Math.max(0, at + 14 + size < room ? at + 14 : at - 14 - size);
    tip.style.left = `${beside(event.clientX, tip.offsetWidth, innerWidth)}px`;
    tip.style.top = `${beside(event.clientY, tip.offsetHeight, innerHeight)}px`;
  });
  document.documentElement.addEventListener("pointerleave", () => (tip.hidden = true));
}

showTips(document.getElementById("tip"));
