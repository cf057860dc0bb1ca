/* Link arrows and breaks, as SVG in pixels. A line is a row's `top`, `height` and `working`. */

const NARROWEST_BREAK = 2.5;
const STUB = 7;

/** The breaks of each line between the times `from` and `to`, if they are wide enough to see. */
function drawBreaks(lines, breaks, scale, from, to) {
  const visible = breaks.map((edges) => {
    const spans = [];
    for (let i = 0; i < edges.length && edges[i] < to; i += 2) {
      const width = (edges[i + 1] - edges[i]) * scale;
      if (edges[i + 1] > from && width >= NARROWEST_BREAK) spans.push([edges[i] * scale, width]);
    }
    return spans;
  });
  // Neighbours that have the same breaks share their rectangles.
  const bands = [];
  for (const { top, height, working } of lines) {
    const last = bands.at(-1);
    if (last && (working ?? last.working) === last.working) last.height += height;
    else if (working !== undefined) bands.push({ top, height, working });
  }
  const boxes = bands.flatMap(({ top, height, working }) =>
    visible[working].map(([left, width]) => `M${left} ${top}h${width}v${height}h${-width}z`),
  );
  return `<path class="break" d="${boxes.join("")}"/>`;
}

/** An arrow that leaves and enters each bar at the end that the link's kind names. */
function drawLink({ from, to, kind, maximum }, scale, chosen) {
  const sides = [kind[0] === "F" ? 1 : -1, kind[1] === "F" ? 1 : -1];
  const [[x0, y0], [x1, y1]] = [from, to].map((row, end) => [
    (sides[end] > 0 ? row.finish : row.start) * scale + (row.start === row.finish ? 6 * sides[end] : 0),
    row.top + row.height / 2,
  ]);
  const down = Math.sign(y1 - y0);
  let line, head;
  if (kind === "FS" && to.start >= from.finish) {
    // The usual link drops onto its successor's bar.
    const x = to.start * scale + (to.start === to.finish ? 0 : Math.min(4, (to.finish - to.start) * scale));
    const y = y1 - 7 * down;
    line = `M${Math.min(x0, x)} ${y0}H${x}V${y}`;
    head = `M${x} ${y}l-3 ${-4 * down}h6z`;
  } else {
    const [out, back] = [x0 + STUB * sides[0], x1 + STUB * sides[1]];
    const turn = sides[0] === sides[1] ? (sides[0] > 0 ? Math.max : Math.min)(out, back) : out;
    const clear = (turn - back) * sides[1] >= 0;
    const detour = clear ? "" : `V${y1 - (down * to.height) / 2}H${back}`;
    line = `M${x0} ${y0}H${turn}${detour}V${y1}H${x1}`;
    head = `M${x1} ${y1}l${4 * sides[1]} -3v6z`;
  }
  const classes = `link${maximum ? " maximum" : ""}${chosen ? " chosen" : ""}`;
  return `<g class="${classes}"><path d="${line}"/><path class="head" d="${head}"/></g>`;
}

function fillOverlay(svg, width, parts) {
  svg.setAttribute("viewBox", `0 0 ${width} ${svg.parentElement.offsetHeight || 1}`);
  svg.innerHTML = parts.join("");
}
