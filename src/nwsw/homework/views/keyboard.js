// Moves between the cells as a spreadsheet does. page.js defines the names that the scripts share.
const ARROW_MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
let isEditing = false; // after F2 or a second click, left and right move the caret
let valueOnArrival;
let firstTabbedCell = null; // Enter after a run of Tabs goes to the cell below this one

function focusCell(cell) {
  focusTarget(cell).focus({ preventScroll: true });
  if (blank) focusTarget(cell).select();
  scrollToCell(cell);
}

function neighbor(cell, down, right) {
  const row = cell.closest("table").rows[cell.parentElement.rowIndex + down];
  const found = row?.cells[cell.cellIndex + right];
  return indexOf.has(found) ? found : undefined;
}

// Return the next cell down (direction 1) or up (-1), going on into the next column and table.
function nextByColumn(cell, direction) {
  const order = [...tables.querySelectorAll("table.whole")].flatMap((table) =>
    [...table.querySelectorAll("td")].sort((a, b) => a.cellIndex - b.cellIndex));
  return order[order.indexOf(cell) + direction];
}

function pressEnter(cell, goesUp) {
  const nextRowStart = !goesUp && firstTabbedCell && neighbor(firstTabbedCell, 1, 0);
  const next = nextRowStart || nextByColumn(cell, goesUp ? -1 : 1);
  if (next) focusCell(next);
  else if (blank && !goesUp) element("check").focus();
}

function pressTab(cell, goesBack) {
  const order = [...tables.querySelectorAll("table.whole td")];
  const next = order[order.indexOf(cell) + (goesBack ? -1 : 1)];
  if (!next) return false;
  const runStart = firstTabbedCell ?? cell;
  focusCell(next);
  if (next.parentElement === cell.parentElement) firstTabbedCell = runStart;
  return true;
}

// Undo the typing in this cell. If there was none, leave the table.
function pressEscape(input) {
  if (input.value === valueOnArrival) {
    element("check").focus();
    return;
  }
  input.value = valueOnArrival;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  input.select();
  isEditing = false;
}

// Act on a key, and return whether the browser's own action is to be prevented.
function handleKey(event, cell) {
  const { key, target, shiftKey } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return false;
  if (key in ARROW_MOVES) {
    const [down, right] = ARROW_MOVES[key];
    if (shiftKey || (isEditing && right)) return false;
    focusCell(neighbor(cell, down, right) ?? cell);
  } else if (key === "Enter") {
    pressEnter(cell, shiftKey);
  } else if (blank && key === "Tab") {
    return pressTab(cell, shiftKey);
  } else if (blank && key === "Escape") {
    pressEscape(target);
  } else if (blank && key === "F2") {
    isEditing = true;
    target.setSelectionRange(target.value.length, target.value.length);
  } else {
    return false;
  }
  return true;
}

tables.addEventListener("keydown", (event) => {
  const cell = event.target.closest("td");
  if (cell && handleKey(event, cell)) event.preventDefault();
});
if (blank) {
  tables.addEventListener("focusin", ({ target }) => {
    isEditing = false;
    firstTabbedCell = null;
    valueOnArrival = target.value;
  });
  tables.addEventListener("mousedown", (event) => {
    if (!event.target.matches("input")) return;
    if (event.target === document.activeElement) {
      isEditing = true;
      return;
    }
    event.preventDefault(); // or the click would place the caret, and so undo the selection
    event.target.focus();
    event.target.select();
  });
} else {
  // Each table is one stop for Tab.
  for (const cell of cells) cell.tabIndex = -1;
  for (const table of tables.querySelectorAll("table.whole")) table.querySelector("td").tabIndex = 0;
}
