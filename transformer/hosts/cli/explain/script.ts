// The page's one script. It holds no text of the user's, so the page can allow it by its hash and forbid all others.
export const SCRIPT = `
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const [filter, boxes] = [document.getElementById("filter"), all("fieldset input")];
const sourceLineOf = (line) => Number(line.dataset.line);
/** Where we last put each pane, so that its own scroll event does not move the other one back. */
const placed = new WeakMap();
/** The file that is open, and its marked line. */
let section, current;

const sourcePane = () => section.querySelector(".source");
const otherPane = (pane) => all(".pane", section).find((each) => each !== pane);

function scrollPane(pane, top) {
  pane.scrollTop = top;
  placed.set(pane, pane.scrollTop);
}

/** All that a pane shows for a line of the source. A call's code stands with the first line of its statement. */
function linesFor(pane, number) {
  const statement = sourcePane().children[number - 1]?.dataset.statement ?? number;
  return all(\`[data-line="\${number}"], [data-line="\${statement}"], [data-statement="\${statement}"]\`, pane);
}

/** The top and the height of the first run of those lines. */
function extentOf(lines) {
  const last = lines.find((line, index) => line.nextElementSibling !== lines[index + 1]);
  return [lines[0].offsetTop, last.offsetTop + last.offsetHeight - lines[0].offsetTop];
}

/** The lines a third of the way down stay level. */
function follow(pane) {
  const other = otherPane(pane);
  if (!other) return;
  const level = Math.min(pane.scrollTop, pane.clientHeight / 3);
  const y = pane.scrollTop + level;
  const emitted = new Set([...other.children].map(sourceLineOf).filter(Boolean));
  const line = [...pane.children].findLast((each) => each.offsetTop <= y && emitted.has(sourceLineOf(each)));
  if (!line || pane.scrollTop === 0) return scrollPane(other, 0);
  const [[top, height], [otherTop, otherHeight]] = [pane, other].map((each) => extentOf(linesFor(each, sourceLineOf(line))));
  scrollPane(other, otherTop + Math.max(0, Math.min(1, (y - top) / height)) * otherHeight - level);
}

/** Marks a line and its counterpart, and brings that level with it, as far as it then fits in view. */
function mark(line) {
  for (const each of all(".current")) each.classList.remove("current");
  current = line && sourceLineOf(line);
  if (!current) return;
  for (const pane of all(".pane", section)) for (const each of linesFor(pane, current)) each.classList.add("current");
  const [pane, other] = [line.parentElement, otherPane(line.parentElement)];
  const counterpart = other ? linesFor(other, current) : [];
  if (counterpart.length === 0) return follow(pane);
  const [top, height] = extentOf(counterpart);
  scrollPane(other, top - Math.max(0, Math.min(line.offsetTop - pane.scrollTop, other.clientHeight - height)));
}

function applyFilter() {
  const wanted = filter.value.trim().toLowerCase();
  for (const entry of all("nav a")) entry.hidden = !entry.title.toLowerCase().includes(wanted);
  for (const entry of all("nav p")) entry.hidden = wanted !== "";
}

/** Such as "#file=lib/a.ts&line=31&hide=inlined,help&filter=math". */
function addressOf(file, line) {
  const hide = boxes.filter(({ checked }) => !checked).map(({ id }) => id).join();
  const parts = Object.entries({ file, line, hide, filter: filter.value }).filter(([, value]) => value);
  return "#" + String(new URLSearchParams(parts)).replaceAll("%2F", "/").replaceAll("%2C", ",");
}

/** Writes what is shown into the address. A step is something that Back undoes. */
function record(isStep) {
  const address = addressOf(section?.dataset.file, current);
  if (address !== location.hash) history[isStep ? "pushState" : "replaceState"](null, "", address);
  showPlaceInLists();
}

function showPlaceInLists() {
  for (const entry of all("nav a")) {
    const { file, line } = read(entry.hash);
    entry.classList.toggle("open", file === section?.dataset.file && (!line || Number(line) === current));
  }
}

const read = (hash) => Object.fromEntries(new URLSearchParams(hash.slice(1)));

function open({ file, line }) {
  const sections = all("section");
  const named = sections.find(({ dataset }) => dataset.file === file);
  section = named ?? sections[0];
  for (const each of sections) each.hidden = each !== section;
  if (!section) return;
  const source = sourcePane();
  const target = named && source.children[line - 1];
  if (target) scrollPane(source, target.offsetTop - source.clientHeight / 3);
  mark(target);
  source.focus({ preventScroll: true });
}

function showAddress() {
  const state = read(location.hash);
  for (const box of boxes) box.checked = !state.hide?.split(",").includes(box.id);
  filter.value = state.filter ?? "";
  applyFilter();
  open(state.file ? state : read(document.body.dataset.start));
  showPlaceInLists();
}

/** Goes to the next line, or the one before, that passes the test. */
function move(direction, test) {
  const source = sourcePane();
  const lines = [...source.children];
  const from = current ? current - 1 : lines.findIndex((line) => line.offsetTop >= source.scrollTop) - direction;
  const line = direction > 0 ? lines.slice(from + 1).find(test) : lines.slice(0, from).findLast(test);
  if (!line) return;
  const isInView = line.offsetTop >= source.scrollTop && line.offsetTop + line.offsetHeight <= source.scrollTop + source.clientHeight;
  if (!isInView) scrollPane(source, line.offsetTop - source.clientHeight / 3);
  mark(line);
  record(false);
}

const hasRemark = (line) => all(".note", line).some((note) => note.offsetParent);
const toCode = () => sourcePane().focus({ preventScroll: true });
const KEYS = new Map([
  ["j", () => move(1, () => true)],
  ["k", () => move(-1, () => true)],
  ["n", () => move(1, hasRemark)],
  ["p", () => move(-1, hasRemark)],
  ["/", () => filter.select()],
  ["Escape", toCode],
]);
const KEYS_IN_FILTER = new Map([
  ["Enter", () => document.querySelector("#files a:not([hidden])")?.click()],
  ["Escape", toCode],
]);

for (const pane of all(".pane"))
  pane.addEventListener("scroll", () => {
    if (placed.get(pane) !== pane.scrollTop && section.contains(pane)) follow(pane);
    placed.delete(pane);
  });
document.addEventListener("click", (event) => {
  const [link, line] = [event.target.closest("a"), event.target.closest(".line")];
  if (event.ctrlKey || event.metaKey || event.shiftKey || !(link || line)) return;
  event.preventDefault();
  if (link) open(read(link.hash));
  else mark(line);
  record(true);
});
document.addEventListener("keydown", (event) => {
  const action = (event.target === filter ? KEYS_IN_FILTER : KEYS).get(event.key);
  if (!action || !section || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
document.getElementById("skip").addEventListener("click", () => section && toCode());
for (const box of boxes) box.addEventListener("change", () => record(true));
filter.addEventListener("input", () => {
  applyFilter();
  record(false);
});
addEventListener("popstate", showAddress);
showAddress();
`;
