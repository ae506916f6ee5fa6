// Steps through the recorded entries. A program's text reaches the page only as text nodes.

const MAIN = "<0.80.0>";
const FRAMES_DRAWN = 200;
const STEPS_LISTED = 7;
const OUTPUT_DRAWN = 20000;
const PLAY_MILLISECONDS = 700;

const $ = (id) => document.getElementById(id);
const { name, entries, ending, rules } = JSON.parse($("trace").textContent);
const last = entries.length - 1;
// For each depth, the frames that were there, each with the index of the entry that brought it.
const framesAt = new Map();
let output = "";
let current = 0;
let player = null;
let chart = null;

function readEntries() {
  // A text is written out where it first occurs, and by its number after that.
  const texts = [];
  const resolve = (text) => (Array.isArray(text) ? texts[texts.push(text) - 1] : texts[text]);
  let process;
  let mainDepth = 0;
  entries.forEach((entry, index) => {
    // A process is named where it changes. Until one is, there is only the main process.
    entry.hasTurned = Boolean(process && entry.process);
    entry.process = process = entry.process ?? process;
    if (!process || process.startsWith(MAIN)) mainDepth = entry.depth;
    entry.mainDepth = mainDepth;
    for (const field of ["source", "redex", "sentence"]) entry[field] = resolve(entry[field]);
    for (const [depth, text, isHandler] of entry.frames ?? []) {
      if (!framesAt.has(depth)) framesAt.set(depth, []);
      framesAt.get(depth).push({ since: index, text: resolve(text), isHandler });
    }
    entry.outputStart = output.length;
    output += entry.output ?? "";
    entry.outputEnd = output.length;
  });
}

