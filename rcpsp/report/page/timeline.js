/* The timeline's controls: zoom, filters and folding, and the drawing that follows each. */

const MOST_ARROWS = 600;

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const timeline = byId("timeline");
const axis = timeline.querySelector(".axis .track");
const rows = new Rows(byId("rows"), data);
const loads = [...timeline.querySelectorAll(".profile")].map((element, index) => ({
  element,
  ...data.loads[index],
}));
const [overRows, overLoads] = timeline.querySelectorAll(".overlay");
const isShown = (link) => link.from.shown && link.to.shown;
let chosen; // the row whose links stand out

/** Draw what lies in the window or near it. A short chart is drawn whole. */
function redraw() {
  const { scrollLeft, scrollTop, clientWidth } = timeline;
  const isLong = timeline.classList.contains("long");
  const near = isLong ? rows.between(scrollTop - innerHeight / 2, scrollTop + 1.5 * innerHeight) : rows.shown;
  rows.layOut(near);

  const width = axis.getBoundingClientRect().width;
  const scale = width / data.end;
  const times = [(scrollLeft - clientWidth) / scale, (scrollLeft + 2 * clientWidth) / scale];
  const links = byId("links")?.checked ? new Set(near.flatMap((row) => row.links)) : [];
  const length = ({ from, to }) => Math.abs(to.top - from.top);
  const shortest = [...links].filter(isShown).sort((a, b) => length(a) - length(b)).slice(0, MOST_ARROWS);
  const arrows = [...new Set([...shortest, ...(chosen?.links.filter(isShown) ?? [])])].map((link) =>
    drawLink(link, scale, link.from === chosen || link.to === chosen),
  );
  const profiles = loads
    .filter(({ element }) => !element.hidden)
    .map(({ element, working }) => ({ top: element.offsetTop, height: element.offsetHeight, working }));

  fillOverlay(overRows, width, [drawBreaks(near, data.breaks, scale, ...times), ...arrows]);
  fillOverlay(overLoads, width, [drawBreaks(profiles, data.breaks, scale, ...times)]);
  for (const each of [axis, overRows, overLoads]) each.style.setProperty("--scrolled", `${scrollLeft}px`);
}

function allowZoom() {
  const tickSets = [...axis.children];
  const most = Number(tickSets.at(-1).dataset.zoom);
  let zoom = 1;

  // The time at the window's position `x` stays there.
  function zoomBy(factor, x) {
    const before = axis.getBoundingClientRect();
    zoom = Math.min(Math.max(zoom * factor, 1), most);
    byId("sheet").style.width = `calc(var(--beside) + ${zoom} * (100% - var(--beside)))`;
    const ticks = tickSets.findLast((set) => Number(set.dataset.zoom) <= zoom);
    for (const set of tickSets) set.hidden = set !== ticks;
    const after = axis.getBoundingClientRect();
    timeline.scrollLeft += after.left + ((x - before.left) / before.width) * after.width - x;
    redraw();
  }

  const leftEdge = () => axis.getBoundingClientRect().left + timeline.scrollLeft;
  byId("zoom-in").addEventListener("click", () => zoomBy(2, leftEdge()));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5, leftEdge()));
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

function allowFilters() {
  const total = rows.all.filter((row) => row.isTask).length;

  function apply() {
    const words = byId("text").value.toLowerCase().split(/\s+/);
    const state = byId("state").value;
    const resource = byId("resource").value ? Number(byId("resource").value) : undefined;
    const count = rows.filter(
      (row) =>
        words.every((word) => row.text.includes(word)) &&
        (resource === undefined || row.resources.includes(resource)) &&
        (!state || row.states.includes(state)),
    );
    const [some, all] = [count, total].map((number) => number.toLocaleString("en"));
    byId("count").value = `${count < total ? `${some} of ` : ""}${all} task${total === 1 ? "" : "s"}`;
    for (const load of loads) load.element.hidden = resource !== undefined && load.resource !== resource;
    byId("loads").classList.toggle("pinned", resource !== undefined);
    redraw();
  }

  for (const id of ["text", "resource", "state"]) byId(id).addEventListener("input", apply);
  byId("links").addEventListener("input", redraw);
  apply();
}

function allowFolding() {
  const fold = (some, folded) => (rows.fold(some, folded), redraw());
  byId("fold")?.addEventListener("click", () => fold(rows.all, true));
  byId("unfold")?.addEventListener("click", () => fold(rows.all, false));
  byId("rows").addEventListener("click", (event) => {
    const row = rows.byElement.get(event.target.closest(".row"));
    if (!row) return;
    if (!row.isTask) return fold([row], !row.folded);
    chosen?.element.classList.remove("chosen");
    chosen = row === chosen ? undefined : row;
    chosen?.element.classList.add("chosen");
    redraw();
  });
}

function describeLoad(event) {
  const load = loads.find(({ element }) => element.contains(event.target));
  if (!load) return undefined;
  const { left, width } = axis.getBoundingClientRect();
  const time = ((event.clientX - left) / width) * data.end;
  const step = load.ends.findIndex((end) => time < end);
  if (time < 0 || step < 0) return undefined;
  const when = new Set([data.starts[load.ends[step - 1] ?? 0], data.finishes[load.ends[step]]]);
  const name = load.element.querySelector(".name span").textContent;
  return [name, [...when].join(" to "), `Load: ${load.values[step]}`].join("\n");
}

allowZoom();
if (rows.all.length) {
  allowFilters();
  allowFolding();
}
tipSources.push(describeLoad);
timeline.addEventListener("scroll", redraw);
new ResizeObserver(redraw).observe(timeline);
addEventListener("beforeprint", () => rows.layOut(rows.shown));
addEventListener("afterprint", redraw);
