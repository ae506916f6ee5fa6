// The message sequence chart. Only the rows in view are drawn, so a long run costs no more than a short one.
"use strict";

const SVG = document.querySelector("svg").namespaceURI;
const ROW = 26;
const LANE = 190;
const MARGIN = 110;
const LABEL_ROOM = 400;
const ROWS_BEYOND_VIEW = 20;

function shape(tag, attributes, ...children) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// A signal that arrives at once is one row. Any other slopes down to the row of its arrival.
function chartRows(strokes) {
  const [rows, flying] = [[], new Map()];
  for (const stroke of strokes) {
    const sent = stroke.mark === "arrival" ? flying.get(stroke.flight) : undefined;
    if (sent) {
      flying.delete(stroke.flight);
      sent.lands = sent === rows.at(-1) ? sent.row : rows.length;
      if (sent.lands === sent.row) continue;
    } else if (stroke.flight) {
      flying.set(stroke.flight, stroke);
    }
    rows.push(Object.assign(stroke, { row: rows.length, sent }));
  }
  return rows;
}

function chartLanes(rows) {
  const lanes = new Map();
  for (const { row, mark, pid, name, to } of rows) {
    for (const it of to ? [pid, to] : [pid]) {
      if (!lanes.has(it)) lanes.set(it, { pid: it, x: MARGIN + lanes.size * LANE, from: -1, to: rows.length });
    }
    if (name) lanes.get(pid).name = name;
    if (mark === "spawn") lanes.get(to).from = row;
    if (mark === "death") lanes.get(pid).to = row;
  }
  return lanes;
}

function drawChart(box, strokes) {
  const rows = chartRows(strokes);
  const lanes = chartLanes(rows);
  const width = MARGIN + (lanes.size - 1) * LANE + LABEL_ROOM;
  const y = (row) => row * ROW + 19;
  const heading = shape("svg", { width, height: ROW });
  const body = shape("svg", { width, height: rows.length * ROW + 6 });
  let current = -1;

  function arrow({ pid, to, row, lands = row }) {
    const [x1, x2] = [lanes.get(pid).x, lanes.get(to).x];
    const back = x2 > x1 ? -8 : 8;
    const shaft = pid === to ? `M${x1} ${y(row) - 8}h14V${y(lands)}H${x2}` : `M${x1} ${y(row)}L${x2} ${y(lands)}`;
    return shape("path", { d: `${shaft}m${back} -4l${-back} 4l${back} 4` });
  }

  function drawRow(stroke) {
    const { step, mark, pid, to, row, label } = stroke;
    const [x, other] = [lanes.get(pid).x, lanes.get(to ?? pid).x];
    const sign = { arrival: "○", receipt: "●", timeout: "◷", death: "✗" }[mark];
    const start = Math.min(x, other) + (x === other ? 20 : 12);
    const link = shape(
      "a",
      { href: `#step-${step}`, class: mark },
      shape("rect", { y: row * ROW, width: "100%", height: ROW }),
      shape("text", { x: 4, y: y(row), class: "number" }, step),
      to ? arrow(stroke) : shape("text", { x, y: y(row), "text-anchor": "middle" }, sign),
      shape("text", { x: start, y: y(row) - (x === other ? 0 : 6) }, label),
    );
    if (row === current) link.setAttribute("aria-current", "step");
    return link;
  }

  function draw() {
    const first = Math.max(0, Math.floor(box.scrollTop / ROW) - ROWS_BEYOND_VIEW);
    const shown = rows.slice(first, first + Math.ceil(box.clientHeight / ROW) + 2 * ROWS_BEYOND_VIEW);
    const sentEarlier = shown.map((it) => it.sent).filter((it) => it?.row < first);
    const isInView = ({ x }) => x > box.scrollLeft - LANE && x < box.scrollLeft + box.clientWidth + LANE;
    const near = [...lanes.values()].filter(isInView);
    const title = ({ x, pid, name }) => shape("text", { x, y: 16, "text-anchor": "middle" }, name ? `${pid} ${name.slice(0, 14)}` : pid);
    const life = ({ x, from, to }) => shape("path", { class: "life", d: `M${x} ${y(from)}V${y(to) - 10}` });
    heading.replaceChildren(...near.map(title));
    body.replaceChildren(...near.map(life), ...[...sentEarlier, ...shown].map(drawRow));
  }

  box.replaceChildren(heading, body);
  box.addEventListener("scroll", draw);
  addEventListener("resize", draw);
  return {
    // Marks the latest row up to this step, and brings it into view.
    point(step) {
      current = firstIndex(rows, (it) => it.step > step) - 1;
      const [top, left] = [current * ROW - box.scrollTop, (lanes.get(rows[current]?.pid)?.x ?? 0) - box.scrollLeft];
      if (top < 0 || top > box.clientHeight - 2 * ROW) box.scrollTop = current * ROW - box.clientHeight / 2;
      if (left < 0 || left > box.clientWidth - LANE / 2) box.scrollLeft += left - box.clientWidth / 2;
      draw();
    },
  };
}