// The index of the first item that passes a test which all later items pass too.
function firstIndex(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

function frameAt(depth, index) {
  const frames = framesAt.get(depth);
  return frames[firstIndex(frames, (frame) => frame.since > index) - 1];
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const styled = (text) => text.map((piece) => (Array.isArray(piece) ? element("span", ...piece) : piece));
const plain = (text) => text.map((piece) => (Array.isArray(piece) ? piece[1] : piece)).join("");
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const label = (entry) => entry.rule ?? (entry.hidden ? `⟶* ${counted(entry.hidden, "step")}` : "Start");

function drawRule(entry, next) {
  const rule = rules[entry.rule];
  $("rule-card").className = rule?.group ?? "";
  $("rule").textContent = label(entry);
  $("group").textContent = rule?.title ?? "";
  $("schema").textContent = rule?.schema ?? "";
  $("sentence").replaceChildren(...styled(entry.sentence));
  $("next").textContent = next ? `next: ${label(next)}` : "";
  $("ending").hidden = Boolean(next);
}

function frameRow(depth, text, ...notes) {
  const words = notes.filter(Boolean);
  const code = element("code", "", ...styled(text));
  return element("li", words.join(" "), element("small", "", depth), code, element("small", "", words.join(", ")));
}

function drawStack(entry, previous) {
  const rows = [];
  if (entry.rule && previous?.depth > entry.depth) {
    rows.push(frameRow("✗", frameAt(previous.depth, current - 1).text, "popped"));
  }
  const undrawn = Math.max(entry.unrecorded ?? 0, entry.depth - FRAMES_DRAWN);
  for (let depth = entry.depth; depth > undrawn; depth--) {
    const frame = frameAt(depth, current);
    const isTouched = entry.rule && previous && frame.since === current && depth === entry.depth;
    const change = isTouched && depth >= previous.depth && (depth > previous.depth ? "pushed" : "changed");
    rows.push(frameRow(depth, frame.text, frame.isHandler && "handler", change));
  }
  rows.push(frameRow("", [undrawn ? `… ${counted(undrawn, "more frame")}` : "ε"]));
  $("stack").replaceChildren(...rows);
  $("stack").style.setProperty("--digits", `${String(entry.depth).length}ch`);
  $("stack").scrollTop = 0;
  $("depth").textContent = `depth ${entry.depth.toLocaleString("en")}`;
}

function drawHistory() {
  const first = Math.max(0, Math.min(current - (STEPS_LISTED >> 1), entries.length - STEPS_LISTED));
  const rows = entries.slice(first, first + STEPS_LISTED).map((entry) => {
    const cells = [element("small", "", entry.step), element("b", "", label(entry)), element("span", "", plain(entry.redex))];
    const link = element("a", rules[entry.rule]?.group ?? "", ...cells);
    link.href = `#step-${entry.step}`;
    if (entry === entries[current]) link.setAttribute("aria-current", "step");
    return element("li", "", link);
  });
  $("history").replaceChildren(...rows);
}

function drawOutput({ outputStart, outputEnd }) {
  const cut = Math.max(0, outputStart - OUTPUT_DRAWN);
  const earlier = (cut ? "…" : "") + output.slice(cut, outputStart);
  $("output").replaceChildren(earlier, element("mark", "", output.slice(outputStart, outputEnd)));
  $("output").scrollTop = $("output").scrollHeight;
}

// The greatest depth in each of a bounded number of columns, and a tick where one raises.
function drawTimeline() {
  const span = Math.max(1, Math.min(last, 600));
  const depths = Array(span + 1).fill(0);
  const raises = new Set();
  entries.forEach((entry, index) => {
    const column = Math.round((index / Math.max(last, 1)) * span);
    depths[column] = Math.max(depths[column], entry.mainDepth);
    if (entry.raises) raises.add(column);
  });
  const floor = Math.max(0, Math.min(...depths) - 1);
  const height = Math.max(floor + 1, ...depths) - floor;
  const bars = depths.map((depth, column) => `V${1 - (depth - floor) / height}H${Math.min(1, (column + 0.5) / span)}`);
  $("depths").setAttribute("d", `M0 1${bars.join("")}V1Z`);
  $("raises").setAttribute("d", [...raises].map((column) => `M${column / span} 0V1`).join(""));
}

function show(index) {
  current = Math.max(0, Math.min(index, last));
  const entry = entries[current];
  $("place").textContent = `step ${entry.step} of ${entries[last].step}`;
  $("place").href = `#step-${entry.step}`;
  $("slider").value = current;
  $("slider").setAttribute("aria-valuetext", `step ${entry.step}`);
  for (const id of ["first", "back"]) $(id).setAttribute("aria-disabled", current === 0);
  for (const id of ["forward", "last"]) $(id).setAttribute("aria-disabled", current === last);
  $("redex").replaceChildren(...styled(entry.redex));
  $("redex").scrollTop = 0;
  [$("source").textContent, $("line").textContent] = plain(entry.source).split("\n");
  drawRule(entry, entries[current + 1]);
  // One process's stack is never compared with another's.
  drawStack(entry, entry.hasTurned ? undefined : entries[current - 1]);
  $("process").textContent = entry.process ?? "";
  chart?.point(entry.step);
  drawHistory();
  drawOutput(entry);
}

function advanceTo(index) {
  show(index);
  try {
    history.replaceState(null, "", $("place").hash);
  } catch {
    // Browsers refuse when a held key changes the address too often. The link on the page is right.
  }
}

function go(index) {
  pause();
  advanceTo(index);
}

// A hidden step is shown by the entry that it collapsed into.
function followLink() {
  const step = Number(/^#step-(\d+)$/.exec(location.hash)?.[1] ?? 0);
  pause();
  show(firstIndex(entries, (entry) => entry.step >= step));
}

function pause() {
  clearInterval(player);
  player = null;
  $("play").textContent = "Play";
}

function playOrPause() {
  if (player) return pause();
  if (current === last) advanceTo(0);
  $("play").textContent = "Pause";
  player = setInterval(() => {
    advanceTo(current + 1);
    if (current === last) pause();
  }, PLAY_MILLISECONDS);
}

function switchTheme() {
  const root = document.documentElement;
  const isDark = root.className ? root.className === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.className = isDark ? "light" : "dark";
}

const actions = {
  first: { keys: ["Home"], run: () => go(0) },
  back: { keys: ["ArrowLeft", "h"], run: (event) => go(current - (event.shiftKey ? 10 : 1)) },
  forward: { keys: ["ArrowRight", "l"], run: (event) => go(current + (event.shiftKey ? 10 : 1)) },
  last: { keys: ["End"], run: () => go(last) },
  play: { keys: ["p"], run: playOrPause },
  theme: { keys: ["t"], run: switchTheme },
};

for (const [id, { run }] of Object.entries(actions)) $(id).addEventListener("click", run);
addEventListener("keydown", (event) => {
  const action = Object.values(actions).find(({ keys }) => keys.includes(event.key));
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action.run(event);
});
addEventListener("hashchange", followLink);
$("slider").addEventListener("input", () => go($("slider").valueAsNumber));

readEntries();
document.title = `${name} · framestep`;
document.body.classList.toggle("silent", !output);
$("name").textContent = name;
$("ending").append(...styled(ending));
$("slider").max = last;
$("history").style.setProperty("--digits", `${String(entries[last].step).length}ch`);
const strokes = entries.flatMap((entry) => entry.strokes ?? []);
$("chart-card").hidden = !strokes.length;
$("process").hidden = !entries[last].process;
document.body.classList.toggle("concurrent", strokes.length > 0);
if (strokes.length) chart = drawChart($("chart"), strokes);
drawTimeline();
followLink();
