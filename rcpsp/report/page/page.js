"use strict";

function showTips(tip) {
  document.addEventListener("pointermove", (event) => {
    // A task's details are kept on its name, and serve its whole row.
    const source =
      event.target.closest("[data-tip]") ?? event.target.closest(".row")?.querySelector(".name");
    tip.hidden = !source?.dataset.tip;
    if (tip.hidden) return;
    tip.textContent = source.dataset.tip;
    const beside = (at, size, room) => Math.max(0, at + 14 + size < room ? at + 14 : at - 14 - size);
    tip.style.left = `${beside(event.clientX, tip.offsetWidth, innerWidth)}px`;
    tip.style.top = `${beside(event.clientY, tip.offsetHeight, innerHeight)}px`;
  });
  document.documentElement.addEventListener("pointerleave", () => (tip.hidden = true));
}

function allowZoom(timeline) {
  const tickSets = [...timeline.querySelectorAll("[data-zoom]")];
  const track = timeline.querySelector(".track");
  const most = Number(tickSets.at(-1).dataset.zoom);
  let zoom = 1;

  // The time at the window's position `x` stays there.
  function zoomBy(factor, x) {
    const before = track.getBoundingClientRect();
    zoom = Math.min(Math.max(zoom * factor, 1), most);
    timeline.style.setProperty("--zoom", zoom);
    const ticks = tickSets.findLast((set) => Number(set.dataset.zoom) <= zoom);
    for (const set of tickSets) set.hidden = set !== ticks;
    const after = track.getBoundingClientRect();
    timeline.scrollLeft += after.left + ((x - before.left) / before.width) * after.width - x;
  }

  const leftEdge = () => timeline.querySelector(".name").getBoundingClientRect().right;
  document.getElementById("zoom-in").addEventListener("click", () => zoomBy(2, leftEdge()));
  document.getElementById("zoom-out").addEventListener("click", () => zoomBy(0.5, leftEdge()));
  timeline.addEventListener("scroll", () =>
    track.style.setProperty("--scrolled", `${timeline.scrollLeft}px`),
  );
  timeline.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoomBy(2 ** (-event.deltaY / 200), event.clientX);
    },
    { passive: false },
  );
}

showTips(document.getElementById("tip"));
document.querySelectorAll("#timeline").forEach(allowZoom);
