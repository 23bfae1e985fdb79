// Makes the HTML page of a DP table interactive: it steps through the fill and the traceback, or
// marks a blank table that a student has filled in. All values come from nwsw, in #data:
//   nodes: the cells of every matrix in fill order. Each of a node's `terms` is one candidate of
//          its recurrence: [index of the source node or null, score change, whether it wins].
//   route: the steps of the traceback, each with the alignment recovered so far.
"use strict";
(() => {
  const element = (id) => document.getElementById(id);
  const bytes = Uint8Array.from(atob(element("data").textContent), (c) => c.charCodeAt(0));
  const { nodes, route, blank, minimize } = JSON.parse(new TextDecoder().decode(bytes));
  const cells = nodes.map((node) => element(node.id));
  const indexOf = new Map(cells.map((cell, index) => [cell, index]));
  const focusTarget = (cell) => cell.querySelector("input") || cell;
  const tables = document.querySelector(".tables");
  let step = null; // null while the whole table is shown
  let highlightedCells = [];

  function highlight(index, withAnswer) {
    for (const cell of highlightedCells) cell.classList.remove("current", "source", "winner");
    highlightedCells = [];
    element("working").textContent = "";
    if (index === undefined) return;
    const mark = (cell, name) => {
      cell.classList.add(name);
      highlightedCells.push(cell);
    };
    for (const [source, , wins] of nodes[index].terms) {
      if (source !== null) mark(cells[source], wins && withAnswer ? "winner" : "source");
    }
    mark(cells[index], "current");
    element("working").textContent = withAnswer ? nodes[index].working : nodes[index].hint;
  }

  function highlightTarget(event) {
    const index = indexOf.get(event.target.closest("td"));
    if (index !== undefined) highlight(index, !blank && (step === null || index < step));
  }

  function moveFocus(event) {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    const cell = event.target.closest("td");
    if (!move || !cell) return;
    // Inside a typed number, left and right move the caret.
    const { value = "", selectionStart = 0, selectionEnd = 0 } = event.target;
    if ((move[1] < 0 && selectionStart > 0) || (move[1] > 0 && selectionEnd < value.length)) return;
    const row = cell.closest("table").rows[cell.parentElement.rowIndex + move[0]];
    const next = row && row.cells[cell.cellIndex + move[1]];
    if (indexOf.has(next)) focusTarget(next).focus();
    event.preventDefault();
  }

  function showStep(requestedStep) {
    const last = nodes.length + route.length;
    step = Math.max(0, Math.min(requestedStep, last));
    const traced = route.slice(0, Math.max(step - nodes.length, 0));
    const onPath = new Set(traced.map((tracebackStep) => tracebackStep.node));
    cells.forEach((cell, index) => {
      cell.classList.toggle("unfilled", index >= step);
      cell.classList.toggle("untraced", !onPath.has(index));
    });
    document.body.classList.toggle("stepping", step < last);
    let current; // undefined before the first cell is filled
    if (traced.length) current = traced[traced.length - 1].node;
    else if (step) current = step - 1;
    highlight(current, true);
    if (current !== undefined) {
      const table = cells[current].closest("section");
      for (const part of fitsWithoutScrolling(table) ? [table, cells[current]] : [cells[current]]) {
        part.scrollIntoView({ block: "nearest", inline: "nearest" });
      }
    }
    element("growing").textContent = traced.length ? traced[traced.length - 1].rows : "";
    element("status").textContent = traced.length
      ? `Traceback: step ${traced.length} of ${route.length}`
      : `Fill: cell ${step} of ${nodes.length}`;
  }

  function fitsWithoutScrolling(table) {
    return table.offsetHeight <= tables.clientHeight && table.offsetWidth <= tables.clientWidth;
  }

  // Use the largest font size, from 18px down to 10px, at which all tables fit together, or else
  // at which each fits alone. Tables that are larger still get 14px and scroll.
  function fitFontSize() {
    const allTablesFit = () => tables.scrollHeight <= tables.clientHeight && tables.scrollWidth <= tables.clientWidth;
    const eachTableFits = () => [...tables.children].every(fitsWithoutScrolling);
    const passesAtSize = (test, size) => {
      tables.style.setProperty("--size", `${size}px`);
      return test();
    };
    const test = [allTablesFit, eachTableFits].find((candidate) => passesAtSize(candidate, 10));
    let size = test ? 18 : 14;
    while (!passesAtSize(test || (() => true), size)) size -= 1;
  }

  // Return a typed score in thousandths, or NaN if the text is not a number.
  function parseNumber(text) {
    const plain = text.replace(/\s/g, "").replace(/[\u2010-\u2014\u2212]/g, "-").replace(",", ".");
    if (/^[-+]?(inf|infinity|∞)$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
    if (!/^[-+]?(\d+\.?\d{0,3}0*|\.\d{1,3}0*)$/.test(plain)) return NaN;
    return Math.round(Number(plain) * 1000);
  }

  // Mark the typed values. A wrong value that follows correctly from the student's earlier values
  // is a knock-on error, and is shown in another color.
  function check() {
    const unreachable = minimize ? Infinity : -Infinity;
    const studentValues = [];
    const wrong = [];
    let filled = 0, knockOnCount = 0, negated = 0;
    nodes.forEach((node, index) => {
      const totals = node.terms.map(([source, change]) => (source === null ? 0 : studentValues[source]) + change);
      const impliedValue = (minimize ? Math.min : Math.max)(unreachable, ...totals);
      const text = focusTarget(cells[index]).value.trim();
      const typed = text ? parseNumber(text) : NaN;
      const expected = node.value === null ? unreachable : node.value;
      const isWrong = Boolean(text) && typed !== expected;
      studentValues.push(Number.isNaN(typed) ? impliedValue : typed);
      filled += Boolean(text);
      negated += typed === -expected;
      knockOnCount += isWrong && typed === impliedValue;
      if (isWrong) wrong.push(index);
      cells[index].classList.toggle("wrong", isWrong && typed !== impliedValue);
      cells[index].classList.toggle("follows", isWrong && typed === impliedValue);
    });
    const empty = nodes.length - filled;
    const emptyNote = empty ? ` ${empty} ${empty === 1 ? "cell" : "cells"} left empty.` : "";
    const [first] = wrong;
    let verdict = `No wrong cell among the ${filled} filled in.`;
    if (wrong.length > 1 && negated === filled) {
      verdict = `Every cell is right but negated: this table is in ${minimize ? "costs" : "scores"}.`;
    } else if (wrong.length) {
      verdict = `The first wrong cell is ${nodes[first].name}: it holds ` +
        `${focusTarget(cells[first]).value.trim()}, and should be ${nodes[first].text}. ` +
        (wrong.length === 1 ? "No other cell is wrong." :
          `Other wrong cells: ${wrong.length - 1}. Of these, ${knockOnCount} only ` +
          `${knockOnCount === 1 ? "follows" : "follow"} from earlier errors.`);
    }
    highlight(first, true);
    element("verdict").textContent = verdict + emptyNote;
  }

  // Not mouseover, which also fires when a step scrolls the page under a resting pointer.
  tables.addEventListener("mousemove", highlightTarget);
  tables.addEventListener("focusin", highlightTarget);
  tables.addEventListener("keydown", moveFocus);
  if (blank) {
    element("check").onclick = check;
  } else {
    for (const cell of cells) cell.tabIndex = -1;
    for (const table of tables.querySelectorAll("table")) table.querySelector("td").tabIndex = 0;
    const end = nodes.length + route.length;
    element("start").onclick = () => showStep(0);
    element("back").onclick = () => showStep((step === null ? end : step) - 1);
    element("next").onclick = () => showStep((step === null ? 0 : step) + 1);
    element("filled").onclick = () => showStep(nodes.length);
    element("end").onclick = () => showStep(end);
  }
  document.body.classList.add("live");
  element("panel").hidden = false;
  fitFontSize();
  addEventListener("resize", fitFontSize);
})();
