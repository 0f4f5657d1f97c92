// The page's one script. It holds no text of the user's, so the page can allow it by its hash and forbid all others.
export const SCRIPT = `
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const sourceLineOf = (line) => Number(line.dataset.line);
/** Where we last put each pane, so that its own scroll event does not move the other one back. */
const placed = new WeakMap();

function scrollPane(pane, top) {
  pane.scrollTop = top;
  placed.set(pane, pane.scrollTop);
}

/** Lines are in order in both panes, so either can be searched by halves. */
function firstWhere(lines, test) {
  let [low, high] = [0, lines.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(lines[middle])) high = middle;
    else low = middle + 1;
  }
  return lines[low];
}

/** The top and the height of all that a pane shows for a line of the source. */
function extentOf(pane, number) {
  const first = firstWhere(pane.children, (line) => sourceLineOf(line) >= number);
  const last = pane.lastElementChild;
  const next = firstWhere(pane.children, (line) => sourceLineOf(line) > number);
  const bottom = sourceLineOf(next) > number ? next.offsetTop : last.offsetTop + last.offsetHeight;
  return [first.offsetTop, bottom - first.offsetTop];
}

/** The lines a third of the way down stay level. */
function follow(pane) {
  const other = all(".pane", pane.closest("section")).find((each) => each !== pane);
  if (!pane.children.length || !other.children.length) return;
  const level = Math.min(pane.scrollTop, pane.clientHeight / 3);
  const y = pane.scrollTop + level;
  const number = sourceLineOf(firstWhere(pane.children, (line) => line.offsetTop + line.offsetHeight > y));
  const [[top, height], [otherTop, otherHeight]] = [extentOf(pane, number), extentOf(other, number)];
  scrollPane(other, pane.scrollTop && otherTop + Math.min(1, (y - top) / height) * otherHeight - level);
}

function mark(section, number) {
  for (const line of all(".current")) line.classList.remove("current");
  for (const line of all('[data-line="' + number + '"]', section)) line.classList.add("current");
}

/** The address is "#f2" for a file, or "#f2-31" for a line of it. */
function show() {
  const [, id, number] = /^#(f\\d+)(?:-(\\d+))?$/.exec(location.hash || document.body.dataset.start) ?? [];
  const section = document.getElementById(id) ?? document.querySelector("section");
  if (!section) return;
  for (const each of all("section")) each.hidden = each !== section;
  for (const entry of all("nav a")) entry.classList.toggle("open", [location.hash, "#" + section.id].includes(entry.hash));
  const source = section.querySelector(".source");
  const line = source.children[number - 1];
  if (!line) return;
  mark(section, number);
  scrollPane(source, line.offsetTop - source.clientHeight / 3);
  follow(source);
}

for (const pane of all(".pane")) {
  pane.addEventListener("scroll", () => {
    if (placed.get(pane) !== pane.scrollTop) follow(pane);
    placed.delete(pane);
  });
  pane.addEventListener("click", ({ target }) => {
    const line = target.closest(".line");
    if (line && !target.closest("a")) mark(pane.closest("section"), sourceLineOf(line));
  });
}
document.addEventListener("click", ({ target }) => target.closest("a")?.hash === location.hash && show());
addEventListener("hashchange", show);
show();
`;
