// Shows what nwsw computed: the cells in the order of filling, their arithmetic, and the path.
// It fills no table and traces no path. The one sum that it does is to mark a worksheet.
"use strict";
(() => {
  const element = (id) => document.getElementById(id);
  const bytes = Uint8Array.from(atob(element("data").textContent), (c) => c.charCodeAt(0));
  const { nodes, route, blank, minimize } = JSON.parse(new TextDecoder().decode(bytes));
  const cells = nodes.map((node) => element(node.id));
  const indexOf = new Map(cells.map((cell, index) => [cell, index]));
  const focusOf = (cell) => cell.querySelector("input") || cell;
  const tables = document.querySelector(".tables");
  let step = null; // null while the whole table is shown
  let lit = [];

  function light(index, withAnswer) {
    for (const cell of lit) cell.classList.remove("current", "source", "winner");
    lit = [];
    element("working").textContent = "";
    if (index === undefined) return;
    const mark = (cell, name) => {
      cell.classList.add(name);
      lit.push(cell);
    };
    for (const [source, , wins] of nodes[index].terms) {
      if (source !== null) mark(cells[source], wins && withAnswer ? "winner" : "source");
    }
    mark(cells[index], "current");
    element("working").textContent = withAnswer ? nodes[index].working : nodes[index].hint;
  }

  function point(event) {
    const index = indexOf.get(event.target.closest("td"));
    if (index !== undefined) light(index, !blank && (step === null || index < step));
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
    if (indexOf.has(next)) focusOf(next).focus();
    event.preventDefault();
  }

  function show(wanted) {
    const last = nodes.length + route.length;
    step = Math.max(0, Math.min(wanted, last));
    const traced = route.slice(0, Math.max(step - nodes.length, 0));
    const onPath = new Set(traced.map((stop) => stop.node));
    cells.forEach((cell, index) => {
      cell.classList.toggle("unfilled", index >= step);
      cell.classList.toggle("untraced", !onPath.has(index));
    });
    document.body.classList.toggle("stepping", step < last);
    const current = traced.length ? traced[traced.length - 1].node : step ? step - 1 : undefined;
    light(current, true);
    if (current !== undefined) {
      const table = cells[current].closest("section");
      for (const part of fitsWhole(table) ? [table, cells[current]] : [cells[current]]) {
        part.scrollIntoView({ block: "nearest", inline: "nearest" });
      }
    }
    element("growing").textContent = traced.length ? traced[traced.length - 1].rows : "";
    element("status").textContent = traced.length
      ? `Traceback: step ${traced.length} of ${route.length}`
      : `Fill: cell ${step} of ${nodes.length}`;
  }

  function fitsWhole(table) {
    return table.offsetHeight <= tables.clientHeight && table.offsetWidth <= tables.clientWidth;
  }

  // The largest type in which all the tables show, or else each by itself. Larger ones scroll.
  function fit() {
    const allShow = () => tables.scrollHeight <= tables.clientHeight && tables.scrollWidth <= tables.clientWidth;
    const eachShows = () => [...tables.children].every(fitsWhole);
    const shows = (test, size) => {
      tables.style.setProperty("--size", `${size}px`);
      return test();
    };
    const test = [allShow, eachShows].find((one) => shows(one, 10));
    let size = test ? 18 : 14;
    while (!shows(test || (() => true), size)) size -= 1;
  }

  // In thousandths; NaN if it is no number.
  function parse(text) {
    const plain = text.replace(/\s/g, "").replace(/[\u2010-\u2014\u2212]/g, "-").replace(",", ".");
    if (/^[-+]?(inf|infinity|∞)$/i.test(plain)) return plain[0] === "-" ? -Infinity : Infinity;
    if (!/^[-+]?(\d+\.?\d{0,3}0*|\.\d{1,3}0*)$/.test(plain)) return NaN;
    return Math.round(Number(plain) * 1000);
  }

  function check() {
    const never = minimize ? Infinity : -Infinity;
    const believed = [];
    const wrong = [];
    let filled = 0, following = 0, negated = 0;
    nodes.forEach((node, index) => {
      const totals = node.terms.map(([source, change]) => (source === null ? 0 : believed[source]) + change);
      const follows = (minimize ? Math.min : Math.max)(never, ...totals);
      const text = focusOf(cells[index]).value.trim();
      const typed = text ? parse(text) : NaN;
      const right = node.value === null ? never : node.value;
      const isWrong = Boolean(text) && typed !== right;
      believed.push(Number.isNaN(typed) ? follows : typed);
      filled += Boolean(text);
      negated += typed === -right;
      following += isWrong && typed === follows;
      if (isWrong) wrong.push(index);
      cells[index].classList.toggle("wrong", isWrong && typed !== follows);
      cells[index].classList.toggle("follows", isWrong && typed === follows);
    });
    const empty = nodes.length - filled;
    const rest = empty ? ` ${empty} ${empty === 1 ? "cell" : "cells"} left empty.` : "";
    const [first] = wrong;
    let verdict = `No wrong cell among the ${filled} filled in.`;
    if (wrong.length > 1 && negated === filled) {
      verdict = `Every cell is right but negated: this table is in ${minimize ? "costs" : "scores"}.`;
    } else if (wrong.length) {
      verdict = `The first wrong cell is ${nodes[first].name}: it holds ` +
        `${focusOf(cells[first]).value.trim()}, and should be ${nodes[first].text}. ` +
        (wrong.length === 1 ? "No other cell is wrong." :
          `Other wrong cells: ${wrong.length - 1}. Of these, ${following} only ` +
          `${following === 1 ? "follows" : "follow"} from earlier errors.`);
    }
    light(first, true);
    element("verdict").textContent = verdict + rest;
  }

  // Not mouseover, which also fires when a step scrolls the page under a resting pointer.
  tables.addEventListener("mousemove", point);
  tables.addEventListener("focusin", point);
  tables.addEventListener("keydown", moveFocus);
  if (blank) {
    element("check").onclick = check;
  } else {
    for (const cell of cells) cell.tabIndex = -1;
    for (const table of tables.querySelectorAll("table")) table.querySelector("td").tabIndex = 0;
    const end = nodes.length + route.length;
    element("start").onclick = () => show(0);
    element("back").onclick = () => show((step === null ? end : step) - 1);
    element("next").onclick = () => show((step === null ? 0 : step) + 1);
    element("filled").onclick = () => show(nodes.length);
    element("end").onclick = () => show(end);
  }
  document.body.classList.add("live");
  element("panel").hidden = false;
  fit();
  addEventListener("resize", fit);
})();
