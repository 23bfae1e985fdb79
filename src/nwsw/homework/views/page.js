// The part of a DP table's web page that is always there: it shows a cell's arithmetic, and keeps
// the cell in view. html.py appends keyboard.js, and then stepping.js for a solution, or marking.js
// and saving.js for a worksheet. They share one scope. All values come from nwsw, in #data:
//   nodes: the cells of every matrix in fill order. Each of a node's `terms` is one candidate of
//          its recurrence: [index of the source node or null, score change, whether it wins].
//   route: the steps of the traceback, each with the alignment recovered so far.
const element = (id) => document.getElementById(id);
const bytes = Uint8Array.from(atob(element("data").textContent), (c) => c.charCodeAt(0));
const data = JSON.parse(new TextDecoder().decode(bytes));
const { nodes, blank } = data;
const cells = nodes.map((node) => element(node.id));
const indexOf = new Map(cells.map((cell, index) => [cell, index]));
const focusTarget = (cell) => cell.querySelector("input") || cell;
const tables = document.querySelector(".tables");
const FONT_PIXELS = { smallest: 9, largest: 18, scrolling: 14 };

// The cell that is explained while the reader points at no other: the current step's, or a
// worksheet's first wrong cell. It is an index into `nodes`, or undefined.
let pinnedIndex;
let highlightedCells = [];

function highlight(index) {
  for (const cell of highlightedCells) cell.classList.remove("current", "source", "winner");
  highlightedCells = [];
  element("working").textContent = "";
  if (index === undefined) return;
  const showsAnswer = blank ? index === pinnedIndex : !cells[index].classList.contains("unfilled");
  const mark = (cell, name) => {
    cell.classList.add(name);
    highlightedCells.push(cell);
  };
  for (const [source, , wins] of nodes[index].terms) {
    if (source !== null) mark(cells[source], wins && showsAnswer ? "winner" : "source");
  }
  mark(cells[index], "current");
  element("working").textContent = showsAnswer ? nodes[index].working : nodes[index].hint;
}

function highlightFocusedOrPinned() {
  const focused = tables.querySelector(":focus-visible")?.closest("td");
  highlight(indexOf.get(focused) ?? pinnedIndex);
}

function highlightTarget(event) {
  const index = indexOf.get(event.target.closest("td"));
  if (index === undefined) highlightFocusedOrPinned();
  else highlight(index);
}

function pin(index) {
  pinnedIndex = index;
  highlight(index);
  if (index !== undefined) scrollToCell(cells[index]);
}

function scrollToCell(cell) {
  const section = cell.closest("section");
  const corner = section.querySelector("th");
  const nearest = { block: "nearest", inline: "nearest" };
  tables.scrollIntoView(nearest);
  if (fitsWithoutScrolling(section)) {
    section.scrollIntoView(nearest);
    return;
  }
  // Stay clear of the fixed headers, and leave room for the neighbors that the cell depends on.
  const { offsetHeight: height, offsetWidth: width } = cell;
  const margins = [corner.offsetHeight + height, width, height, corner.offsetWidth + width];
  cell.style.scrollMargin = margins.map((pixels) => `${pixels}px`).join(" ");
  cell.scrollIntoView(nearest);
}

function fitsWithoutScrolling(section) {
  return section.offsetHeight <= tables.clientHeight && section.offsetWidth <= tables.clientWidth;
}

// Use the largest font size at which all tables fit together, or else at which each fits alone.
// Tables that are too large even for the smallest size scroll.
function fitFontSize() {
  const allTablesFit = () => tables.scrollHeight <= tables.clientHeight && tables.scrollWidth <= tables.clientWidth;
  const eachTableFits = () => [...tables.children].every(fitsWithoutScrolling);
  const passesAtSize = (test, size) => {
    tables.style.setProperty("--size", `${size}px`);
    return test();
  };
  const test = [allTablesFit, eachTableFits].find((candidate) => passesAtSize(candidate, FONT_PIXELS.smallest));
  let size = test ? FONT_PIXELS.largest : FONT_PIXELS.scrolling;
  while (!passesAtSize(test || (() => true), size)) size -= 1;
}

// Not mouseover, which also fires when a step scrolls the page under a resting pointer.
tables.addEventListener("mousemove", highlightTarget);
tables.addEventListener("focusin", highlightTarget);
tables.addEventListener("mouseleave", highlightFocusedOrPinned);
tables.addEventListener("focusout", highlightFocusedOrPinned);
document.body.classList.add("live");
element("panel").hidden = false;
fitFontSize();
addEventListener("resize", () => {
  fitFontSize();
  // A phone's keyboard resizes the window, and must not hide the cell that is being typed into.
  const focused = document.activeElement.closest("td");
  if (indexOf.has(focused)) scrollToCell(focused);
});
